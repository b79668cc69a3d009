namespace Brink.Surrogates;

/// <summary>Where one verdict turns false: as many walls as it takes to explain its failures.</summary>
internal sealed class PiecewiseClassifier(int row, PolynomialBasis basis, int mostWalls)
{
    // In deviations. A failure this far on the safe side of every wall needs a new one, and one that its own wall explains no
    // better than the doubt is offered to the others.
    private const double Surprise = -2;
    private const double Contradiction = -2.5;
    private const double Doubt = 0.5;

    private long _clock;

    public List<ProbitClassifier> Walls { get; } = [];

    public void Add(Observation point, List<Observation> memory, double radius)
    {
        if (point.Rows[row] == 0)
        {
            foreach (var wall in Walls)
            {
                Settle(wall, wall.Add(point, fails: false));
            }
        }
        else if (point.Rows[row] > 0)
        {
            var (wall, score) = Likeliest(point, except: null);
            if (wall is null || score < Surprise)
            {
                if (Walls.Count == mostWalls)
                {
                    Walls.Remove(Walls.MinBy(wall => wall.LastUsed)!);
                }

                Raise(point, memory, radius);
            }
            else
            {
                wall.LastUsed = ++_clock;
                Settle(wall, wall.Add(point, fails: true));
            }
        }
    }

    /// <summary>Fits each wall afresh, and then moves the failures that do not suit theirs.</summary>
    public void Rebuild(List<Observation> memory, double radius)
    {
        foreach (var wall in Walls)
        {
            wall.Rebuild(radius);
            wall.Sweep(all: true);
            wall.Sweep(all: false);
        }

        foreach (var wall in Walls.ToArray())
        {
            foreach (var site in wall.Sites.FindAll(site => site.Sign > 0 && site.Score < Doubt))
            {
                var (other, score) = Likeliest(site.Point, except: wall);
                if (other is not null && score > site.Score && score > Surprise)
                {
                    wall.Remove(site);
                    other.Add(site.Point, fails: true);
                }
                else if (site.Score < Contradiction && Walls.Count < mostWalls && wall.Failures > 1)
                {
                    wall.Remove(site);
                    Raise(site.Point, memory, radius);
                }
            }
        }

        Walls.RemoveAll(wall => wall.Failures == 0);
    }

    private static void Settle(ProbitClassifier wall, ProbitClassifier.Site site)
    {
        if (site.Score < Doubt)
        {
            wall.Sweep(all: false);
        }
    }

    private (ProbitClassifier? ProbitClassifier, double Score) Likeliest(Observation point, ProbitClassifier? except)
    {
        (ProbitClassifier? ProbitClassifier, double Score) best = (null, double.NegativeInfinity);
        foreach (var wall in Walls)
        {
            best = wall != except && wall.Score(point.Local) is var score && score > best.Score ? (wall, score) : best;
        }

        return best;
    }

    private void Raise(Observation failure, List<Observation> memory, double radius)
    {
        var wall = new ProbitClassifier(basis) { LastUsed = ++_clock };
        wall.Sites.AddRange(memory.Where(point => point.Rows[row] == 0).Select(point => new ProbitClassifier.Site(point, -1)));
        wall.Sites.Add(new(failure, 1));
        wall.Rebuild(radius);
        wall.Sweep(all: true);
        wall.Sweep(all: true);
        Walls.Add(wall);
    }
}
