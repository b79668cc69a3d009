using Brink.Numerics;
using static Brink.Tests.Solvers.Noisy.NoisyBowl;

namespace Brink.Tests.Solvers.Noisy;

public class ConfirmationTests
{
    private static readonly SolveOptions Noisy = new() { Noisy = true, MaxEvals = 400 };

    private static Problem OnePoint => Problem.Maximize(Draw).Variable("x", 2, 2).Variable("y", 2, 2);

    private static Result StoppedAt(int evaluations, SolveOptions options)
    {
        var run = Optimizer.Start(Limited, options with { Seed = 1 });
        while (run.Result.Evaluations < evaluations)
        {
            Assert.All(run.Ask(), run.Tell);
        }

        return run.Stop();
    }

    [Fact]
    public void An_interval_is_students_for_symmetric_draws()
    {
        var moments = default(Moments);
        Array.ForEach([1, 2, double.NaN, 3, 4, 5], draw => moments.Add(draw));
        var (low, high) = moments.Interval(Moments.Quantile(moments.Count));

        Assert.Equal(1.036757, low, 1e-6);
        Assert.Equal(4.963243, high, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_limit_that_the_mean_just_breaks_is_seldom_confirmed(bool hasLongTail)
    {
        double Error(RandomSource random) => hasLongTail ? -Math.Log(1 - random.Uniform()) - 1 : random.Normal();
        var results = Solve(OnePoint.AtMost("g", x => Error(Errors(x, 1)), -1e-9), 600, Noisy with { MaxEvals = 40 });

        Assert.InRange(results.Count(result => result.Feasible), 1, 30);
        Assert.All(results, result => Assert.Equal(result.Feasible, result.Constraints[0].MarginInterval.Value.Low >= 0));
    }

    [Fact]
    public void A_maximised_objectives_interval_has_its_sign()
    {
        var result = Solve(OnePoint, 1, Noisy)[0];
        var (low, high) = result.Noise.ObjectiveInterval;

        Assert.InRange(result.Objective, low, high);
        Assert.Equal(2 * 1.97 * CostNoise / 20, high - low, 0.01);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.01, true)]
    [InlineData(0.08, false)]
    public void A_random_verdict_has_a_rate(double falseRate, bool holds)
    {
        var result = Solve(OnePoint.Require("ok", x => Errors(x, 1).Uniform() >= falseRate), 1, Noisy)[0];

        Assert.Equal((holds, holds), (result.Feasible, result.Constraints[0].Satisfied));
        Assert.Equal(1 - falseRate, result.Constraints[0].PassRate.Value, 0.04);
        Assert.Equal(falseRate == 0, result.Warnings is []);
    }

    [Fact]
    public void A_few_passes_in_a_row_show_only_a_low_rate() => Assert.Contains("a rate over 86%",
        Assert.Single(Solve(OnePoint.Require("ok", _ => true), 1, Noisy with { MaxEvals = 21 })[0].Warnings));

    [Fact]
    public void A_point_at_which_the_model_mostly_fails_is_not_feasible()
    {
        var result = Solve(OnePoint.AtMost("g", x => Errors(x, 1).Uniform() < 0.7 ? double.NaN : 0, 1), 1, Noisy)[0];

        Assert.False(result.Feasible);
        Assert.Contains("too often", Assert.Single(result.Warnings));
    }

    [Fact]
    public void An_equality_is_confirmed_only_within_a_tolerance_that_the_noise_allows()
    {
        Result With(double tolerance) => Solve(OnePoint.EqualTo("h", x => Errors(x, 1).Normal(), 0, tolerance), 1, Noisy)[0];

        Assert.True(With(0.3).Feasible);
        Assert.False(With(0.05).Feasible);
        Assert.Contains("tolerance", Assert.Single(With(0.05).Warnings));
    }

    [Fact]
    public void A_run_that_is_stopped_early_says_how_little_it_knows()
    {
        var exploring = StoppedAt(10, Noisy);
        var descending = StoppedAt(100, Noisy);

        Assert.Equal((false, 0), (exploring.Feasible, exploring.Noise.Replicates));
        Assert.Contains("single draw", Assert.Single(exploring.Warnings));
        Assert.False(descending.Feasible);
        Assert.InRange(descending.Noise.Replicates, 1, 4);
        Assert.InRange(Cost(descending.Variables), 1.5, 3);
        Assert.Contains("most promising point", Assert.Single(descending.Warnings));
    }

    [Fact]
    public void A_run_without_a_limit_on_evaluations_keeps_its_last_confirmed_point()
    {
        var result = StoppedAt(600, new() { Noisy = true, MaxTime = TimeSpan.FromDays(1) });

        Assert.True(result.Feasible);
        Assert.InRange(result.Noise.Replicates, 50, 120);
    }

    [Fact]
    public void A_target_is_reached_by_a_confirmed_mean_and_not_by_a_lucky_draw()
    {
        var beyond = Solve(Limited, 1, Noisy with { Target = 1.9 })[0];
        var within = Solve(Limited, 1, Noisy with { Target = 3, MaxEvals = 5_000 })[0];

        Assert.Equal((Status.Budget, Status.Target), (beyond.Status, within.Status));
        Assert.True(within.Feasible);
        Assert.InRange(within.Noise.ObjectiveInterval.High, 2, 3);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(2_000)]
    public void A_user_who_forgets_the_flag_is_told_and_protected(int budget) =>
        Assert.All(Solve(Limited, 4, new() { MaxEvals = budget }), result =>
        {
            Assert.Equal(false, result.Repeatable);
            Assert.Contains("--noisy", result.Warnings[0]);
            Assert.InRange(result.Noise.Replicates, budget / 10, budget / 4);
            Assert.InRange(result["x"] + result["y"], 3, 4);
        });

    [Theory]
    [InlineData(0, 0, null)]
    [InlineData(1e-3, 2, true)]
    public void A_repeatable_model_pays_two_evaluations_at_most(double ripple, int repeats, bool? repeatable)
    {
        List<(double, double)> points = [];
        var problem = Problem.Minimize(x =>
        {
            points.Add((x[0], x[1]));
            return Cost(x) + (ripple * Math.Sin(1e11 * x.Sum()));
        }).Variable("x", 0, 5).Variable("y", 0, 5);

        var result = Solve(problem, 1, new() { MaxEvals = 1_500 })[0];

        Assert.Equal((repeats, repeatable, null), (points.Count - points.Distinct().Count(), result.Repeatable, result.Noise));
        Assert.Empty(result.Warnings);
    }
}
