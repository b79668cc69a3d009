using System.Text.Json;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The default solver's time an evaluation, beside that of an older release's tool.</summary>
internal static class OlderRelease
{
    private const double MostRatio = 2;

    // The mean over many problems evens out noise as rounds would, and one round already takes minutes.
    private const int RoundsAPass = 5;

    public static IEnumerable<Block> Measure(Bench bench) => bench.Baseline is not { } older
        ? [new Paragraph("Give --baseline the brink command of an older release to compare with it.")]
        :
        [
            new Heading($"µs an evaluation on cec2006 and engineering, beside {NameOf(older)}"),
            new Table(["Runs", .. Column.Numerics("Then", "Now", "Ratio", $"Problems over {MostRatio}"), "Highest ratio"],
                [RowOf(bench, older, seeds: 20, budget: 1_000), RowOf(bench, older, seeds: 1, budget: 50_000)]),
        ];

    public static string NameOf(string tool) => new Command(tool, "--version").Run().Output;

    private static string[] RowOf(Bench bench, string older, int seeds, int budget)
    {
        var rounds = Math.Max(1, bench.Rounds / RoundsAPass);
        (string Name, double Then, double Now)[] times =
        [
            .. from problem in Suites.Load("cec2006").Concat(Suites.Load("engineering"))
               let pair = Bench.Least<Work>(work => work.Nanoseconds, rounds,
                   () => Compare(older, problem.Name, seeds, budget), () => Compare(bench.Tool, problem.Name, seeds, budget))
               select (problem.Name, pair[0].Nanoseconds / 1e3, pair[1].Nanoseconds / 1e3),
        ];
        var then = times.Average(time => time.Then);
        var now = times.Average(time => time.Now);
        var highest = times.MaxBy(time => time.Now / time.Then);
        return
        [
            $"{seeds} of {Figures.Count(budget)}",
            Figures.Fixed(then, 1),
            Figures.Fixed(now, 1),
            bench.AtMost(now / then, MostRatio),
            $"{times.Count(time => time.Now > MostRatio * time.Then)} of {times.Length}",
            $"{Figures.Number(highest.Now / highest.Then, 2)} on {highest.Name.Split('-')[0]}",
        ];
    }

    // The whole process counts. Every run spends its budget, so both releases make as many evaluations.
    private static Work Compare(string tool, string problem, int seeds, int budget)
    {
        var run = new Command(tool, "compare", problem, "--solver", "auto", "--seeds", $"{seeds}", "--max-evals", $"{budget}",
            "--full-budget", "--workers", "1", "--json").Run();
        using var comparison = JsonDocument.Parse(run.Output);
        var runs = comparison.RootElement.GetProperty("results")[0].GetProperty("runs").EnumerateArray();
        return new(runs.Sum(each => each.GetProperty("evaluations").GetInt64()), run.CpuSeconds);
    }
}
