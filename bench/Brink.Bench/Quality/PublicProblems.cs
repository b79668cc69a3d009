using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The default solver on public collections, with their own starts and bounds.</summary>
internal static class PublicProblems
{
    public static IEnumerable<Block> Measure(Bench bench)
    {
        if (bench.Data is not { } data)
        {
            yield return new Heading("Public problems need --data");
            yield break;
        }

        string[] Row(string name, int[] percents)
        {
            var problems = Suites.LoadFolder(Path.Combine(data, name));
            var aimed = Solve(problems, bench.Rounds, each => new() { Target = each.Target, MaxEvals = 500L * SizeOf(each) });
            var free = Solve(problems, bench.Rounds, _ => new());
            string Within(Func<int, int> mark, int percent)
            {
                var solved = 100.0 * aimed.Count(run => run.IsSolved && run.Result.Evaluations <= mark(run.Size)) / aimed.Length;
                return bench.AtLeast(solved, percent);
            }

            Run[] wrong = [.. free.Where(run => run is { IsSolved: false, Result.Status: Status.Converged })];
            Console.Error.WriteLine($"{name}, off target: {string.Join(' ', wrong.Select(run => run.Name).Distinct())}");
            return
            [
                name, $"{free.Length}", Within(n => 10 * (n + 1), percents[0]), Within(n => 50 * (n + 1), percents[1]),
                Within(n => 500 * n, percents[2]), $"{free.Count(run => run.IsSolved)}", $"{wrong.Length}",
            ];
        }

        yield return new Heading("Percent of runs solved within a budget, and the runs with no options");
        yield return new Table(
            ["Suite", .. Column.Numerics("Runs", "10 (n + 1)", "50 (n + 1)", "500 n", "Solved", "Converged off target")],
            [Row("cute", [73, 92, 97]), Row("minlplib", [45, 72, 90])]);
    }

    private static int SizeOf(ComparedProblem each) => each.Problem.Layout.Space.Count;

    private static Run[] Solve(ComparedProblem[] problems, int seeds, Func<ComparedProblem, SolveOptions> options) =>
    [
        .. problems.SelectMany(each => Enumerable.Range(1, seeds).Select(seed => (each, seed))).AsParallel().Select(job =>
        {
            var result = Optimizer.Solve(job.each.Problem, options(job.each) with { Seed = job.seed });
            var sign = job.each.Problem.Layout.Sign;
            var isSolved = result.Feasible && sign * result.Objective <= sign * job.each.Target;
            return new Run(job.each.Name, SizeOf(job.each), result, isSolved);
        }),
    ];

    private sealed record Run(string Name, int Size, Result Result, bool IsSolved);
}
