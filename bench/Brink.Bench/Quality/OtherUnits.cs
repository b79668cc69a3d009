using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>Whether the units of a problem matter to the default solver.</summary>
internal static class OtherUnits
{
    public static IEnumerable<Block> Measure(Bench bench)
    {
        var peers = Baseline.Load(Checkout.PathOf("bench", "peers.csv"));
        string[] Row(string suite, int percent)
        {
            ComparedProblem[] problems = [.. Suites.Load(suite).Select(plain =>
                plain with { ForSeed = seed => Rescaled.Of(plain.Problem, plain.Target, seed) })];
            var result = Suites.Compare(problems, [new("auto", new())], 5 * bench.Rounds, 100_000);
            return
            [
                suite,
                .. ((long[])[1_000, 10_000]).Select(mark => Figures.Percent(result.SolvedWithin("auto", mark), 1)),
                bench.PercentAtLeast(result.SolvedWithin("auto", 100_000), percent),
                bench.AtMost(peers.StandingOf(result, "auto").GeometricMean, 1.25),
            ];
        }

        yield return new Heading("Shifted, rescaled and reordered anew for each seed");
        yield return new Table(["Suite", .. Column.Numerics("Within 1,000", "10,000", "100,000", "Against the best peer")],
            [Row("cec2006", 93), Row("engineering", 85)]);
    }
}
