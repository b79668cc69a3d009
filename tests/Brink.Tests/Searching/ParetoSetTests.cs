using Brink.Searching;

namespace Brink.Tests.Searching;

public class ParetoSetTests
{
    private static ParetoSet<int> Filled(double[][] points, int limit)
    {
        var set = new ParetoSet<int>(points[0].Length, limit);
        foreach (var (index, costs) in points.Index().Where(point => set.Admits(point.Item)))
        {
            set.Add(costs, index);
        }

        return set;
    }

    // Near the unit sphere. Few digits give ties and repeats.
    private static double[][] Shell(int objectives, int count, double thickness, int digits)
    {
        var random = new Random(objectives);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            var direction = Enumerable.Range(0, objectives).Select(_ => random.NextDouble()).ToArray();
            var factor = (1 + (thickness * random.NextDouble())) / Math.Sqrt(direction.Sum(x => x * x));
            return Array.ConvertAll(direction, x => Math.Round(x * factor, digits));
        })];
    }

    private static bool Covers(double[] one, double[] other) => one.Zip(other).All(pair => pair.First <= pair.Second);

    [Theory]
    [InlineData(2, 2)]
    [InlineData(2, 12)]
    [InlineData(3, 1)]
    [InlineData(5, 1)]
    [InlineData(8, 12)]
    public void Below_its_limit_it_has_every_undominated_point_and_the_first_of_equals(int objectives, int digits)
    {
        var points = Shell(objectives, 800, thickness: 0.05, digits);
        var expected = Enumerable.Range(0, points.Length).Where(k => !points.Index().Any(other =>
            Covers(other.Item, points[k]) && (other.Index < k || !Covers(points[k], other.Item))));

        Assert.Equal(expected, Filled(points, limit: 1_000).ToList().Select(pair => pair.Item).Order());
    }

    [Theory]
    [InlineData(2, 0.03)]
    [InlineData(3, 0.2)]
    [InlineData(5, 0.5)]
    public void Past_its_limit_it_keeps_the_ends_an_even_cover_and_no_dominated_point(int objectives, double reach)
    {
        var points = Shell(objectives, 4_000, thickness: 0.002, digits: 12);
        var set = Filled(points, limit: 200);
        var kept = set.ToList().ConvertAll(pair => pair.Costs);

        Assert.True(set.IsThinned);
        Assert.InRange(kept.Count, 50, 200);
        Assert.Equal(kept.Count, set.Count);
        Assert.All(Enumerable.Range(0, objectives), k => Assert.Equal(points.Min(p => p[k]), kept.Min(p => p[k])));
        Assert.DoesNotContain(kept, one => points.Any(other => other != one && Covers(other, one)));
        Assert.All(points, point => Assert.Contains(kept, one => Covers(one, [.. point.Select(x => x + reach)])));
    }
}
