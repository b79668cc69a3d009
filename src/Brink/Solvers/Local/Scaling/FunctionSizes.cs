using Brink.Searching;
using static Brink.Solvers.Local.ScaleParameters.Checking;

namespace Brink.Solvers.Local;

/// <summary>Measures each function's size where no gradients are at hand.</summary>
internal static class FunctionSizes
{
    /// <summary>
    /// Each function's value plus the terms that may cancel in it. Changing every variable by a small share of its size, with
    /// random signs, changes a function by that share of its terms.
    /// </summary>
    public static async Work<double[]> Measure(ScaledProblem problem, Evaluation centre)
    {
        var box = problem.Box;
        double Move(double x, int i) => box.IsDiscrete(i) ? x : box.Reflect(i,
            x + (SizeStep * Math.Min(1, box.Magnitude(i, x)) * problem.Random.Normal()));
        var probes = await problem.Evaluate([[.. centre.X.Select(Move)], [.. centre.X.Select(Move)]], "scale");
        return [.. centre.Values.Select((value, j) => Math.Abs(value)
            + probes.Max(probe => probe.IsUsable ? Math.Abs(probe.Values[j] - value) / SizeStep : 0))];
    }
}
