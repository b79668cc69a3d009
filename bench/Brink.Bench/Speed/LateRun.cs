using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The time a point while a run still makes progress, and long after its step sizes have collapsed.</summary>
internal static class LateRun
{
    private const int Early = 100;
    private const int Late = 10_000;

    public static IEnumerable<Block> Measure(Bench bench) =>
    [
        new Heading("Early and late in a run, in ns a point"),
        new Table(
            ["Problem", .. Column.Numerics($"{Early} generations", $"{Figures.Count(Late)} generations", "Late / early")],
            [RowOf(bench, "2.40", Throughput.FromFile), RowOf(bench, "Sphere, 10 variables", Scaling.Sphere(10))]),
    ];

    private static string[] RowOf(Bench bench, string name, Problem problem)
    {
        var times = bench.Best(() => Runs(problem, Early), () => Runs(problem, Late));
        var (early, late) = (times[0].Nanoseconds, times[1].Nanoseconds);
        return [name, Figures.Fixed(early, 1), Figures.Fixed(late, 1), bench.AtMost(late / early, 1.2)];
    }

    private static Work Runs(Problem problem, int generations) => Work.Of(() => Enumerable.Range(1, Late / generations)
        .Sum(seed => Work.Drawn(Optimizer.Solve(problem, Throughput.Options with { Generations = generations, Seed = seed }))));
}
