using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.DifferenceParameters.Probing;

namespace Brink.Solvers.Local;

/// <summary>
/// Where hard constraints meet, a variable may be free to move neither way, so its gradients must be measured from a little
/// further inside.
/// </summary>
internal static class InteriorShift
{
    /// <summary>
    /// The nearest point from which a move of the given length in any one variable breaks no hard row; else null.
    /// </summary>
    public static double[]? Near(ScaledProblem problem, QuadraticModel model, TrustRegion region, double length)
    {
        var n = problem.Box.Count;
        var centre = model.Centre;
        int[] hard = [.. model.Limits.Where(j => problem.RowOf(j).Hard && Spans.Norm(model.Gradients[j]) > 0)];
        var program = QuadraticProgram.WithDiagonal(Arrays.Filled(n, 1.0), hard.Length, problem.Context.Effort);
        for (var i = 0; i < n; i++)
        {
            program.Lower[i] = problem.Box.IsDiscrete(i) ? 0 : region.Lower[i] - centre.X[i];
            program.Upper[i] = problem.Box.IsDiscrete(i) ? 0 : region.Upper[i] - centre.X[i];
        }

        foreach (var (k, j) in hard.Index())
        {
            var norm = Spans.Norm(model.Gradients[j]);
            Spans.AddScaled(program.Row(k), 1 / norm, model.Gradients[j]);
            program.Upper[n + k] = (-centre.Values[j] / norm) - (ClearanceInSteps * length);
        }

        return program.Solve() && program.X.Max(Math.Abs) < FarthestShiftInSteps * length
            ? [.. centre.X.Zip(program.X, (x, step) => x + step)]
            : null;
    }
}
