using Brink.Runs.Statistics;

namespace Brink.Runs.Tests.Statistics;

public sealed class EvenSpreadTests
{
    [Fact]
    public void A_crowd_gets_no_more_than_its_share_and_the_required_points_stay()
    {
        double[][] points =
            [.. Enumerable.Range(0, 100).Select(i => i / 1e4).Concat([1, 2, 3, 4]).Select(x => new[] { x, -1e300 * x, 7 })];

        Assert.Equal([5, 100, 101, 102, 103], EvenSpread.Of(points, 5, [5]));
    }

    [Fact]
    public void Equal_points_are_each_picked_once() =>
        Assert.Equal([0, 1, 3], EvenSpread.Of([[1], [1], [1], [1]], 3, [3, 3]));
}
