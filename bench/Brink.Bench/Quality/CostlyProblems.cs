using Brink.Runs.Reports;
using Brink.Runs.Statistics;

namespace Brink.Bench;

/// <summary>The default solver and the surrogate with few evaluations, on formulas that are hidden in a model.</summary>
internal static class CostlyProblems
{
    private static readonly (string Name, int MostEvaluations)[] Plants =
        [("clipped-limit", 200), ("banded-plant", 161), ("sampled-field", 215)];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        Standings choices = new(Contests.Choices, bench);
        Standings plants = new(Contests.Plants, bench);
        string Median(Entrant entrant, string plant, int most)
        {
            StoredRun[] runs = [.. plants[entrant].Where(run => run.Problem == plant)];
            var evaluations = runs.Select(run => run.IsSolved ? run.Evaluations : double.PositiveInfinity);
            var median = Sample.Quantile([.. evaluations.Order()], 0.5);
            return entrant == plants.Auto ? bench.AtMost(median, most)
                : double.IsFinite(median) || runs is [] ? Figures.Count(median) : $"over {Figures.Count(runs[0].Budget)}";
        }

        yield return new Heading("Choices: runs within 1% of the optimum, by budget");
        yield return new Table(["Solver", .. Column.Numerics("Seeds", "100", "300", "1,000")],
            [.. choices.SolvedRows(bench, (_ => 100, 65), (_ => 300, 85), (_ => 1_000, 95))]);
        yield return new Heading("Plants: median evaluations to the target");
        yield return new Table(["Solver", .. Column.Numerics(["Seeds", .. Plants.Select(plant => plant.Name)])],
        [
            .. plants.Contest.Entrants.Select(entrant => (string[])
                [entrant.Name, plants.SeedsOf(entrant), .. Plants.Select(p => Median(entrant, p.Name, p.MostEvaluations))]),
        ]);
    }
}
