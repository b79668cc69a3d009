using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Sparing;

namespace Brink.Solvers.Local;

/// <summary>Spares simulations by the cost and the limits that need no output, which can be computed anywhere for free.</summary>
internal static class FreeFormulas
{
    /// <summary>
    /// The first of many draws that meets the free limits and costs less than the rival; else the one that comes nearest.
    /// </summary>
    public static double[] Draw(ScaledProblem problem, Evaluation? rival, Func<double[]> draw)
    {
        var best = draw();
        if (!problem.Scoring.HasFreeFunctions)
        {
            return best;
        }

        var bar = rival is { IsFeasible: true } ? rival.Cost : double.PositiveInfinity;
        var least = MissOf(problem, best, bar);
        for (var k = 1; k < MostDraws && least != (0, 0); k++)
        {
            var next = draw();
            var miss = MissOf(problem, next, bar);
            (best, least) = miss.CompareTo(least) < 0 ? (next, miss) : (best, least);
        }

        return best;
    }

    /// <summary>Whether a point's cost is free, and so far above the rival's that it is not worth simulating.</summary>
    public static bool IsHopeless(ScaledProblem problem, Evaluation? rival, double[] coordinates) =>
        problem.Scoring.IsFree[0] && rival is { IsFeasible: true }
        && problem.Scoring.FreeValuesAt(coordinates)[0] > rival.Cost + (HopelessShare * Math.Abs(rival.Cost));

    // No draw would meet an equality, which is left to the descent.
    private static (double Violation, double Excess) MissOf(ScaledProblem problem, double[] x, double bar)
    {
        var scoring = problem.Scoring;
        problem.Context.Effort.Spend(problem.FunctionCount + x.Length);
        var values = scoring.FreeValuesAt(problem.Box.FromUnit(x));
        var violation = Enumerable.Range(1, scoring.FirstMember - 1)
            .Where(j => scoring.IsFree[j] && problem.RowOf(j).Kind == ConstraintKind.Inequality)
            .Sum(j => problem.RowOf(j).Violation(values[j]));
        var excess = scoring.IsFree[0] ? Math.Max(0, values[0] - bar) : 0;
        return double.IsNaN(violation + excess) ? (double.PositiveInfinity, 0) : (violation, excess);
    }
}
