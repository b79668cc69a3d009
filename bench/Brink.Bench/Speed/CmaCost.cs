using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The time that CMA-ES takes for an evaluation, beside that of its authors' own implementation.</summary>
internal static class CmaCost
{
    public static IEnumerable<Block> Measure(Bench bench) => !Pycma.IsInstalled(bench)
        ? [new Paragraph(Pycma.HowToInstall)]
        :
        [
            new Heading("Time an evaluation on the sphere, in µs"),
            new Table([.. Column.Numerics("Variables", "Brink", "pycma", "Brink / pycma")],
            [
                Times(bench, 10, generations: 150, runs: 5, share: 0.1),
                Times(bench, 100, generations: 500, runs: 1, share: 0.5),
            ]),
        ];

    // Brink makes more runs, because it would be done before the processor's clock had ticked often enough.
    private static string[] Times(Bench bench, int size, int generations, int runs, double share)
    {
        var (problem, options) = (Scaling.Sphere(size), new SolveOptions { Solver = Solver.Cma, Generations = generations });
        var times = bench.Best(
            () => Work.Of(() => Enumerable.Range(1, 500 * runs / size)
                .Sum(seed => Optimizer.Solve(problem, options with { Seed = seed }).Evaluations)),
            () => Work.Parse(Pycma.Run(bench, "time", size, generations, runs)));
        var (ours, theirs) = (times[0].Nanoseconds / 1000, times[1].Nanoseconds / 1000);
        return [Figures.Count(size), Figures.Fixed(ours, 2), Figures.Fixed(theirs, 2), bench.AtMost(ours / theirs, share)];
    }
}
