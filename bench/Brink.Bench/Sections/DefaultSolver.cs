using System.Globalization;
using Brink.Cli.Suites;
using Brink.Runs.Comparisons;
using Brink.Runs.Reports;
using Brink.Solvers.Auto;
using Brink.Solvers.Episodes;

namespace Brink.Bench;

/// <summary>The default solver: what each part contributes, whether units matter, and what it costs itself.</summary>
internal static class DefaultSolver
{
    private const int PartsBudget = 20_000;

    // Made-up problems with what the published suites lack: kinks, lazy bounds, rounding.
    private const string Awkward = "awkward";

    public static IEnumerable<Block> MeasureParts(Bench bench)
    {
        string[] suites = ["cec2006", "engineering", "rough", "passfail", "failing", Awkward];
        ComparedSolver[] solvers = [.. Enum.GetValues<AutoParts>().Where(part => part != AutoParts.All).Select(part =>
            new ComparedSolver($"{part}", new() { Solver = AutoSolver.Of(AutoParts.All & ~part) }))];
        var results = Array.ConvertAll(suites, suite => Compare(Load(suite), solvers, bench.Rounds, PartsBudget));

        // Half a success stands in for none, so that a problem that is lost counts against the solver that lost it.
        static double LogCost(RunSeries series) => Math.Log(
            series.Runs.Sum(run => run.Spent) / Math.Max(0.5, series.Runs.Count(run => run.SolvedAt is not null)));
        string Cell(ComparisonResult result, string solver) =>
            $"{Math.Exp(result.MeanOver(solver, LogCost) - result.MeanOver(solvers[0].Name, LogCost)):F2} "
            + $"({Figures.Percent(result.SolvedWithin(solver, PartsBudget))})";

        yield return new Heading($"Expected evaluations against the whole solver's, and runs solved within {PartsBudget:N0}");
        yield return new Table(["Switched off", .. Column.Numerics(suites)],
            [.. solvers.Select(solver => (string[])[solver.Name, .. results.Select(result => Cell(result, solver.Name))])]);
    }

    public static IEnumerable<Block> MeasureUnits(Bench bench)
    {
        var peers = Baseline.Load(Checkout.PathOf("bench", "peers.csv"));
        string[] Row(string suite, int percent)
        {
            ComparedProblem[] problems = [.. Load(suite).Select(plain =>
                plain with { ForSeed = seed => Rescaled.Of(plain.Problem, plain.Target, seed) })];
            var result = Compare(problems, [new("auto", new())], 5 * bench.Rounds, 100_000);
            return
            [
                suite,
                .. ((long[])[1_000, 10_000]).Select(mark => Figures.Percent(result.SolvedWithin("auto", mark))),
                bench.AtLeast(100 * result.SolvedWithin("auto", 100_000), percent),
                bench.AtMost(peers.StandingOf(result, "auto").GeometricMean, 1.25),
            ];
        }

        yield return new Heading("Shifted, rescaled and reordered anew for each seed");
        yield return new Table(["Suite", .. Column.Numerics("Within 1,000", "10,000", "100,000 (%)", "Against the best peer")],
            [Row("cec2006", 93), Row("engineering", 85)]);
    }

    public static IEnumerable<Block> MeasureCost(Bench bench)
    {
        Problem[] small = [.. Load("cec2006").Concat(Load("engineering")).Select(each => each.Problem)
            .Where(problem => problem.Variables.Count <= 10)];
        var times = bench.Best([.. small.Select(problem => (Func<Work>)(() =>
            Work.Of(() => Optimizer.Solve(problem, new() { Seed = 1 }).Evaluations)))]);
        var large =
            Probes.Run(null, "large").Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray();

        yield return new Heading("Runs with default settings, until they stop");
        yield return new Facts(
        [
            ($"µs an evaluation, mean of {small.Length} problems up to 10 variables",
                bench.AtMost(times.Average(work => work.Nanoseconds) / 1e3, 50)),
            ("µs an evaluation, the slowest of them", Figures.Number(times.Max(work => work.Nanoseconds) / 1e3, 3)),
            ("200 variables and 100 constraints: peak of the process in MB", bench.AtMost(large[0] / 1e6, 200)),
            ("Its evaluations to the optimum", Figures.Count(large[1])),
            ("Its evaluations until it stopped", Figures.Count(large[2])),
        ]);
    }

    /// <summary>Solves a convex problem in which every constraint depends on every variable.</summary>
    public static Result SolveLarge() => Optimizer.Solve(ProblemFile.Parse("""
        minimize = "sum((1 + sin(i) / 2) * (x[i] - 2 - cos(3 * i))^2 + 0.3 * x[i] * x[i + 1] for i in 1..199) + x[200]^2"
        [variables]
        x = { size = 200, min = -5, max = 5 }
        [constraints]
        load = "sum((1 + sin(i * j)) * x[i]^2 + cos(i + 2 * j) * x[i] for i in 1..200) <= 200 + 20 * sin(j) for j in 1..100"
        """).Problem, new() { Seed = 1 });

    private static ComparedProblem[] Load(string suite)
    {
        var problems = suite == Awkward
            ? ProblemSets.Load(Directory.GetFiles(Checkout.PathOf("bench", suite)), null, path => (ProblemFile.Load(path), new()))
            : ProblemSets.Load([suite], null, name => (BuiltInProblems.Load(name), new()));
        return [.. problems.Where(each => each.Target is not null)];
    }

    private static ComparisonResult Compare(ComparedProblem[] problems, ComparedSolver[] solvers, int seeds, long budget) =>
        new Comparison
        {
            Problems = problems,
            Solvers = solvers,
            Seeds = seeds,
            MaxEvals = budget,
            Workers = Environment.ProcessorCount,
        }.Run();
}
