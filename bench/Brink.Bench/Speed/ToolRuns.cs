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
        string[] solve = ["solve", "g04", "--seed", "1"];
        Command[] commands =
        [
            new(Command.Beside("Empty")),
            new(bench.Tool, solve),
            .. bench.Baseline is { } older ? [new(older, solve)] : (Command[])[],
        ];
        var rounds = Enumerable.Range(0, 6 * bench.Rounds).Select(_ => Array.ConvertAll(commands, each => each.Run())).ToList();
        var clock = Arrays.Of(commands.Length, k => rounds.Min(runs => runs[k].Seconds));
        var cpu = Arrays.Of(commands.Length, k => rounds.Min(runs => runs[k].CpuSeconds));
        string[] Row(string name, int k, string ratio) =>
            [name, Figures.Count(1e3 * clock[k]), Figures.Count(1e3 * cpu[k]), ratio];

        List<string[]> rows =
            [Row("brink solve g04", 1, ""), Row("An empty .NET program", 0, bench.AtMost(clock[1] / clock[0], 8))];
        if (bench.Baseline is not null)
        {
            rows.Add(Row($"The same solve by {OlderRelease.NameOf(bench.Baseline)}", 2, bench.AtMost(clock[1] / clock[2], 1)));
        }

        yield return new Heading("Start to finish, in ms");
        yield return new Table(["", .. Column.Numerics("By the clock", "CPU time", "First row / this row")], [.. rows]);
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
