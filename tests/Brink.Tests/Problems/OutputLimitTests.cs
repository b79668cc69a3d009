namespace Brink.Tests.Problems;

public class OutputLimitTests
{
    // The outputs are the squares of x, and their sum is the objective.
    private static Problem Squares(bool maximizes) => (maximizes ? Problem.Maximize("total") : Problem.Minimize("total"))
        .VariableArray(new("x") { Min = 0, Max = 9 }, 2)
        .Model(["total", new("square", 2)], (x, outputs) =>
        {
            outputs["square[1]"] = x[0] * x[0];
            outputs["square[2]"] = x[1] * x[1];
            outputs["total"] = x.Sum(value => value * value);
        });

    [Theory]
    [InlineData(false, 2 * 4)]
    [InlineData(true, 2 * 25)]
    public void A_range_holds_each_element_from_both_sides(bool maximizes, double best) =>
        Assert.Equal(best, Solve(Squares(maximizes).OutputBetween("square", 4, 25)), 1e-6);

    [Theory]
    [InlineData(false, 2 * 8.5)]
    [InlineData(true, 2 * 9.5)]
    public void An_equality_holds_each_element_within_its_tolerance(bool maximizes, double best) =>
        Assert.Equal(best, Solve(Squares(maximizes).OutputEqualTo("square", 9, tolerance: 0.5)), 1e-6);

    [Fact]
    public void The_problems_tolerance_serves_only_equalities_without_their_own()
    {
        var problem = Squares(maximizes: false);

        Assert.Equal(2 * 7, Solve(problem.OutputEqualTo("square", 9).WithEqualityTolerance(2)), 1e-6);
        Assert.Equal(2 * 7, Solve(problem.WithEqualityTolerance(2).OutputEqualTo("square", 9)), 1e-6);
        Assert.Equal(2 * 8, Solve(problem.WithEqualityTolerance(2).OutputEqualTo("square", 9, tolerance: 1)), 1e-6);
    }

    [Fact]
    public void Limits_that_mean_nothing_are_refused()
    {
        var problem = Squares(maximizes: false);

        Assert.Contains("'square'", Assert.Throws<InvalidInputException>(() => problem.OutputBetween("square", 2, 1)).Message);
        Assert.Contains(
            "'square'", Assert.Throws<InvalidInputException>(() => problem.OutputEqualTo("square", double.NaN)).Message);
        Assert.Contains("tolerance", Assert.Throws<InvalidInputException>(() => problem.WithEqualityTolerance(-1)).Message);
    }

    private static double Solve(Problem problem)
    {
        var result = Optimizer.Solve(problem, new() { Seed = 1 });
        Assert.True(result.Feasible);
        return result.Objective;
    }
}
