namespace Brink.Tests;

public class EvaluateTests
{
    // The point 10 lies on the upper bound and on the edge of "high", and 2% above the edge of "low".
    private static readonly Problem Edge = Problem.Minimize(p => p["r"])
        .Variable(new("r") { Min = 1, Max = 10, Series = ESeries.E12 })
        .AtMost("high", p => p["r"], 10).AtLeast("low", p => p["r"], 9.8);

    private static readonly EvaluateOptions FivePercent =
        new() { Scatter = [Scatter.Percent("r", 5)], Repeat = 20_000, Seed = 1 };

    [Fact]
    public void One_evaluation_gives_values_and_margins()
    {
        var point = Edge.Evaluate([8.2]);

        Assert.Equal((false, 8.2, 1), (point.Feasible, point.Objective, point.Repeats));
        Assert.Equal([1.8, -1.6], point.Constraints.Select(constraint => Math.Round(constraint.Margin.Mean, 9)));
        Assert.Equal([true, false], point.Constraints.Select(constraint => constraint.Satisfied));
        Assert.True(Edge.Evaluate([10]).Feasible);
    }

    [Fact]
    public void Scatter_is_uniform_and_keeps_neither_to_the_series_nor_to_the_bounds()
    {
        var point = Edge.Evaluate([10], FivePercent);

        Assert.Equal(0.2, point.PassRate, 0.01);
        Assert.Equal(0.5, point.Constraints[0].Broken / 20_000.0, 0.01);
        Assert.Equal(0.3, point.Constraints[1].Broken / 20_000.0, 0.01);
        Assert.Equal(0.5 / Math.Sqrt(3), point.Objectives[0].Deviation, 0.005);
        Assert.InRange(point.Objectives[0].Min, 9.5, 9.501);
        Assert.InRange(point.Objectives[0].Max, 10.499, 10.5);
        Assert.Equal(10, point.Variables["r"]);
        Assert.Empty(point.Warnings);
    }

    [Fact]
    public void A_whole_number_stays_whole()
    {
        var problem = Problem.Minimize(p => p["n"]).Variable(new("n") { Min = 1, Max = 99, Integer = true })
            .Variable(new("on") { Binary = true }).Require("one_more", p => p["n"] == 51);

        var point = problem.Evaluate([50, 1], FivePercent with { Scatter = [Scatter.Percent("n", 5)] });

        Assert.Equal((48, 52), (point.Objectives[0].Min, point.Objectives[0].Max));
        Assert.Equal(0.2, point.PassRate, 0.01);
        Assert.Contains("not scatter it", problem.Evaluate([50, 1], new() { Scatter = [Scatter.Percent("n", 1)] }).Warnings[0]);
        Assert.Throws<InvalidInputException>(() => problem.Evaluate([50, 1], new() { Scatter = [Scatter.Amount("on", 1)] }));
    }

    [Fact]
    public void The_interval_covers_the_true_rate_19_times_in_20()
    {
        var covered = Enumerable.Range(1, 600).Count(seed =>
            Edge.Evaluate([10], FivePercent with { Repeat = 60, Seed = seed }).PassRateInterval is { Low: < 0.2, High: > 0.2 });

        Assert.InRange(covered, 555, 588);
    }

    [Fact]
    public void No_failure_in_100_bounds_the_rate_as_Wilson_does()
    {
        var interval = Edge.Evaluate([10], new() { Repeat = 100 }).PassRateInterval;

        Assert.Equal(0.96301, interval.Low, 1e-5);
        Assert.Equal(1, interval.High);
    }

    [Fact]
    public void Results_depend_on_the_seed_but_not_on_the_workers_or_the_kind_of_model()
    {
        var plain = Problem.Minimize("y").Variable("r", 0, 1);
        static double Noisy(double r, int seed) => r + new Random(seed).NextDouble();
        var blocking = plain.Model([new("y")], (p, outputs) => outputs["y"] = Noisy(p[0], p.Seed));
        var awaited = plain.AsyncModel([new("y")], async (p, outputs, _) =>
        {
            await Task.Yield();
            outputs["y"] = Noisy(p[0], p.Seed);
        });
        var options = FivePercent with { Repeat = 1500 };
        var expected = blocking.Evaluate([1], options);

        Assert.Equal(1.5, expected.Variables["y"], 0.03);
        Assert.Equal(expected.Objective, blocking.Evaluate([1], options with { Workers = 4 }).Objective);
        Assert.Equal(expected.Objective, awaited.Evaluate([1], options with { Workers = 3 }).Objective);
        Assert.NotEqual(expected.Objective, blocking.Evaluate([1], options with { Seed = 2 }).Objective);
    }

    [Theory]
    [InlineData(0.8, true)]
    [InlineData(1.2, false)]
    public void Under_noise_alone_a_limit_need_only_hold_in_the_mean(double mean, bool isFeasible)
    {
        var problem = Problem.Minimize("y").Variable("x", 0, 2).AtMost("low", p => p["y"], 1)
            .Model([new("y")], (p, outputs) => outputs["y"] = p[0] + new Random(p.Seed).NextDouble() - 0.5);
        var options = new EvaluateOptions { Repeat = 200, Seed = 1 };

        Assert.Equal(isFeasible, problem.Evaluate([mean], options).Feasible);
        Assert.Equal(1.5 - mean, problem.Evaluate([mean], options).PassRate, 0.1);
        Assert.False(problem.Evaluate([mean], options with { Scatter = [Scatter.Amount("x", 0.01)] }).Feasible);
    }

    [Fact]
    public void An_elements_tolerance_replaces_its_arrays_and_all_points_get_the_same_draws()
    {
        var problem = Problem.TradeOff(Objective.Minimize("a", p => p[0]), Objective.Maximize("b", p => p[1]))
            .VariableArray(new("x"), 2);

        var points = problem.EvaluateAll(
            [[0, 5], [100, 5]], new() { Seed = 1, Scatter = [Scatter.Amount("x[2]", 0), Scatter.Amount("x", 1)] });

        Assert.Equal((100, 5, 0), (points[0].Repeats, points[0].Objectives[1].Mean, points[0].Objectives[1].Deviation));
        Assert.InRange(points[0].Objectives[0].Max, 0.9, 1);
        Assert.Equal(points[0].Objective + 100, points[1].Objective, 1e-9);
    }

    [Fact]
    public void A_point_beyond_an_objectives_worst_is_feasible_with_a_warning()
    {
        var problem = Problem.TradeOff(Objective.Minimize("a", p => p[0], worst: 9), Objective.Maximize("b", p => p[0], worst: 3))
            .Variable("x", 0, 10);

        var points = problem.EvaluateAll([[2], [3], [10]]);

        Assert.All(points, point => Assert.True(point.Feasible));
        Assert.Equal(["'b'", "", "'a'"], points.Select(point => string.Concat(point.Warnings.Select(text => text[..3]))));
    }

    [Fact]
    public void Rejected_and_failed_repeats_do_not_pass_and_the_model_never_sees_a_forbidden_point()
    {
        List<double> seen = [];
        var problem = Problem.Minimize("y").Variable("r", 0, 20).AtMost("safe", p => p["r"], 10.25, hard: true)
            .Model([new("y")], (p, outputs) =>
            {
                seen.Add(p[0]);
                outputs["y"] = p[0] < 9.75 ? double.NaN : p[0];
            });

        var point = problem.Evaluate([10], FivePercent with { Repeat = 4000 });

        Assert.Equal((4000, 4000), (seen.Count + point.Rejected, point.Passed + point.Failed + point.Rejected));
        Assert.Equal(point.Rejected, point.Constraints[0].Broken);
        Assert.InRange(seen.Max(), 10.2, 10.25);
        Assert.Equal(0.5, point.PassRate, 0.03);
        Assert.Equal(10, point.Objective, 0.02);
        Assert.Contains("'y'", point.FirstFailure);
    }

    [Theory]
    [InlineData(9.9, "the nearest is 10")]
    [InlineData(12, "outside its bounds")]
    public void A_value_that_the_variable_cannot_take_is_evaluated_but_not_feasible(double value, string warning)
    {
        var point = Edge.Evaluate([value]);

        Assert.Equal((value, false), (point.Objective, point.Feasible));
        Assert.Contains(warning, Assert.Single(point.Warnings));
    }

    [Fact]
    public void Bad_input_is_refused_and_a_models_exception_is_passed_on()
    {
        var problem = Problem.Minimize("y").ChoiceVariable("metal", ["a", "b"]).Variable("x", 0, 1)
            .Model([new("y")], (_, _) => throw new TimeoutException());
        string Refusal(double[] point, params Scatter[] scatter) =>
            Assert.Throws<InvalidInputException>(() => problem.Evaluate(point, new() { Scatter = scatter })).Message;

        Assert.Contains("has 1 values", Refusal([1]));
        Assert.Contains("one of its labels", Refusal([3, 0]));
        Assert.Contains("not a finite number", Refusal([1, double.NaN]));
        Assert.Contains("is a choice", Refusal([1, 0], Scatter.Amount("metal", 1)));
        Assert.Contains("is an output", Refusal([1, 0], Scatter.Amount("y", 1)));
        Assert.Contains("twice", Refusal([1, 0], Scatter.Amount("x", 1), Scatter.Percent("x", 1)));
        Assert.Throws<TimeoutException>(() => problem.Evaluate([1, 0]));
        Assert.Throws<TimeoutException>(() => problem.Evaluate([1, 0], new() { Workers = 2 }));
        Assert.Throws<OperationCanceledException>(() => problem.Evaluate([1, 0], null, new(canceled: true)));
    }
}
