using Brink.Solvers;
using Brink.Solvers.Auto;

namespace Brink.Tests.Solvers.Auto;

/// <summary>The default solver on choices and distinct arrays.</summary>
public class LabelTests
{
    private static readonly int[] Seeds = [.. Enumerable.Range(1, 5)];

    private static Variable Choice => new("kind") { Choices = ["a", "b", "c", "d", "e", "f"], Start = 1 };

    // At the first label's optimum the best label looks worst of all, and the slopes there promise it nothing.
    [Theory]
    [InlineData(2, true)]
    [InlineData(5, true)]
    [InlineData(2, false)]
    [InlineData(5, false)]
    public void Every_label_gets_a_descent_from_the_neighbourhood_and_from_the_last_check(int best, bool isChecked)
    {
        var problem = Problem.Minimize(x => x[0] == best ? 1 + (50 * Square(x[1] - 9)) : 1 + x[0] + Square(x[1] - 1))
            .Variable(Choice).Variable("x", 0, 10);
        var solver = AutoSolver.Of(AutoParts.Local | (isChecked ? AutoParts.Check : AutoParts.Neighbours));

        Assert.All(Seeds, seed =>
        {
            var result = Optimizer.Solve(problem, new() { Solver = solver, Seed = seed, MaxEvals = isChecked ? null : 100 });

            Assert.Equal(1, result.Objective, 1e-6);
        });
    }

    [Fact]
    public void No_run_converges_before_every_label_has_met_its_verdict()
    {
        double[] prices = [1, 3, 0.6, 2, 1, 1.5];
        double[] needs = [3, 2.5, 4.5, 30, 4, 1];
        var problem = Problem.Minimize(x => prices[(int)x[0] - 1] * (Square(x[1]) + Square(x[2])))
            .Variable(Choice).Variable("x", 0, 5).Variable("y", 0, 5)
            .Require("holds", x => x[1] + x[2] >= needs[(int)x[0] - 1]);

        var result = Optimizer.Solve(problem, new() { Seed = 1 });

        Assert.Equal(Status.Converged, result.Status);
        Assert.Equal(0.75, result.Objective, 0.01);
    }

    // The stops lie on a circle in a scrambled order, so the shortest tour is the polygon.
    [Theory]
    [InlineData(null)]
    [InlineData(8)]
    public void A_tour_is_found_without_differences(int? batch)
    {
        const int Stops = 16;
        static double Leg(double from, double to) => 2 * Math.Abs(Math.Sin(Math.PI * 7 * (from - to) / Stops));
        var problem = Problem.Minimize(x => Enumerable.Range(0, Stops).Sum(i => Leg(x[i], x[(i + 1) % Stops])))
            .VariableArray(new("stop") { Min = 1, Max = Stops, Integer = true, Distinct = true }, Stops);
        var target = (2 * Stops * Math.Sin(Math.PI / Stops)) + 1e-9;

        Assert.All(Seeds, seed => Assert.Equal(Status.Target,
            Optimizer.Solve(problem, new() { Seed = seed, MaxEvals = 2_500, Target = target, Batch = batch }).Status));
    }

    [Fact]
    public void A_short_order_is_exhausted()
    {
        var problem = Problem.Minimize(x => Enumerable.Range(0, 4).Sum(i => (i + 1) * x[i]))
            .VariableArray(new("place") { Min = 1, Max = 4, Integer = true, Distinct = true }, 4);

        var result = Optimizer.Solve(problem, new() { Seed = 1 });

        Assert.Equal((Status.Exhausted, 24, 20), (result.Status, result.Evaluations, result.Objective));
    }

    private static double Square(double x) => x * x;
}
