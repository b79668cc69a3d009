using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>What only the whole tool can show. These go by the clock on the wall, so they need an idle machine.</summary>
internal static class ToolRuns
{
    private static readonly string[][] Experiments =
    [
        ["compare", "2.40", "g09", "--solver", "bmo", "--solver", "es", "--seeds", "100", "--generations",
            "2000", "--full-budget"],
        ["reproduce"],
    ];

    public static IEnumerable<Block> MeasureCores(Bench bench) =>
    [
        new Heading($"On one core and on all {Environment.ProcessorCount}, by the clock"),
        new Table(
            ["Command", .. Column.Numerics("One, s", "All, s", "Speed-up"), "Same results"],
            [.. Experiments.Select(arguments => RowOf(bench, arguments))]),
    ];

    public static IEnumerable<Block> MeasureStartup(Bench bench)
    {
        var runs = Bench.Least(
            run => run.Seconds,
            6 * bench.Rounds,
            new Command(Command.Beside("Empty")).Run,
            new Command(bench.Tool, "solve", "g04", "--seed", "1").Run);
        yield return new Heading("Start to finish, in ms");
        yield return new Table(["", .. Column.Numerics("An empty .NET program", "brink solve g04", "Ratio")],
        [
            ["By the clock", .. runs.Select(run => Figures.Count(1e3 * run.Seconds)),
                bench.AtMost(runs[1].Seconds / runs[0].Seconds, 8)],
            ["CPU time", .. runs.Select(run => Figures.Count(1e3 * run.CpuSeconds)),
                Figures.Number(runs[1].CpuSeconds / runs[0].CpuSeconds, 3)],
        ]);
    }

    private static string[] RowOf(Bench bench, string[] arguments)
    {
        var runs = Bench.Least(
            run => run.Seconds,
            Math.Min(2, bench.Rounds),
            new Command(bench.Tool, [.. arguments, "--json", "--workers", "1"]).Run,
            new Command(bench.Tool, [.. arguments, "--json"]).Run);
        return
        [
            arguments[0],
            .. runs.Select(run => Figures.Fixed(run.Seconds, 1)),
            bench.AtLeast(runs[0].Seconds / runs[1].Seconds, 0.75 * Math.Min(Environment.ProcessorCount, 4)),
            bench.Holds(runs[0].Output == runs[1].Output),
        ];
    }
}
