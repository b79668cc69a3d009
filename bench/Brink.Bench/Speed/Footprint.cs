using System.Globalization;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>What a long run allocates and holds.</summary>
internal static class Footprint
{
    public static IEnumerable<Block> Measure(Bench bench)
    {
        var (few, many) = (PeakMegabytes(1_000_000), PeakMegabytes(100_000_000));
        var steady = Allocated(generations: 20_000) - Allocated(generations: 10_000);
        yield return new Heading("Memory of the (15,300) BMO on 2.40");
        yield return new Facts(
        [
            ("Peak of the process, 1e6 evaluations", $"{Figures.Fixed(few, 1)} MB"),
            ("Peak of the process, 1e8 evaluations", $"{Figures.Fixed(many, 1)} MB"),
            ("Ratio", bench.AtMost(many / few, 1.2)),
            ("Bytes a generation, from 10,000 to 20,000", bench.AtMost(Math.Max(0, steady) / 10_000.0, 1)),
        ]);
    }

    /// <summary>Every byte that a run allocates. Nothing is freed on the way, so it is also what the run holds.</summary>
    public static long Allocated(Problem problem, SolveOptions options)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Optimizer.Solve(problem, options);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static long Allocated(int generations)
    {
        var (problem, options) = (Throughput.FromFile, Throughput.Options with { Generations = generations });
        Optimizer.Solve(problem, options);
        return Allocated(problem, options);
    }

    private static double PeakMegabytes(long evaluations) =>
        double.Parse(Probes.Run(null, "memory", $"{evaluations}"), CultureInfo.InvariantCulture) / 1e6;
}
