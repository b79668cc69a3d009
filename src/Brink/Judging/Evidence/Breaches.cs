using System.Numerics;
using Brink.Problems;

namespace Brink.Judging;

/// <summary>Which constraints have been broken together, and by how little. It is kept while no point is feasible.</summary>
internal sealed class Breaches(ProblemLayout layout)
{
    /// <summary>A set of constraints is the bits of one word. With more, only each constraint's own record is kept.</summary>
    public const int MostConstraints = 64;

    private const int MostPatterns = 2048;

    private readonly Dictionary<ulong, long> _places = [];
    private readonly bool[] _isHard = Arrays.Of(layout.RowsOf.Length, c => layout.Parts.Constraints[c].Hard);
    private readonly double[] _misses = new double[layout.RowsOf.Length];
    private readonly double[] _rows = new double[layout.StatedRowCount];
    private List<BreachPattern>? _patterns = layout.RowsOf.Length <= MostConstraints ? [] : null;

    /// <summary>How many points it has taken.</summary>
    public long Count { get; private set; }

    /// <summary>Each constraint's least miss; NaN for one that was never measured.</summary>
    public double[] Least { get; private set; } = Arrays.Filled(layout.RowsOf.Length, double.NaN);

    /// <summary>Every point taken broke all of some pattern. Null where there are too many constraints or patterns.</summary>
    public IReadOnlyList<BreachPattern>? Patterns => _patterns;

    /// <summary>How far a constraint's limit would have to move for all its rows to hold; NaN if one is unknown.</summary>
    public static double MissOf(ProblemLayout layout, int constraint, double[] rows)
    {
        var miss = 0.0;
        for (var j = layout.RowsOf[constraint].Start.Value; j < layout.RowsOf[constraint].End.Value; j++)
        {
            miss = Math.Max(miss, layout.Rows[j].Excess(rows[j]));
        }

        return miss;
    }

    public void Take(Batch batch, int lane)
    {
        batch.Read(batch.Rows, lane, _rows);
        var broken = 0UL;
        for (var c = 0; c < _misses.Length; c++)
        {
            // The gate lets only points that meet the hard constraints be evaluated.
            _misses[c] = batch.Fates[lane] == Fate.Evaluated && _isHard[c] ? 0
                : MissOf(layout, c, _rows);
            Least[c] = double.MinNumber(Least[c], _misses[c]);
            broken |= _misses[c] == 0 ? 0 : 1UL << c;
        }

        Count++;
        if (_patterns is null || (!_places.TryGetValue(broken, out var place) && (place = Add(broken)) < 0))
        {
            return;
        }

        var pattern = _patterns![(int)place];
        var least = pattern.Least;
        if (BitOperations.IsPow2(broken) && BitOperations.Log2(broken) is var only && _misses[only] <= least[only])
        {
            _patterns[(int)place] = pattern with { Nearest = batch.Lane(batch.Values, lane) };
        }

        for (var c = 0; c < _misses.Length; c++)
        {
            least[c] = double.MinNumber(least[c], _misses[c]);
        }
    }

    /// <summary>A copy to read, which later points do not change.</summary>
    public Breaches Snapshot()
    {
        var copy = (Breaches)MemberwiseClone();
        copy.Least = [.. Least];
        copy._patterns = _patterns?.ConvertAll(pattern => pattern with { Least = [.. pattern.Least] });
        return copy;
    }

    private long Add(ulong broken)
    {
        if (_patterns!.Count == MostPatterns)
        {
            Prune();
        }

        _patterns?.Add(new(broken, [.. _misses]));
        return _patterns is null ? -1 : _places[broken] = _patterns.Count - 1;
    }

    // A pattern that contains another shows nothing new about which constraints can hold together.
    private void Prune()
    {
        List<BreachPattern> kept = [];
        _places.Clear();
        foreach (var pattern in _patterns!.OrderBy(pattern => BitOperations.PopCount(pattern.Broken)))
        {
            if (!kept.Exists(smaller => (smaller.Broken & ~pattern.Broken) == 0))
            {
                _places[pattern.Broken] = kept.Count;
                kept.Add(pattern);
            }
        }

        _patterns = kept.Count <= MostPatterns / 2 ? kept : null;
    }
}

/// <summary>The points that broke the same constraints.</summary>
/// <param name="Broken">A bit for each constraint that was broken or could not be measured.</param>
/// <param name="Least">Each constraint's least miss among those points.</param>
internal sealed record BreachPattern(ulong Broken, double[] Least)
{
    /// <summary>Where only one constraint is broken, the variables of the point that misses it least.</summary>
    public double[]? Nearest { get; init; }
}
