using Brink.Cli.Paper;
using Brink.Runs.Statistics;

namespace Brink.Cli.Tests.Paper;

public sealed class ReproductionTests
{
    [Fact]
    public void Figure_1_shows_the_shape_that_the_parent_stands_for()
    {
        var biased = MutationSamples.Draw(Mutation.Biased, dimensions: 2, [2, 0.5f, 0.8f, -0.8f], 3_000, seed: 1);
        var turned = MutationSamples.Draw(Mutation.Correlated, dimensions: 2, [2, 0.1f, MathF.PI / 4], 1_000, seed: 1);

        var (first, second) = (Sample.Of([.. biased.Select(step => step[0])]), Sample.Of([.. biased.Select(step => step[1])]));
        Assert.All([first.Mean / 1.6, second.Mean / -0.4, first.Deviation / 2, second.Deviation / 0.5],
            ratio => Assert.Equal(1, ratio, 0.08));
        Assert.InRange(Sample.Of([.. turned.Select(step => step[0] - step[1])]).Deviation, 0.1, 0.25);
    }

    [Fact]
    public void Figure_5_follows_each_run_to_its_final_objective()
    {
        var g04 = Reproduction.Run(seed: 1, seeds: 1, workers: 1, progress: null, CancellationToken.None).Cases[2];

        Assert.All([g04.Plain, g04.Biased], strategy =>
        {
            var course = strategy.Courses.Single();
            Assert.Equal((200, strategy.Series.Best), (course.Length, course[^1]));
            Assert.Equal(course.OrderDescending(), course);
        });
    }
}
