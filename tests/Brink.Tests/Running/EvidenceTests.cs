using Brink.Judging;
using Brink.Problems;

namespace Brink.Tests.Running;

public sealed class EvidenceTests
{
    private static readonly ProblemLayout Line = Problem.Minimize(x => x[0]).Variable("x", 0, 1e9).Layout;

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(300)]
    public void A_sample_keeps_the_same_points_in_any_batches_and_its_weights_add_up(int size)
    {
        var sample = new PointSample(Line, mostPoints: 16, mostNumbers: 1000);
        Offer(sample, 0, 100, size);
        var early = sample.Snapshot();
        Offer(sample, 100, 1000, size);

        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8, 24, 40, 56, 72, 88], early.ToArray().Select(point => point.Variables[0]));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8, 136, 264, 392, 520, 648, 776, 904],
            sample.ToArray().Select(p => p.Variables[0]));
        Assert.All(sample.ToArray(), point => Assert.Equal(point.Variables[0], point.Place));
        Assert.Equal((100, 1000), (early.ToArray().Sum(point => point.Weight), sample.ToArray().Sum(point => point.Weight)));
    }

    [Fact]
    public void Pruned_patterns_still_cover_every_point()
    {
        const int Count = 16;
        var problem = Enumerable.Range(0, Count).Aggregate(Problem.Minimize(x => 0).Variable("x", 0, 1),
            (so, c) => so.AtMost($"c{c}", x => 0, 0));
        var breaches = new Breaches(problem.Layout);
        var batch = new Batch(problem.Layout, 1) { Count = 1 };
        var random = new Random(1);
        int[] sets = [.. Enumerable.Range(0, 10_000).Select(_ => random.Next(1, 1 << Count))];
        foreach (var set in sets)
        {
            batch.Write(batch.Rows, 0, [.. Enumerable.Range(0, Count).Select(c => ((set >> c) & 1) - 0.5)]);
            breaches.Take(batch, 0);
        }

        Assert.InRange(breaches.Patterns.Count, 1, 2048);
        Assert.All(sets, set => Assert.Contains(breaches.Patterns, pattern => (pattern.Broken & ~(ulong)set) == 0));
    }

    private static void Offer(PointSample sample, int from, int to, int size)
    {
        var batch = new Batch(Line, 2 * size);
        foreach (var chunk in Enumerable.Range(from, to - from).Chunk(size))
        {
            batch.Count = 2 * chunk.Length;
            for (var lane = 0; lane < batch.Count; lane++)
            {
                batch.Values[lane] = chunk[lane / 2];
                batch.Fates[lane] = lane % 2 == 0 ? Fate.Rejected : Fate.Evaluated;
            }

            sample.Offer(batch, Fate.Evaluated, chunk.Length);
        }
    }
}
