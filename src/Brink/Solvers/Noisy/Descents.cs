using Brink.Searching;
using Brink.Solvers.Surrogate;
using static Brink.Solvers.Noisy.NoiseParameters.Exploring;

namespace Brink.Solvers.Noisy;

/// <summary>The default solver's contenders: descents by regression, from the surrogate's most promising points.</summary>
internal static class Descents
{
    public static bool Suit(ScaledProblem problem) => problem.Context.DistinctGroups is []
        && problem.Box.Count <= (problem.Box.Labelled is [] ? MostRegressedDimensions : MostSurrogateDimensions)
        && problem.Rows.Length <= MostRegressedRows;

    public static IContender From(ScaledProblem problem, double[] start) =>
        problem.Box.Count > problem.Box.Labelled.Length ? new RegressionSearch(problem, start) : new FixedPoint(problem, start);

    /// <param name="problem">One that suits.</param>
    /// <param name="stage">The one that begins.</param>
    /// <param name="winner">Of the stage before.</param>
    /// <param name="phases">For the log.</param>
    public static async Work<IContender[]> Contenders(ScaledProblem problem, Stage stage, IContender? winner, Phases phases)
    {
        var box = problem.Box;
        if (box.Count == 0)
        {
            return [new FixedPoint(problem, [])];
        }

        phases.Begin("surrogate", $"a model of the whole range finds where to start");
        var ranked = await Explore(problem, stage);
        var ordered = box.Count - box.Labelled.Length;
        List<IContender> contenders = winner is null ? [] : [winner];
        var left = (double)(stage.SearchEnd - problem.Context.Evaluations);
        bool IsWorthStarting(double[] start)
        {
            var hasNewLabels = !contenders.Exists(other => box.HaveSameLabels(other.Coordinates, start));
            var price = (hasNewLabels ? PointsALabelling : PointsAStart) * (ordered + 1);
            return contenders.Count < MostStarts && left >= price * (contenders.Count + 1)
                && contenders.TrueForAll(other => box.Distance(box.ToUnit(other.Coordinates), box.ToUnit(start)) > Separation);
        }

        foreach (var start in ranked.Append(problem.Context.Archive.Best).OfType<Evaluation>().Select(point => point.Coordinates))
        {
            if (contenders is [] || IsWorthStarting(start))
            {
                contenders.Add(From(problem, start));
            }
        }

        return [.. contenders];
    }

    // It goes on for as long as no point has given its numbers.
    private static async Work<IReadOnlyList<Evaluation>> Explore(ScaledProblem problem, Stage stage)
    {
        var context = problem.Context;
        var search = problem.Box.Count <= MostSurrogateDimensions ? new SurrogateSearch(problem) : null;
        var wanted = Math.Max(Share * stage.SearchLength, PointsADimension * (problem.Box.Count + 2))
            * (problem.Box.Labelled is [] ? 1 : ChoiceFactor);
        var end = stage.Start + (search is null ? 0 : Math.Min(Math.Min(wanted, MostShare * stage.SearchLength), MostPoints));
        var steps = new Queue<Work<Evaluation>>();
        bool GoesOn() => context.Evaluations + steps.Count < (context.Archive.Best is not { } best ? stage.End
            : best.IsMeasured ? end
            : stage.SearchEnd);
        while (steps.Count > 0 || GoesOn())
        {
            while (steps.Count < Math.Max(1, context.PointsInFlight) && GoesOn())
            {
                steps.Enqueue(search is not null && context.Evaluations - stage.Start < MostPoints ? search.Step()
                    : problem.Evaluate(problem.Box.Random(problem.Random), "random"));
            }

            await steps.Dequeue();
        }

        return search?.Ranked() ?? [];
    }
}
