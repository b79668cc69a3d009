namespace Brink.Tests.Solvers.Auto;

/// <summary>Limits whose violation has no slope a little beyond them, where the objective pulls that way.</summary>
public class FlatViolationTests
{
    private static readonly int[] Seeds = [.. Enumerable.Range(1, 5)];

    [Theory]
    [InlineData("clipped")]
    [InlineData("narrow")]
    [InlineData("saturating")]
    public void A_descent_goes_back_to_where_the_limit_has_a_slope(string response)
    {
        double Excess(double x) => response switch
        {
            "clipped" => Math.Clamp(x - 0.6, -0.09, 0.01),
            "narrow" => Math.Clamp(x - 0.6, -0.004, 0.004),
            _ => Math.Tanh(60 * (x - 0.6)),
        };

        // The optimum is −11, at (0.6, 1, 0, 0.5, 0).
        var problem = Problem.Minimize(x => -(1 + (2 * x[0])) * (1 + x[1]) * (2 - x[2]) * (1 + x[3] - (x[3] * x[3])) / (1 + x[4]))
            .AtMost("response", x => Excess(x[0]), 0)
            .AtMost("stress", x => (1 + x[2]) * (1.5 - x[0]) * (1 + (0.2 * x[1])), 1.3);

        AssertSolved(StartingAt(problem, [0.3, 0.4, 0.8, 0.9, 0.6], min: 0, max: 1), target: -10.989);
    }

    [Fact]
    public void It_then_keeps_off_the_plateau_beyond_a_curved_limit()
    {
        var problem = Problem.Minimize(x => -(x[0] + (2 * x[1]) + (2 * x[2]) + (4 * x[3])))
            .AtMost("ball", x => Math.Min(x.Sum(each => each * each), 1.05), 1);

        AssertSolved(StartingAt(problem, [0.1, -0.2, 0.3, 0.1], min: -3, max: 3), target: -4.995);
    }

    private static Problem StartingAt(Problem problem, double[] start, double min, double max) => start.Index()
        .Aggregate(problem, (grown, x) => grown.Variable($"x{x.Index}", min, max, x.Item));

    private static void AssertSolved(Problem problem, double target) => Assert.All(Seeds, seed =>
        Assert.Equal(Status.Target, Optimizer.Solve(problem, new() { Seed = seed, Target = target, MaxEvals = 100 }).Status));
}
