using Brink.Problems;

namespace Brink.Solvers.Fronts;

/// <summary>
/// One cost made from several: a weighted sum, with a limit on each (Haimes, Lasdon and Wismer's ε-constraint method, 1971). The
/// limits reach the concave parts of a front, and weights above 0 keep the optimum from being dominated.
/// </summary>
internal sealed record Scalarisation(FrontScale Scale, double[] Weights, double[] Limits)
{
    /// <summary>The problem's rows, if those with amounts are to be taken as met unless they are hard.</summary>
    public Row[]? Relaxed { get; init; }

    /// <summary>Minimises one cost, with a small weight on the others.</summary>
    public static Scalarisation Toward(WorkingFront front, int k, double sideWeight, double[]? limits = null)
    {
        var scale = front.Scale;
        double[] weights = [.. scale.Ranges.Select((_, j) => j == k ? 1 : sideWeight)];
        return new(scale with { Ideal = [.. scale.Ideal] }, weights, limits ?? front.Worst);
    }

    /// <summary>The same, with each other cost that a neighbour bounds held to the middle of a gap.</summary>
    public static Scalarisation Into(WorkingFront front, Gap gap, int k, double sideWeight) => Toward(front, k, sideWeight,
        [.. gap.Bounds.Select((bound, j) => j == k || bound is null ? front.Worst[j] : gap.Middle(j))]);

    /// <summary>Rewrites a judged batch with this cost, and with the limits in the objectives' rows.</summary>
    public void Apply(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] is Fate.Evaluated or Fate.Known && double.IsFinite(batch.Violation[lane]))
            {
                Apply(batch, lane);
            }
        }
    }

    // The sum starts at 1, since searches measure their gains relative to it.
    private void Apply(Batch batch, int lane)
    {
        for (var j = Weights.Length; j < Relaxed?.Length && !double.IsNaN(batch.Cost[lane]); j++)
        {
            ref var row = ref batch.Rows[(j * batch.Stride) + lane];
            row = Relaxed[j] switch
            {
                { Hard: false, Kind: ConstraintKind.Inequality } => -1,
                { Hard: false, Kind: ConstraintKind.Equality } => 0,
                _ => row,
            };
            batch.Violation[lane] = (j == Weights.Length ? 0 : batch.Violation[lane]) + Relaxed[j].Violation(row);
        }

        var sum = 1.0;
        for (var k = 0; k < Weights.Length; k++)
        {
            ref var row = ref batch.Rows[(k * batch.Stride) + lane];
            sum += Weights[k] * (row - Scale.Ideal[k]) / Scale.Ranges[k];
            row = double.IsFinite(Limits[k]) ? (row - Limits[k]) / Scale.Ranges[k] : -1;
            batch.Violation[lane] += row > 0 ? row : 0;
        }

        batch.Cost[lane] = double.IsFinite(sum) ? sum : double.NaN;
    }
}
