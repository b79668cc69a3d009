using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The default solver's own time and memory.</summary>
internal static class DefaultSolver
{
    public static IEnumerable<Block> MeasureCost(Bench bench)
    {
        Problem[] small = [.. Suites.Load("cec2006").Concat(Suites.Load("engineering")).Select(each => each.Problem)
            .Where(problem => problem.Variables.Count <= 10)];
        var times = bench.Best([.. small.Select(problem => (Func<Work>)(() =>
            Work.Of(() => Optimizer.Solve(problem, new() { Seed = 1 }).Evaluations)))]);
        var large = Probes.Numbers("large");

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
}
