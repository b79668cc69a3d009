using Brink.Numerics;
using static Brink.Tests.Solvers.Noisy.NoisyBowl;

namespace Brink.Tests.Solvers.Noisy;

public class NoisySearchTests
{
    private static readonly SolveOptions Noisy = new() { Noisy = true, MaxEvals = 400 };

    private static double Sum(Result result) => result["x"] + result["y"];

    private static void AssertSolves(Problem problem, double mostCost, double mostSum = 4, SolveOptions options = null)
    {
        var feasible = Solve(problem, 6, options ?? Noisy).Where(result => result.Feasible).ToArray();

        Assert.InRange(feasible.Length, 5, 6);
        Assert.All(feasible, result => Assert.InRange(Sum(result), 0, mostSum));
        Assert.InRange(feasible.Select(result => Cost(result.Variables)).Order().ElementAt(feasible.Length / 2), 0, mostCost);
    }

    [Fact]
    public void It_ends_just_inside_a_noisy_limit_and_reports_unbiased_means()
    {
        var results = Solve(Limited, 30, Noisy);
        var errors = results.Select(result => result.Objective - Cost(result.Variables)).ToArray();

        Assert.InRange(results.Count(result => result.Feasible), 27, 30);
        Assert.All(results, result => Assert.InRange(Sum(result), 3.6, 4));
        Assert.InRange(results.Count(result => result.Noise.ObjectiveInterval is var (low, high)
            && Cost(result.Variables) is var truth && low <= truth && truth <= high), 26, 30);
        Assert.InRange(errors.Average(), -0.02, 0.02);
        Assert.All(results, result => Assert.Equal((Status.Budget, 400), (result.Status, result.Evaluations)));
    }

    [Fact]
    public void The_margin_shrinks_as_the_budget_grows()
    {
        double Margin(long budget) => Solve(Limited, 3, Noisy with { MaxEvals = budget }).Average(result => 4 - Sum(result));

        Assert.InRange(Margin(4_000), 0, Margin(400) / 2);
    }

    [Fact]
    public void The_noise_may_be_skewed_and_differ_between_places() => AssertSolves(
        Free.AtMost("sum", x => x[0] + x[1] + (0.1 * x[0] * (-Math.Log(1 - Errors(x, 1).Uniform()) - 1)), 4), mostCost: 2.7);

    [Fact]
    public void Limits_without_noise_need_no_margin()
    {
        AssertSolves(Free.AtMost("sum", x => x[0] + x[1], 4), mostCost: 2.02);
        AssertSolves(Free.AtMost("sum", x => x[0] + x[1], 4, hard: true), mostCost: 2.02);
        AssertSolves(Free.EqualTo("product", x => x[0] * x[1], 4), mostCost: 2.05, mostSum: 4.3);
    }

    [Fact]
    public void It_keeps_back_from_a_verdict_and_from_failures()
    {
        AssertSolves(Free.Require("ok", x => x[0] + x[1] <= 4), mostCost: 2.6);
        AssertSolves(Free.Require("ok", x => x[0] + x[1] + (0.1 * Errors(x, 1).Normal()) <= 4), mostCost: 3.3, mostSum: 3.85,
            Noisy with { MaxEvals = 1_000 });
        AssertSolves(Problem.Minimize(x => x[0] + x[1] <= 4 ? Draw(x) : double.NaN).Variable("x", 0, 5).Variable("y", 0, 5), 2.6);
    }

    [Fact]
    public void A_verdict_that_is_random_over_a_wide_band_does_not_trap_it() => Assert.All(
        Solve(Free.Require("ok", x => x[0] + x[1] + (0.5 * Errors(x, 1).Normal()) <= 4), 8, Noisy with { MaxEvals = 1_000 }),
        result => Assert.InRange(Sum(result), 2, 3.3));

    [Fact]
    public void Crashes_that_happen_anywhere_bar_no_way_and_are_reported()
    {
        var problem = Limited.AtMost("crash", x => Errors(x, 2).Uniform() < 0.2 ? double.NaN : 0, 1);
        var result = Solve(problem, 1, Noisy)[0];

        AssertSolves(problem, mostCost: 2.5);
        Assert.InRange(result.Noise.FailedReplicates / (double)result.Noise.Replicates, 0.08, 0.35);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("The model failed in", StringComparison.Ordinal));
    }

    [Fact]
    public void It_finds_the_best_label_and_whole_number()
    {
        double[] surcharge = [0.4, 1, 0, 0.6];
        var problem = Problem.Minimize(x => Draw(x) + surcharge[(int)x[2] - 1])
            .Variable(new("x") { Min = 0, Max = 5, Integer = true }).Variable("y", 0, 5).ChoiceVariable("m", ["a", "b", "c", "d"])
            .AtMost("sum", x => x[0] + x[1] + (0.1 * Errors(x, 1).Normal()), 4.3);

        var results = Solve(problem, 5, Noisy with { MaxEvals = 800 });

        Assert.InRange(results.Count(result => result.Feasible && result["x"] == 2 && result.Variables.Choice("m") == "c"), 4, 5);
    }

    [Fact]
    public void A_step_that_a_steep_wall_makes_worse_is_taken_back()
    {
        static double Walls(Point x) => x.Sum(value => Math.Pow(value - 1, 6) + ((value - 1) * (value - 1)));
        var problem = Problem.Minimize(x => Walls(x) + Errors(x, 0).Normal()).VariableArray(new("x") { Min = -10, Max = 10 }, 5);

        Assert.All(Solve(problem, 4, Noisy), result => Assert.InRange(Walls(result.Variables), 0, 2));
    }

    [Fact]
    public void An_exact_cost_does_not_bar_the_steps_towards_a_noisy_limits_margin()
    {
        var problem = Problem.Minimize(x => x[0] * x[0]).Variable("speed", 0.3, 2)
            .AtMost("late", x => Math.Exp(6 * (0.5 - x[0])) * -Math.Log(1 - Errors(x, 1).Uniform()), 0.05);

        // The mean meets the limit from a speed of 1.
        var results = Solve(problem, 10, Noisy with { MaxEvals = 1000 });

        Assert.InRange(results.Count(result => result.Feasible && result["speed"] is > 1 and < 1.15), 8, 10);
    }

    [Fact]
    public void Workers_change_nothing_and_a_batch_does_no_harm()
    {
        var batched = Noisy with { Batch = 8 };

        Assert.Equal(Solve(Limited, 1, batched)[0].ToString(), Solve(Limited, 1, batched with { Workers = 4 })[0].ToString());
        AssertSolves(Limited, mostCost: 2.4, options: batched);
    }

    [Theory]
    [InlineData("bmo")]
    [InlineData("cma")]
    [InlineData("boundary")]
    [InlineData("random")]
    public void The_other_solvers_results_are_confirmed_too(string solver) =>
        AssertSolves(Limited, mostCost: 3.5, options: Noisy with { Solver = Solver.Parse(solver), MaxEvals = 1_500 });

    [Fact]
    public void Any_solver_ends_within_any_budget_on_any_kind_of_problem()
    {
        var random = new RandomSource(1);
        Problem[] problems =
        [
            Limited, Free.AtMost("never", x => 1 + Errors(x, 1).Uniform(), 0), Free.Require("never", _ => false),
            Free.AtMost("hard", x => x[0] + x[1], 0.5, hard: true), Free.HardEqualTo("sum", ["x", "y"], 4),
            Free.AtMost("crash", _ => double.NaN, 0), Free.AtMost("vast", x => x[0] > 2 ? double.PositiveInfinity : -1e200, 0),
            Problem.Maximize(Draw).Variable("x", 1, 1).Variable("y", 2, 2),
            Problem.Minimize(_ => 1).Variable("x", 0, 1), Problem.Maximize(Draw).VariableArray(new("x") { Start = 1 }, 2),
            Problem.Minimize(Draw).VariableArray(new("x") { Min = 0, Max = 1, Integer = true }, 2),
            Problem.Minimize(Draw).VariableArray(new("x") { Min = 1, Max = 4, Integer = true, Distinct = true }, 4),
        ];
        Assert.All(problems, problem => Assert.All(Solver.All, solver => Assert.All([4, 16, 80], most =>
        {
            var budget = 1 + random.Below(most);
            var batch = random.Below(2) == 0 ? (int?)null : 1 + random.Below(12);
            var result = Solve(problem, 1, Noisy with { Solver = solver, MaxEvals = budget, Batch = batch })[0];

            Assert.InRange(result.Evaluations, 0, budget);
            Assert.Contains(result.Status, (Status[])[Status.Budget, Status.Stalled, Status.Diverging]);
            Assert.False(result.Feasible && result.Constraints.Any(constraint => constraint.Name is "never" or "crash"));
        })));
    }
}
