using Brink.Numerics;
using Brink.Problems;
using Brink.Surrogates;
using static Brink.Solvers.Noisy.NoiseParameters.Regressing;

namespace Brink.Solvers.Noisy;

/// <summary>Compares the replicates at the end of a step with those at its start, and with what the surfaces promised.</summary>
internal sealed class StepTest(Row[] rows, Site start, double[] step, ResponseSurface?[] surfaces)
{
    public Site Start => start;

    /// <summary>False if the end is clearly worse in the cost or in the violation, and not clearly better in the other.</summary>
    /// <remarks>So it is where verdicts or failures take over, since no slope would lead back from there.</remarks>
    public bool Accepts(Site end)
    {
        var cost = ClearChange(end, 0, mean => mean);
        var violation = rows.Select((row, j) => ClearChange(end, j + 1, row.Violation)).Sum();
        bool IsRate(int function) => function > rows.Length || rows[function - 1].Kind == ConstraintKind.PassFail;
        var isLost = Enumerable.Range(1, rows.Length + 1)
            .Any(j => IsRate(j) && end.Draws[j].Mean > LostRate && start.Draws[j].Mean <= LostRate);
        return !(isLost || (cost > 0 && violation >= 0) || (violation > 0 && cost >= 0));
    }

    /// <summary>The share of the promised changes that came true, with each function counted by its price.</summary>
    public double Fidelity(Site end, double[] prices)
    {
        double Total(Func<ResponseSurface, int, double> other) => Spans.Norm([.. surfaces.Select((surface, j) =>
            surface is null || end.Draws[j].Count == 0 ? 0 : prices[j] * (surface.Bound(step, errors: 0) - other(surface, j)))]);
        var missed = Total((_, j) => end.Draws[j].Mean);
        var promised = Total((surface, _) => surface.Coefficients[0]);
        return missed < promised ? 1 - (missed / promised) : 0;
    }

    // In units of the function's variation; 0 where chance could explain it.
    private double ClearChange(Site end, int function, Func<double, double> measure)
    {
        var (before, after) = (start.Draws[function], end.Draws[function]);
        var change = measure(after.Mean) - measure(before.Mean);
        return surfaces[function] is { Variation: > 0 } surface
            && Math.Abs(change) > ClearErrors * surface.Noise * Math.Sqrt((1.0 / after.Count) + (1.0 / before.Count))
            ? change / surface.Variation
            : 0;
    }
}
