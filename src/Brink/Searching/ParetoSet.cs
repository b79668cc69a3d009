namespace Brink.Searching;

/// <summary>
/// The items whose costs no other item's dominate, and the first of equals. Past a limit it keeps one item in each cell of a grid
/// that no other occupied cell dominates (Laumanns, Thiele, Deb and Zitzler, 2002, Evolutionary Computation 10), and the best in
/// each cost. Cells only ever merge, so no item that was thinned away dominates one that is kept.
/// </summary>
internal sealed class ParetoSet<T>(int objectives, int limit)
{
    // The first grid is this much finer than an even front of the limit's size needs.
    private const double FirstCellsAnItem = 4;

    // Thinning leaves room, so that it is not needed again at once.
    private const double ShareKept = 0.9;

    private readonly Entry?[] _ends = new Entry?[objectives];
    private readonly double[] _key = new double[objectives];
    private DominanceTree<Entry> _tree = new(objectives);
    private double[]? _cells;

    public bool IsThinned => _cells is not null;

    public int Count => _tree.Count + (IsThinned ? EndsOutside().Count() : 0);

    /// <summary>In the order of their costs.</summary>
    public List<(double[] Costs, T Item)> ToList() =>
    [
        .. _tree.ToList().Select(pair => pair.Item).Concat(EndsOutside())
            .Order(Comparer<Entry>.Create((a, b) => a.Costs.AsSpan().SequenceCompareTo(b.Costs)))
            .Select(entry => (entry.Costs, entry.Item)),
    ];

    /// <summary>Whether an item with these costs would be taken.</summary>
    public bool Admits(ReadOnlySpan<double> costs)
    {
        for (var k = 0; IsThinned && k < objectives; k++)
        {
            if (IsNewEnd(costs, k))
            {
                return true;
            }
        }

        return FitsTree(costs);
    }

    /// <summary>Takes an item that it <see cref="Admits"/>.</summary>
    public void Add(double[] costs, T item)
    {
        var entry = new Entry(costs, item);
        for (var k = 0; k < objectives; k++)
        {
            _ends[k] = IsNewEnd(costs, k) ? entry : _ends[k];
        }

        if (!IsThinned || FitsTree(costs))
        {
            _tree.Add(KeyOf(costs), entry);
        }

        if (_tree.Count + (IsThinned ? objectives : 0) > limit)
        {
            Thin();
        }
    }

    private IEnumerable<Entry> EndsOutside() =>
        _ends.OfType<Entry>().Distinct().Where(end => _tree.FindCovering(KeyOf(end.Costs)) != end);

    // Ties are broken by the other costs in order, so an end is never dominated.
    private bool IsNewEnd(ReadOnlySpan<double> costs, int k) => _ends[k] is not { } end || costs[k] < end.Costs[k]
        || (costs[k] == end.Costs[k] && costs.SequenceCompareTo(end.Costs) < 0);

    private bool FitsTree(ReadOnlySpan<double> costs)
    {
        WriteKey(costs, _key);
        return _tree.FindCovering(_key) is not { } holder || Dominance.Dominates(costs, holder.Costs);
    }

    private double[] KeyOf(double[] costs)
    {
        var key = IsThinned ? new double[objectives] : costs;
        WriteKey(costs, key);
        return key;
    }

    private void WriteKey(ReadOnlySpan<double> costs, double[] key)
    {
        for (var k = 0; k < objectives; k++)
        {
            key[k] = _cells is null ? costs[k] : Math.Floor(costs[k] / _cells[k]);
        }
    }

    private void Thin()
    {
        var entries = _tree.ToList().ConvertAll(pair => pair.Item);
        double[] ranges = [.. Enumerable.Range(0, objectives)
            .Select(k => (entries.Max(entry => entry.Costs[k]) / 2) - (entries.Min(entry => entry.Costs[k]) / 2))];

        // Widths are powers of two, so the keys are exact.
        _cells ??= Array.ConvertAll(ranges, range =>
            Math.ScaleB(1, Math.ILogB(Math.Max(range / (FirstCellsAnItem * limit), 1e-150))));
        do
        {
            _cells[Enumerable.Range(0, objectives).MaxBy(k => ranges[k] / _cells[k])] *= 2;
            _tree = new(objectives);
            foreach (var entry in entries.Where(entry => FitsTree(entry.Costs)))
            {
                _tree.Add(KeyOf(entry.Costs), entry);
            }

            entries = _tree.ToList().ConvertAll(pair => pair.Item);
        }
        while (_tree.Count + objectives > ShareKept * limit);
    }

    private sealed class Entry(double[] costs, T item)
    {
        public double[] Costs => costs;

        public T Item => item;
    }
}
