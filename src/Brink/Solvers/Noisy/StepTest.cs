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
            .Any(j => IsRate(j) && end.Draws[j].Mean > LostRate && start.Draws[j].Mean <= LostRate
                && end.Draws[j].Mean - start.Draws[j].Mean > Chance(end, j));

        // A step towards a limit's margin is meant to cost more. A precise cost shows that at once, but noise hides what it buys.
        var buysMargin = Promised(0) > 0 && Enumerable.Range(1, rows.Length).Any(j => !IsRate(j) && Promised(j) < 0);
        return !(isLost || (cost > 0 && violation >= 0 && !buysMargin) || (violation > 0 && cost >= 0));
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

    private double Promised(int function) =>
        surfaces[function] is { } surface ? surface.Bound(step, errors: 0) - surface.Coefficients[0] : 0;

    // In units of the function's variation; 0 where chance could explain it.
    private double ClearChange(Site end, int function, Func<double, double> measure)
    {
        var change = measure(end.Draws[function].Mean) - measure(start.Draws[function].Mean);
        return surfaces[function] is { Variation: > 0 } surface && Math.Abs(change) > Chance(end, function)
            ? change / surface.Variation
            : 0;
    }

    // The greatest change of a function's mean that noise explains.
    private double Chance(Site end, int function) => ClearErrors * (surfaces[function]?.Noise ?? 0)
        * Math.Sqrt((1.0 / end.Draws[function].Count) + (1.0 / start.Draws[function].Count));
}
