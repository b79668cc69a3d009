namespace Brink.Solvers.Fronts;

/// <summary>The least and the greatest of each cost among some points; zeros before the first.</summary>
internal sealed class CostSpread(int objectives)
{
    private bool _hasPoint;

    public double[] Least { get; } = new double[objectives];

    public double[] Most { get; } = new double[objectives];

    /// <summary>Where a cost has not varied, its size or 1 stands for its range.</summary>
    public double[] Ranges => [.. Least.Zip(Most, (least, most) => most > least ? most - least : most != 0 ? Math.Abs(most) : 1)];

    /// <summary>Takes a point's costs, or none.</summary>
    public void Add(ReadOnlySpan<double> costs)
    {
        for (var k = 0; k < costs.Length; k++)
        {
            Least[k] = _hasPoint ? Math.Min(Least[k], costs[k]) : costs[k];
            Most[k] = _hasPoint ? Math.Max(Most[k], costs[k]) : costs[k];
        }

        _hasPoint |= !costs.IsEmpty;
    }
}
