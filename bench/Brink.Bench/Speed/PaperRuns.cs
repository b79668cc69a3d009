using Brink.Runs.Reports;
using Brink.Tests.Evolution;

namespace Brink.Bench;

/// <summary>
/// Runs of Table 1's size on the paper's four problems: from the problem file, from delegates, and by the scalar oracle.
/// </summary>
internal static class PaperRuns
{
    private const int Seeds = 3;

    // These rounds are short, so it takes more of them for the JIT to settle.
    private const int RoundsForOne = 4;

    private static readonly string[] Names = ["2.40", "2.41", "g04", "g09"];

    public static IEnumerable<Block> Measure(Bench bench) =>
    [
        new Heading("One BMO run of the paper's size, in ms"),
        new Table(
            ["Problem", .. Column.Numerics("Problem file", "Delegates", "Scalar oracle", "File / delegates", "File / oracle")],
            [.. Names.Select(name => RowOf(bench, name))]),
    ];

    private static string[] RowOf(Bench bench, string name)
    {
        var paper = PaperProblem.Named(name);
        var (file, delegates) = (BuiltInProblems.Load(name).Problem, paper.ToProblem());
        var times = Array.ConvertAll(
            Bench.Least<Work>(
                work => work.Nanoseconds,
                RoundsForOne * bench.Rounds,
                () => Runs(seed => Optimizer.Solve(file, paper.Options(Solver.Bmo, seed))),
                () => Runs(seed => Optimizer.Solve(delegates, paper.Options(Solver.Bmo, seed))),
                () => Runs(seed => new ScalarOracle(paper, gamma: 0.1, (ulong)seed).Run())),
            work => work.Nanoseconds / 1e6);
        return
        [
            name,
            .. times.Select(time => Figures.Fixed(time, 1)),
            bench.AtMost(times[0] / times[1], 1.5),
            bench.AtMost(times[0] / times[2], 0.2),
        ];
    }

    private static Work Runs(Action<int> run) => Work.Of(() =>
    {
        for (var seed = 1; seed <= Seeds; seed++)
        {
            run(seed);
        }

        return Seeds;
    });
}
