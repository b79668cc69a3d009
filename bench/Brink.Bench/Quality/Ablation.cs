using Brink.Runs.Reports;
using Brink.Solvers;
using Brink.Solvers.Auto;

namespace Brink.Bench;

/// <summary>What each part of the default solver contributes.</summary>
internal static class Ablation
{
    private const int Budget = 500_000;

    // On a few integer problems, a lost run would otherwise take several minutes.
    private static readonly TimeSpan LongestRun = TimeSpan.FromSeconds(15);

    public static IEnumerable<Block> Measure(Bench bench)
    {
        string[] builtIn = ["cec2006", "engineering", "rough", "passfail", "failing"];
        string[] published = bench.Data is null ? [] : ["cute", "minlplib"];
        ComparedProblem[][] suites =
        [
            .. builtIn.Select(Suites.Load), Suites.LoadOwn("awkward"),
            .. published.Select(suite => Suites.LoadPublic(bench.Data, suite)),
        ];
        var wholes = Array.ConvertAll(suites, problems => Run(problems, AutoParts.All, bench.Rounds));

        // A problem that the whole solver never solves would take most of the time, and show no part's worth.
        string Cell(AutoParts part, int suite)
        {
            RunSeries[] whole = [.. wholes[suite].Where(series => Solved(series) > 0)];
            ComparedProblem[] problems = [.. suites[suite].Where(problem => whole.Any(series => series.Problem == problem.Name))];
            var without = Run(problems, AutoParts.All & ~part, bench.Rounds);
            var change = without.Sum(Solved) - whole.Sum(Solved);
            return $"{Math.Exp(without.Average(LogCost) - whole.Average(LogCost)):F2}{(change == 0 ? "" : $" ({change:+0;-0})")}";
        }

        string[] Row(AutoParts part)
        {
            string[] row = [$"{part}", .. suites.Select((_, suite) => Cell(part, suite))];
            Console.Error.WriteLine(string.Join("  ", row));
            return row;
        }

        // No suite has a simulator, without which no formula is free and the surrogate is not used.
        var parts = Enum.GetValues<AutoParts>()
            .Except([AutoParts.None, AutoParts.FreeFormulas, AutoParts.Surrogate, AutoParts.All]).Reverse();
        string[] names = [.. builtIn, "awkward", .. published];
        yield return new Heading(
            $"Expected evaluations over the whole solver's (and change in runs solved), within {Budget:N0}");
        yield return new Table(["Switched off", .. Column.Numerics(names)],
        [
            ["Nothing: runs solved", .. wholes.Select(suite => $"{suite.Sum(Solved)}/{suite.Sum(series => series.Runs.Count)}")],
            .. parts.Select(Row),
        ]);
    }

    private static IReadOnlyList<RunSeries> Run(ComparedProblem[] problems, AutoParts parts, int seeds) =>
        Suites.Compare(problems, [new("auto", new() { Solver = AutoSolver.Of(parts), MaxTime = LongestRun })], seeds, Budget)
            .Results;

    private static int Solved(RunSeries series) => series.Runs.Count(run => run.SolvedAt is not null);

    // Half a success stands in for none, so that a problem that is lost counts against the solver that lost it.
    private static double LogCost(RunSeries series) =>
        Math.Log(series.Runs.Sum(run => run.SolvedAt ?? Budget) / Math.Max(0.5, Solved(series)));
}
