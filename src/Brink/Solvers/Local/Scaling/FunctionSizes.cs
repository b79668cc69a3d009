using Brink.Searching;
using static Brink.Solvers.Local.ScaleParameters.Checking;

namespace Brink.Solvers.Local;

/// <summary>Measures each function's size where no gradients are at hand.</summary>
internal static class FunctionSizes
{
    /// <summary>
    /// Each function's value plus the terms that may cancel in it. Changing every variable by a small share of its size, with
    /// random signs, changes a function by that share of its terms. Opposite changes take the curvature out.
    /// </summary>
    public static async Work<double[]> Measure(ScaledProblem problem, Evaluation centre)
    {
        var box = problem.Box;
        double[][] Pair()
        {
            var move = centre.X.Map((x, i) =>
                box.IsDiscrete(i) ? 0 : SizeStep * Math.Min(1, box.Magnitude(i, x)) * problem.Random.Normal());
            return [centre.X.Map((x, i) => x + move[i]), centre.X.Map((x, i) => x - move[i])];
        }

        Evaluation[][] pairs = [.. (await problem.Evaluate([.. Pair(), .. Pair()], "scale")).Chunk(2)];
        return centre.Values.Map((value, j) => Math.Abs(value) + pairs.Max(pair =>
            pair[0].IsUsable && pair[1].IsUsable ? Math.Abs(pair[0].Values[j] - pair[1].Values[j]) / (2 * SizeStep) : 0));
    }
}
