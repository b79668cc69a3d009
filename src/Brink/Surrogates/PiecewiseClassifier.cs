using Brink.Numerics;
using Brink.Searching;

namespace Brink.Surrogates;

/// <summary>Where one verdict turns false: as many smooth pieces as it takes to explain its failures.</summary>
/// <param name="verdictOf">0 for a pass, above 0 for a failure, and NaN where the point does not tell.</param>
/// <param name="basis">The form of each piece.</param>
/// <param name="mostPieces">Past this, the piece that was used longest ago makes way.</param>
/// <param name="effort">Counts the arithmetic.</param>
internal sealed class PiecewiseClassifier(
    Func<Evaluation, double> verdictOf, PolynomialBasis basis, int mostPieces, Effort? effort = null)
{
    // Scores in deviations, tuned on the suites passfail and failing. A failure that every piece puts under the first needs a new
    // piece. So does one that its own piece puts under the second. Under the third, it is offered to the other pieces.
    private const double NewPieceScore = -2;
    private const double OutlierScore = -2.5;
    private const double DoubtfulScore = 0.5;

    private long _clock;

    public List<ProbitClassifier> Pieces { get; } = [];

    public void Add(TrainingPoint point, List<TrainingPoint> memory, double radius)
    {
        if (verdictOf(point.Evaluation) == 0)
        {
            foreach (var piece in Pieces)
            {
                Settle(piece, piece.Add(point, fails: false));
            }
        }
        else if (verdictOf(point.Evaluation) > 0)
        {
            var (piece, score) = Likeliest(point, except: null);
            if (piece is null || score < NewPieceScore)
            {
                if (Pieces.Count == mostPieces)
                {
                    Pieces.Remove(Pieces.MinBy(piece => piece.LastUsed)!);
                }

                AddPiece(point, memory, radius);
            }
            else
            {
                piece.LastUsed = ++_clock;
                Settle(piece, piece.Add(point, fails: true));
            }
        }
    }

    /// <summary>Fits each piece afresh, and then moves the failures that do not suit theirs.</summary>
    public void Rebuild(List<TrainingPoint> memory, double radius)
    {
        foreach (var piece in Pieces)
        {
            piece.Rebuild(radius);
            piece.Sweep(all: true);
            piece.Sweep(all: false);
        }

        foreach (var piece in Pieces.ToArray())
        {
            foreach (var site in piece.Sites.FindAll(site => site.Sign > 0 && site.Score < DoubtfulScore))
            {
                var (other, score) = Likeliest(site.Point, except: piece);
                if (other is not null && score > site.Score && score > NewPieceScore)
                {
                    piece.Remove(site);
                    other.Add(site.Point, fails: true);
                }
                else if (site.Score < OutlierScore && Pieces.Count < mostPieces && piece.Failures > 1)
                {
                    piece.Remove(site);
                    AddPiece(site.Point, memory, radius);
                }
            }
        }

        Pieces.RemoveAll(piece => piece.Failures == 0);
    }

    private static void Settle(ProbitClassifier piece, ProbitClassifier.Site site)
    {
        if (site.Score < DoubtfulScore)
        {
            piece.Sweep(all: false);
        }
    }

    private (ProbitClassifier? Piece, double Score) Likeliest(TrainingPoint point, ProbitClassifier? except)
    {
        (ProbitClassifier? Piece, double Score) best = (null, double.NegativeInfinity);
        foreach (var piece in Pieces)
        {
            best = piece != except && piece.Score(point.Local) is var score && score > best.Score ? (piece, score) : best;
        }

        return best;
    }

    private void AddPiece(TrainingPoint failure, List<TrainingPoint> memory, double radius)
    {
        var piece = new ProbitClassifier(basis, effort) { LastUsed = ++_clock };
        var passes = memory.Where(point => verdictOf(point.Evaluation) == 0);
        piece.Sites.AddRange(passes.Select(point => new ProbitClassifier.Site(point, -1)));
        piece.Sites.Add(new(failure, 1));
        piece.Rebuild(radius);
        piece.Sweep(all: true);
        piece.Sweep(all: true);
        Pieces.Add(piece);
    }
}
