using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>The paper's claim that biased mutation costs less time and memory than correlated and directed mutation.</summary>
internal static class MutationCosts
{
    private static readonly int[] Sizes = [5, 50, 200];
    private static readonly Mutation[] Mutations = [Mutation.NStep, Mutation.Biased, Mutation.Directed, Mutation.Correlated];

    public static IEnumerable<Block> Measure(Bench bench) =>
    [
        new Heading("The cost of each mutation in a (15,100) strategy on the sphere"),
        new Table(
            [Column.Numeric("Variables"), "Mutation",
                .. Column.Numerics("Strategy parameters", "ns a point", "Against biased", "kB a run")],
            [.. Sizes.SelectMany(size => RowsOf(bench, size))]),
    ];

    private static IEnumerable<string[]> RowsOf(Bench bench, int size)
    {
        var problem = Scaling.Sphere(size);
        SolveOptions Options(Mutation mutation) =>
            new() { Mutation = mutation, Generations = 200_000 / mutation.GeneCount(size) + 20, Seed = 1 };
        var times =
            bench.Best([.. Mutations.Select<Mutation, Func<Work>>(mutation => () => Work.Of(problem, Options(mutation)))]);
        return Mutations.Zip(times, (mutation, work) => new[]
        {
            $"{size}",
            mutation.Name,
            Figures.Count(mutation.GeneCount(size)),
            Figures.Count(work.Nanoseconds),
            Figures.Fixed(work.Nanoseconds / times[Array.IndexOf(Mutations, Mutation.Biased)].Nanoseconds, 2),
            Figures.Count(Footprint.Allocated(problem, Options(mutation) with { Generations = 3 }) / 1e3),
        });
    }
}
