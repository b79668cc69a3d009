namespace Brink.Bench.Tests;

public sealed class RefereeTests
{
    private static readonly Problem Mixed = ProblemFile.Parse("""
        maximize = "x + k"
        [variables]
        x = { min = 10, max = 20 }
        k = { min = 1, max = 4, integer = true }
        [constraints]
        cap = "x <= 18"
        tie = { rule = "k == 3", tolerance = 0.5 }
        """).Problem;

    [Fact]
    public void A_peer_sees_a_cost_and_limits_in_the_unit_cube()
    {
        var referee = new TargetReferee(Mixed, target: 20, budget: 10);

        Assert.Equal([-16, -3, -2.5, 1.5], At(referee, 0.5, 0.24));
        Assert.Equal([-17, -3, -1.5, 0.5], At(referee, 0.5, 0.25));
        Assert.Equal([-24, 2, 0.5, -1.5], At(referee, 1.5, 1));
    }

    [Fact]
    public void A_run_is_solved_by_a_feasible_point_only_and_a_repeated_point_is_free()
    {
        var referee = new TargetReferee(Mixed, target: 20, budget: 10);
        At(referee, 0.9, 0.6);
        At(referee, 0.9, 0.7);
        At(referee, 0.75, 0.9);
        Assert.False(referee.IsOver);

        At(referee, 0.75, 0.6);

        Assert.True(referee.IsOver);
        Assert.Equal(Outcome.OfTarget(variables: 2, evaluations: 3, isSolved: true), referee.Outcome);
    }

    [Theory]
    [InlineData(0.1, 2)]
    [InlineData(0, 20)]
    public void A_run_ends_with_its_budget_or_after_ten_times_as_many_calls(double step, int expectedCalls)
    {
        var referee = new TargetReferee(Mixed, target: 20, budget: 2);
        var calls = 0;
        while (!referee.IsOver)
        {
            At(referee, step * calls++, 0);
        }

        Assert.Equal((expectedCalls, 0), (calls, referee.Outcome[Outcome.Solved]));
    }

    [Theory]
    [InlineData("g05")]
    [InlineData("rc18")]
    [InlineData("rough:g04")]
    [InlineData("passfail:g09")]
    public void The_point_that_solves_a_problem_for_Brink_has_the_same_cost_for_a_peer(string name)
    {
        var problem = Suites.Load(name).Single();
        var instance = problem.InstanceFor(1);
        var result = Optimizer.Solve(instance.Problem, new() { Seed = 1, Target = instance.Target });
        var referee = Contests.Cec2006.RefereeOf(new(problem, Seed: 1, Budget: 10));
        var space = referee.Layout.Space;
        double[] unit = [.. space.Dimensions.Select((d, i) => Referee.UnitOf(d, space.Axes[i].Nearest(result.Variables[i])))];

        var values = At(referee, unit);

        // The unit cube may change the last bit of a point, and so its ripple.
        Assert.Equal(1, values[0] / result.Objective, name.StartsWith("rough", StringComparison.Ordinal) ? 1e-4 : 1e-12);
    }

    private static double[] At(Referee referee, params double[] unit)
    {
        var values = new double[referee.Costs + referee.Limits];
        referee.Evaluate(unit, values);
        return values;
    }
}
