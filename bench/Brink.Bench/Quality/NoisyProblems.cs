using Brink.Cli.Disguises;
using Brink.Cli.Suites;
using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The noisy suite: whether what solvers report is true, and how close they come.</summary>
internal static class NoisyProblems
{
    private const int Budget = 1_000;
    private const int Seeds = 20;

    private const int ReportedPercent = 85;
    private const int TruePercent = 90;
    private const int IntervalPercent = 85;
    private const int WidestGap = 2;

    private static readonly (string Solver, int Budget, int Seeds)[] Others =
        [("auto", 10 * Budget, 5), ("bmo", Budget, Seeds), ("cma", Budget, Seeds), ("surrogate", Budget, 2)];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        ComparedProblem[] problems =
            [.. ProblemSets.Load([Disguise.Noisy.Name], null, name => (BuiltInProblems.Load(name), new()))];
        ComparisonResult Run(string solver, int budget, int seeds) =>
            Suites.Compare(problems, [ComparedSolver.Parse(solver)], seeds, budget);

        var auto = Run("auto", Budget, Seeds);
        var all = auto.NoiseOf("auto");
        yield return new Heading($"auto with {Figures.Count(Budget)} evaluations and {Seeds} seeds");
        yield return new Table(["Problem", .. Column.Numerics(NoiseFigures.Titles)],
        [
            .. auto.Results.Select(series => (string[])[series.Problem, .. NoiseBlocks.Cells(series.Noise!)]),
            [
                "All", bench.PercentAtLeast(all.ReportedShare, ReportedPercent),
                bench.PercentAtLeast(all.TrueShare, TruePercent), bench.PercentAtLeast(all.IntervalShare, IntervalPercent),
                bench.AtMost(all.MedianGap, WidestGap),
            ],
        ]);

        yield return new Heading("A larger budget and other solvers, over all problems");
        yield return new Table(["Solver", .. Column.Numerics(["Budget", "Seeds", .. NoiseFigures.Titles])],
        [
            .. Others.Select(row => (string[])
            [
                row.Solver, Figures.Count(row.Budget), Figures.Count(row.Seeds),
                .. NoiseBlocks.Cells(Run(row.Solver, row.Budget, row.Seeds).NoiseOf(row.Solver)),
            ]),
        ]);
    }
}
