using System.Text.Json;
using Brink.Runs.Reports;
using Brink.Runs.Statistics;

namespace Brink.Bench;

/// <summary>The default solver with no options, so that it must decide when to stop.</summary>
internal static class WithoutTarget
{
    private const double ErrorTolerance = 0.02;
    private const int FewestRightErrors = 24;
    private const string CertifiedMark = "# Certified standard deviations:";

    public static IEnumerable<Block> Measure(Bench bench)
    {
        Contest[] published = bench.Data is null ? [] : [Contests.Cute, Contests.Minlplib, Contests.Fits];
        var suites = Array.ConvertAll([Contests.Cec2006, Contests.Engineering, .. published],
            (Contest contest) => (contest.Name, Runs: Solve(contest.Load(bench.Data), bench.Rounds)));
        yield return new Heading("Runs with no options");
        yield return new Table(["Suite", .. Column.Numerics("Runs", "Solved", "Converged off target", "Median evaluations")],
            [.. suites.Select(suite => RowOf(suite.Name, suite.Runs))]);
        if (bench.Data is { } data)
        {
            var right = suites[^1].Runs.Where(run => run.Problem.Name.EndsWith("-2", StringComparison.Ordinal))
                .GroupBy(run => run.Result.Seed).Min(runs => runs.Count(run => HasCertifiedErrors(run, data)));
            yield return new Facts([("Fits with right standard errors", bench.AtLeast(right, FewestRightErrors))]);
        }
    }

    private static string[] RowOf(string suite, Run[] runs)
    {
        Run[] wrong = [.. runs.Where(run => run is { IsSolved: false, Result.Status: Status.Converged })];
        Console.Error.WriteLine($"{suite}, off target: {string.Join(' ', wrong.Select(run => run.Problem.Name).Distinct())}");
        var median = Sample.Quantile([.. runs.Select(run => (double)run.Result.Evaluations).Order()], 0.5);
        return [suite, $"{runs.Length}", $"{runs.Count(run => run.IsSolved)}", $"{wrong.Length}", Figures.Count(median)];
    }

    private static Run[] Solve(ComparedProblem[] problems, int seeds) =>
    [
        .. problems.SelectMany(each => Enumerable.Range(1, seeds).Select(seed => (each, seed))).AsParallel()
            .Select(job => new Run(job.each, Optimizer.Solve(job.each.Problem, new() { Seed = job.seed }))),
    ];

    private static bool HasCertifiedErrors(Run run, string data)
    {
        var path = Path.Combine(data, "fits", $"{run.Problem.Name}.toml");
        var line = File.ReadLines(path).FirstOrDefault(each => each.StartsWith(CertifiedMark, StringComparison.Ordinal))
            ?? throw new InvalidOperationException($"{path} has no line '{CertifiedMark} [...]'.");
        using var certified = JsonDocument.Parse(line[CertifiedMark.Length..]);
        return run.Result.StandardErrors is { } errors && errors.Zip(certified.RootElement.EnumerateArray())
            .All(pair => Math.Abs((pair.First / pair.Second.GetDouble()) - 1) <= ErrorTolerance);
    }

    private sealed record Run(ComparedProblem Problem, Result Result)
    {
        public bool IsSolved => Result.Feasible && Sign * Result.Objective <= Sign * Problem.Target;

        private double Sign => Problem.Problem.Layout.Sign;
    }
}
