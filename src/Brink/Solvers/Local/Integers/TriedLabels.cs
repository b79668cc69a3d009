using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// The combinations of labels under which a descent has run, which neighbourhoods do not repeat, and the labels that have lost.
/// </summary>
internal sealed class TriedLabels(UnitBox box)
{
    private readonly HashSet<ulong> _combinations = [];
    private readonly HashSet<(int Choice, double Label)> _losers = [];

    /// <summary>Without real variables one evaluation is a whole trial, and the archive remembers that.</summary>
    public void Add(double[] coordinates)
    {
        if (box.HasReals && box.Labelled.Length > 0)
        {
            _combinations.Add(Fingerprint(coordinates));
        }
    }

    public bool Contains(double[] coordinates) => _combinations.Contains(Fingerprint(coordinates));

    /// <summary>Takes the ends of two descents.</summary>
    public void Compare(Evaluation winner, Evaluation loser)
    {
        foreach (var i in Differing(winner, loser))
        {
            _losers.Add((i, loser.Coordinates[i]));
            _losers.Remove((i, winner.Coordinates[i]));
        }
    }

    /// <summary>Whether a label that a neighbour brings in has lost before, beside whichever other labels.</summary>
    public bool HasLost(Evaluation neighbour, Evaluation centre) =>
        Differing(neighbour, centre).Any(i => _losers.Contains((i, neighbour.Coordinates[i])));

    public void Clear()
    {
        _combinations.Clear();
        _losers.Clear();
    }

    private IEnumerable<int> Differing(Evaluation one, Evaluation other) =>
        box.Labelled.Where(i => one.Coordinates[i] != other.Coordinates[i]);

    private ulong Fingerprint(double[] coordinates) =>
        box.Labelled.Aggregate(0UL, (hash, i) => RandomSource.Derive(hash ^ (ulong)coordinates[i], 0));
}
