using Brink.Searching;
using Brink.Solvers.Episodes;
using Brink.Solvers.Local;

namespace Brink.Solvers.Auto;

/// <summary>Local searches from fresh points: first the best one known, or one near the middle, and then random ones.</summary>
internal sealed class Multistart(ScaledProblem problem, LocalSearch local) : IPart
{
    private const int MostDraws = 20;

    // The exact middle of a symmetric problem is often a saddle, where no slope shows a way down.
    private const double MiddleShare = 0.2;

    private int _count;

    /// <summary>Each further start is less likely to find what the earlier ones missed.</summary>
    public double Claim => 0.5 + (2 / (1 + (_count / 10.0)));

    public bool IsReentrant => true;

    public async Work<Evaluation?> Episode()
    {
        var (box, isFirst) = (problem.Box, _count++ == 0);
        if (isFirst && problem.Best is { } known)
        {
            return await local.From(known, radius: 1);
        }

        double[] NearMiddle() => [.. box.Random(problem.Random).Select((x, i) => box.Snap(i, 0.5 + (MiddleShare * (x - 0.5))))];
        var start = await problem.Evaluate(isFirst ? NearMiddle() : Draw());
        for (var draws = 1; draws < MostDraws && !start.IsUsable; draws++)
        {
            var other = await problem.Evaluate(Draw());
            start = other.IsBetterThan(start) ? other : start;
        }

        return await local.From(start, radius: 1, new() { IsDrawn = true });
    }

    // Where a range is open, later starts look further and further out.
    private double[] Draw() => (problem.Random.Uniform() < 0.5 ? local.Polytope?.Draw(problem.Random) : null)
        ?? problem.Box.Random(problem.Random, stretch: Math.Pow(1 + _count, 2 * problem.Random.Uniform()));
}
