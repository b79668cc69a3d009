using Brink.Searching;
using static Brink.Solvers.Local.ScaleParameters.Doubting;
using static Brink.Solvers.Local.ScaleParameters.Measuring;

namespace Brink.Solvers.Local;

/// <summary>
/// Leaps to a violated row that is far out of every variable's reach, such as a budget of a million for amounts without upper
/// bounds. The scales that could be measured at the start say nothing about the place where that row holds.
/// </summary>
internal static class DistantRow
{
    /// <summary>A point near the furthest row, and a box as wide as the way there; null if the row's slopes mislead.</summary>
    /// <param name="problem">In the model's box.</param>
    /// <param name="model">With measured gradients.</param>
    /// <param name="growable">The variables whose ranges allow a larger scale.</param>
    public static async Work<(Evaluation Start, UnitBox Box)?> Leap(ScaledProblem problem, QuadraticModel model, int[] growable)
    {
        var box = problem.Box;
        var centre = model.Centre;
        double Distance(int j) => model.Gradients[j].Max(Math.Abs) is > 0 and var steepest
            ? problem.RowOf(j).Violation(centre.Values[j]) / steepest
            : 0;
        var row = model.Limits.Where(j => Distance(j) > MostGrowth).OrderByDescending(Distance).FirstOrDefault();
        if (row == 0)
        {
            return null;
        }

        // Exponential weights share the way out uniformly, so that different starts stay different.
        var gradient = model.Gradients[row];
        var move = new double[box.Count];
        Array.ForEach(growable, i => move[i] = -Math.Log(1 - problem.Random.Uniform()) * gradient[i]);
        var length = -centre.Values[row] / growable.Sum(i => move[i] * gradient[i]);
        if (!double.IsFinite(length))
        {
            return null;
        }

        var point = await problem.Evaluate(centre.X.Map((x, i) => x + (length * move[i])), "scale");
        if (!point.IsUsable || point.Violation > LeapRatio * centre.Violation)
        {
            return null;
        }

        var even = Math.Abs(centre.Values[row]) / growable.Sum(i => gradient[i] * gradient[i]);
        return (point, box.Around(point, [.. box.ScalesAt(point).Select((scale, i) => move[i] == 0 ? scale
            : Math.Min(ScaleMeter.CapOf(problem, i), scale * Math.Max(1, ScaleInSizes * even * Math.Abs(gradient[i]))))]));
    }
}
