using Brink.Numerics;
using Brink.Solvers.Fronts;

namespace Brink.Tests.Solvers;

public class AttainmentSurfaceTests
{
    private static FrontScale Unit(int objectives) =>
        new(new double[objectives], [.. Enumerable.Repeat(1.0, objectives)], [.. Enumerable.Repeat(1.2, objectives)]);

    private static AttainmentSurface Of(params double[][] points)
    {
        var surface = new AttainmentSurface(points[0].Length);
        Array.ForEach(points, costs => surface.Add(costs, new([], [0, .. costs], default)));
        return surface;
    }

    [Theory]
    [InlineData(0.25, 0.75, 0.0625)]
    [InlineData(0.6, 0.1, 0.16)]
    [InlineData(0.5, 0.5, 0)]
    [InlineData(0.7, 0.6, 0)]
    public void In_one_gap_the_gain_is_the_added_area(double first, double second, double area) =>
        Assert.Equal(area, Of([0, 1], [0.5, 0.5], [1, 0]).Gain([first, second], Unit(2)), 1e-8);

    [Fact]
    public void A_point_removes_those_that_it_dominates() => Assert.Equal(
        [0, 0.4, 1], Of([0, 1], [0.5, 0.5], [0.6, 0.45], [1, 0], [0.4, 0.4]).Costs.Select(costs => costs[0]).Order());

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void No_point_is_below_a_gap_and_its_neighbours_bound_it(int objectives)
    {
        var random = new RandomSource(1);
        var surface = Of([.. Enumerable.Range(0, 37).Select(_ => new double[objectives].Select(_ => random.Uniform()).ToArray())
            .Select(point => point.Select(x => x / point.Sum()).ToArray())]);
        for (var draw = 0; draw < 100; draw++)
        {
            var gap = surface.DrawGap(Unit(objectives), random);

            Assert.DoesNotContain(surface.Costs, costs => costs.Zip(gap.Corner).All(pair => pair.First < pair.Second));
            Assert.Equal(gap.Bounds.Select((bound, k) => bound?.Values[k + 1] ?? 1.2), gap.Corner);
        }
    }
}
