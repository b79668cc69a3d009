using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Exchanging;

namespace Brink.Solvers.Local;

/// <summary>Builds longer moves of integers from the single steps around a point, and evaluates them.</summary>
internal sealed class CompoundMoves
{
    private Evaluation? _searchedThoroughly;

    /// <summary>Whether a variable is an integer with too many values to walk through.</summary>
    public static bool IsFine(UnitBox box, int i) => box.IsDiscrete(i) && box.HasOrder(i) && box.Grid[i] <= FineGrid;

    /// <summary>
    /// Follows each step that gains on a fine grid, by doubling it while that gains and then halving it. Null if there is none.
    /// Where a slope has failed, as beside a jump, single steps would otherwise crawl.
    /// </summary>
    public static async Work<Evaluation?> Stride(ScaledProblem problem, Evaluation centre, Evaluation[] neighbours)
    {
        var gaining = neighbours.Where(point => point.IsBetterThan(centre)).OrderBy(point => point.Fitness);
        Evaluation? best = null;
        foreach (var (i, to, _) in SingleMove.Of(centre, gaining))
        {
            if (!IsFine(problem.Box, i))
            {
                continue;
            }

            best ??= centre;
            var isGrowing = true;
            var side = Math.Sign(to - centre.X[i]);
            for (var step = 1.0; step is >= 1 and < LongestStride; step *= isGrowing ? 2 : 0.5)
            {
                var point = (await problem.EvaluateAlong(best, i, [best.Coordinates[i] + (side * step)], "neighbour"))[0];
                var gains = point.IsUsable && point.IsBetterThan(best);
                best = gains ? point : best;
                isGrowing &= gains;
            }
        }

        return best;
    }

    /// <summary>
    /// A feasible point that beats the centre by changing several variables; null if none is found. Each best point also gets one
    /// thorough search, with moves of many steps.
    /// </summary>
    public async Work<Evaluation?> Exchange(ScaledProblem problem, Evaluation centre, Evaluation[] neighbours)
    {
        var effort = problem.Context.Effort;
        SingleMove[] moves = [.. SingleMove.Of(centre, neighbours)];
        var near = new ExchangeMoves(problem.Rows, centre, moves).Best(problem.Box.Count, isThorough: false, effort);
        var found = await FirstBetter(problem, centre, near);
        if (found is not null || !problem.IsLeading(centre) || !centre.IsBetterThan(_searchedThoroughly))
        {
            return found;
        }

        _searchedThoroughly = centre;
        var reach = Math.Min(LongestMove, MostChangesHeld / (1 + ((long)moves.Length * problem.FunctionCount)));
        moves = [.. moves, .. moves.GroupBy(move => move.Variable).Where(steps => problem.Box.HasOrder(steps.Key))
            .SelectMany(steps => Extrapolate(problem.Box, centre, [.. steps], reach))];
        var weights = centre.IsFeasible ? LagrangianDual.Weights(problem.Rows, centre, moves, effort) : null;
        var far = new ExchangeMoves(problem.Rows, centre, moves, weights).Best(ThoroughCandidates, isThorough: true, effort);
        return await FirstBetter(problem, centre, far);
    }

    private static async Work<Evaluation?> FirstBetter(ScaledProblem problem, Evaluation centre, double[][] candidates)
    {
        foreach (var x in candidates)
        {
            if (await problem.Evaluate(x, "exchange") is { IsFeasible: true } point && point.IsBetterThan(centre))
            {
                return point;
            }
        }

        return null;
    }

    // Along the parabola through one variable's two steps, or the line through its only one.
    private static IEnumerable<SingleMove> Extrapolate(UnitBox box, Evaluation centre, SingleMove[] steps, long reach)
    {
        var i = steps[0].Variable;
        foreach (var step in steps)
        {
            var opposite = Array.Find(steps, other => other != step);
            var direction = Math.Sign(step.To - centre.X[i]);
            var last = step.To;
            for (var k = 2; k <= reach && box.Snap(i, last + (direction * box.Grid[i])) is var to && to != last; k++)
            {
                last = to;
                yield return new(i, to, step.Changes.Map((change, j) =>
                    (k * change) + (opposite is null ? 0 : k * (k - 1) / 2.0 * (change + opposite.Changes[j]))));
            }
        }
    }
}
