using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>How the BMO's time a point grows with the number of variables.</summary>
internal static class Scaling
{
    private static readonly int[] Sizes = [10, 100, 1_000];

    /// <summary>Unbounded, so that every point drawn is evaluated.</summary>
    public static Problem Sphere(int size) => ProblemFile.Parse($$"""
        minimize = "sum(x[i]^2 for i in 1..{{size}})"
        [variables]
        x = { size = {{size}}, start = 1, initial_step = 0.1 }
        """).Problem;

    public static IEnumerable<Block> Measure(Bench bench)
    {
        var times = bench.Best([.. Sizes.Select(Contender)]);
        yield return new Heading("The (15,100) BMO on the sphere");
        yield return new Table([.. Column.Numerics("Variables", "ns a point", "ns a point and variable", "Against 10 variables")],
        [
            .. Sizes.Zip(times, (size, work) => new[]
            {
                Figures.Count(size),
                Figures.Fixed(work.Nanoseconds, 0),
                Figures.Fixed(work.Nanoseconds / size, 2),
                bench.AtMost(work.Nanoseconds / size / (times[0].Nanoseconds / Sizes[0]), 1.5),
            }),
        ]);
    }

    private static Func<Work> Contender(int size)
    {
        var problem = Sphere(size);
        return () => Work.Of(problem, new() { Solver = Solver.Bmo, Generations = 300_000 / size, Seed = 1 });
    }
}
