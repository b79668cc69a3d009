using Brink.Runs.Statistics;

namespace Brink.Runs.Tests.Statistics;

public sealed class HypervolumeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void Points_on_a_grid_with_ties_dominate_as_many_cells_as_counting_finds(int dimensions)
    {
        const int Side = 4;
        var random = new Random(dimensions);
        for (var trial = 0; trial < 40; trial++)
        {
            double[][] points = [.. Enumerable.Range(0, trial).Select(_ => Draw(dimensions, () => random.Next(Side + 2)))];
            var cells = Enumerable.Range(0, 1 << (2 * dimensions))
                .Count(cell => points.Any(point => point.Index().All(at => at.Item <= (cell >> (2 * at.Index)) % Side)));

            Assert.Equal(cells, Hypervolume.Of(points, Draw(dimensions, () => Side)));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    public void A_front_has_the_volume_that_inclusion_and_exclusion_give(int dimensions)
    {
        var points = Sphere(12, dimensions);
        var expected = Enumerable.Range(1, (1 << points.Length) - 1).Sum(subset => Enumerable.Range(0, dimensions).Aggregate(
            int.PopCount(subset) % 2 == 1 ? 1.0 : -1.0,
            (product, k) => product * (1.1 - points.Where((_, i) => (subset >> i) % 2 == 1).Max(point => point[k]))));

        Assert.Equal(expected, Hypervolume.Of(points, Draw(dimensions, () => 1.1)), 1e-11);
    }

    [Theory]
    [InlineData(2, 1e-3)]
    [InlineData(3, 1e-2)]
    public void Ten_thousand_points_on_a_sphere_nearly_fill_what_lies_outside_it(int dimensions, double tolerance)
    {
        var outside = 1 - (Math.PI / (2 * dimensions));

        Assert.InRange(Hypervolume.Of(Sphere(10_000, dimensions), Draw(dimensions, () => 1)), outside - tolerance, outside);
    }

    [Theory]
    [InlineData(4, 300)]
    [InlineData(5, 200)]
    [InlineData(8, 40)]
    public void Past_the_limit_of_work_the_estimate_is_near_and_repeats(int dimensions, int count)
    {
        var points = Sphere(count, dimensions);
        var reference = Draw(dimensions, () => 1.1);
        var exact = Hypervolume.Of(points, reference);
        var estimate = Hypervolume.Of(points, reference, mostComparisons: 100);

        Assert.NotEqual(exact, estimate);
        Assert.InRange(estimate / exact, 0.99, 1.01);
        Assert.Equal(estimate, Hypervolume.Of(points.Reverse(), reference, mostComparisons: 100), 1e-12);
    }

    [Fact]
    public void A_share_scales_minimised_and_maximised_objectives_alike()
    {
        var scale = new HypervolumeScale(Ideal: [10, 500], Nadir: [20, 100], Best: 0.72);

        Assert.Equal(0.5, scale.ShareOf([[15, 300], [30, 500], [double.NaN, 500]]), 1e-12);
        Assert.Equal(0, scale.ShareOf([]));
    }

    private static double[] Draw(int dimensions, Func<double> value) => [.. Enumerable.Range(0, dimensions).Select(_ => value())];

    private static double[][] Sphere(int count, int dimensions)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => Draw(dimensions, random.NextDouble))
            .Select(point => Array.ConvertAll(point, value => value / Math.Sqrt(point.Sum(each => each * each))))];
    }
}
