using Brink.Numerics;
using Brink.Solvers;
using Brink.Solvers.Auto;

namespace Brink.Tests.Solvers.Auto;

public class AutoSolverTests
{
    private static readonly int[] Seeds = [.. Enumerable.Range(1, 10)];

    // The optimum is (0.6, 0.8), where the cost is 16.
    private static Problem Disc => Problem.Minimize(x => Square(x[0] - 3) + Square(x[1] - 4))
        .Variable("x", -5, 5).Variable("y", -5, 5).AtMost("disc", x => Square(x[0]) + Square(x[1]), 1);

    [Fact]
    public void It_stops_by_itself_on_the_feasible_side_of_the_edge() => Assert.All(Seeds, seed =>
    {
        var result = Optimizer.Solve(Disc, new() { Seed = seed });

        Assert.Equal((Status.Converged, true, true), (result.Status, result.Feasible, result.Constraints[0].Active));
        Assert.Equal(16, result.Objective, 1e-8);
        Assert.InRange(result.Evaluations, 1, 2_000);
    });

    [Fact]
    public void It_uses_the_whole_tolerance_of_an_equality()
    {
        var problem = Problem.Minimize(x => x[0] + x[1]).Variable("x", 0, 9).Variable("y", 0, 9)
            .EqualTo("area", x => x[0] * x[1], 4, tolerance: 0.39);

        Assert.Equal(3.8, Optimizer.Solve(problem, new() { Seed = 1 }).Objective, 1e-7);
    }

    [Fact]
    public void Shadow_prices_are_the_gains_from_moving_each_limit()
    {
        static Result Solve(double wall, double floor, double total) => Optimizer.Solve(
            Problem.Maximize(x => -1e3 * (Square(x[0] - 3) + Square(x[1] - 4) + (2 * Square(x[2])) + Square(x[3])))
                .VariableArray(new("x") { Min = -20, Max = 20 }, 4)
                .AtMost("wall", x => 50 * x[0], wall).AtLeast("floor", x => x[1] * x[1] * x[1], floor)
                .EqualTo("total", x => x[2] + x[3], total).AtMost("slack", x => x[3], 15),
            new() { Seed = 1 });
        const double Move = 1e-3;

        var result = Solve(100, 125, 3);

        double Gain(Result moved) => (moved.Objective - result.Objective) / Move;
        Assert.Equal(Gain(Solve(100 + Move, 125, 3)), result.Constraints[0].ShadowPrice.Value, 0.01);
        Assert.Equal(Gain(Solve(100, 125 - Move, 3)), result.Constraints[1].ShadowPrice.Value, 0.01);
        Assert.Equal(Gain(Solve(100, 125, 3 + Move)), result.Constraints[2].ShadowPrice.Value, 1.0);
        Assert.Null(result.Constraints[3].ShadowPrice);
    }

    [Fact]
    public void Limits_that_say_the_same_have_no_price_of_their_own()
    {
        var result = Optimizer.Solve(Disc.AtMost("twin", x => 2 * (Square(x[0]) + Square(x[1])), 2), new() { Seed = 1 });

        Assert.All(result.Constraints, constraint => Assert.Equal((true, null), (constraint.Active, constraint.ShadowPrice)));
    }

    [Fact]
    public void Known_points_save_evaluations_and_are_not_asked_again()
    {
        List<KnownPoint> seen = [];
        Problem Beam(double limit) => Problem.Minimize("mass").VariableArray(new("x") { Min = 0.5, Max = 2 }, 6)
            .Model(["mass", "sag"], (x, outputs) =>
            {
                (outputs["mass"], outputs["sag"]) = (x.Sum(), x.Select((depth, i) => (i + 1) / Math.Pow(depth, 3)).Sum());
                seen.Add(new([.. x], [outputs["mass"], outputs["sag"]]));
            })
            .OutputAtMost("sag", limit);
        var target = Optimizer.Solve(Beam(9.5), new() { Seed = 1 }).Objective * (1 + 1e-5);
        var afresh = Optimizer.Solve(Beam(9.5), new() { Seed = 2, Target = target });
        seen.Clear();
        Optimizer.Solve(Beam(10), new() { Seed = 3 });

        var again = Optimizer.Solve(Beam(9.5), new() { Seed = 2, Target = target, StartFrom = [.. seen] });

        Assert.Equal(Status.Target, again.Status);
        Assert.InRange(again.Evaluations, 1, afresh.Evaluations - 1);
        Assert.Equal(seen.Count, seen.DistinctBy(point => string.Join(' ', point.Variables)).Count());
    }

    [Theory]
    [InlineData(2, 4)]
    [InlineData(9, 8)]
    [InlineData(17, 8)]
    [InlineData(2, 32)]
    public void It_keeps_exactly_a_batch_in_flight(int size, int batch)
    {
        var problem = Problem.Minimize("cost").VariableArray(new("x") { Min = -5, Max = 5 }, size).WithOutputs("cost");
        var run = Optimizer.Start(problem, new() { Seed = 1, Batch = batch, MaxEvals = 300 * batch });
        var rounds = 0;
        for (; run.Ask() is { Count: > 0 } trials; rounds++)
        {
            Assert.InRange(trials.Count, 1, batch);
            foreach (var trial in trials)
            {
                trial.Outputs["cost"] = trial.Point.Sum(x => Square(x - 1));
                run.Tell(trial);
            }
        }

        Assert.InRange(rounds, 300, 330);
        Assert.Equal(0, run.Result.Objective, 1e-10);
    }

    [Fact]
    public void Random_crashes_spoil_neither_the_answer_nor_its_price()
    {
        static Result Solve(int seed)
        {
            var random = new RandomSource((ulong)seed);
            var problem = Problem.Minimize(x => random.Uniform() < 0.15 ? double.NaN : x[0] * (x[0] + x[1]))
                .Variable("radius", 1, 9).Variable("height", 1, 20).AtLeast("volume", x => x[0] * x[0] * x[1], 16)
                .AtMost("grip", x => x[0], 1.6, hard: true);
            return Optimizer.Solve(problem, new() { Seed = seed });
        }

        Result[] results = [.. Enumerable.Range(1, 100).Select(Solve)];

        double[] prices = [.. results.Select(result => result.Constraints[0].ShadowPrice).OfType<double>()];
        Assert.All(results, result => Assert.Equal(12.56, result.Objective, 1e-3));
        Assert.InRange(prices.Length, 90, 100);
        Assert.All(prices, price => Assert.Equal(0.625, price, 0.01));
    }

    [Fact]
    public void A_better_point_nearby_does_not_inherit_an_earlier_optimums_price()
    {
        // A descent converges at x = 1 with a price of 1. Then the first new point beside it turns out far better.
        var problem = Problem.Minimize("cost").Variable("x", 0, 3).WithOutputs("cost").AtMost("wall", x => x[0], 1);
        var run = Optimizer.Start(problem, new() { Seed = 1, MaxEvals = 100 });
        double? priceBefore = null;
        var hasDropped = false;
        while (run.Ask() is { Count: > 0 } trials)
        {
            priceBefore ??= run.Result.Constraints[0].ShadowPrice;
            foreach (var trial in trials)
            {
                var isInPit = priceBefore is not null && !hasDropped && trial.Point[0] is > 0.99999 and <= 1;
                hasDropped |= isInPit;
                trial.Outputs["cost"] = isInPit ? -5 : -trial.Point[0];
                run.Tell(trial);
            }
        }

        Assert.Equal(1, priceBefore.Value, 1e-6);
        Assert.Equal((-5, true), (run.Result.Objective, run.Result.Constraints[0].Active));
        Assert.Null(run.Result.Constraints[0].ShadowPrice);
    }

    [Fact]
    public void Reused_points_other_than_the_best_lead_to_their_own_optima()
    {
        // A narrow well at 0.8 in every variable is deeper than the broad one at 0.2, but its known point is on its slope.
        static double Cost(IEnumerable<double> x) =>
            Math.Min(x.Sum(value => Square(value - 0.2)), (500 * x.Sum(value => Square(value - 0.8))) - 1);
        static KnownPoint At(double value) => new([.. Enumerable.Repeat(value, 6)], [Cost(Enumerable.Repeat(value, 6))]);
        var problem = Problem.Minimize("cost").VariableArray(new("x") { Min = 0, Max = 1 }, 6)
            .Model(["cost"], (x, outputs) => outputs["cost"] = Cost(x));
        int Solved(params KnownPoint[] known) => Seeds.Count(seed =>
            Optimizer.Solve(problem, new() { Seed = seed, MaxEvals = 600, StartFrom = known }).Objective < -0.99);

        Assert.Equal(0, Solved(At(0.2)));
        Assert.InRange(Solved(At(0.2), At(0.82)), 7, 10);
    }

    [Fact]
    public void The_log_says_why_each_episode_began_and_ended_and_changes_nothing()
    {
        List<string> lines = [];

        var result = Optimizer.Solve(Disc, new() { Seed = 1, Log = lines.Add });

        Assert.Equal("[0] episode 1 (multistart) begins with a share of 2.5: the first descent", lines[0]);
        Assert.Matches(@"^\[\d+\] episode 1 \(multistart\) ends after \d+ evaluations at objective 16, a new best: .+", lines[2]);
        Assert.Equal(lines.Count(line => line.Contains(") begins ")), lines.Count(line => line.Contains(") ends after ")));
        Assert.Equal(Optimizer.Solve(Disc, new() { Seed = 1 }).History, result.History);
    }

    [Fact]
    public void It_closes_in_through_random_noise() => Assert.All(Seeds, seed =>
    {
        var random = new RandomSource((ulong)seed);
        var problem = Problem.Minimize(x => x.Sum(value => Square(value - 1)) + (1e-4 * random.Normal()))
            .VariableArray(new("x") { Min = -5, Max = 5 }, 4);

        var result = Optimizer.Solve(problem, new() { Seed = seed, Noisy = true, MaxEvals = 500 });

        Assert.InRange(result.Variables.Sum(value => Square(value - 1)), 0, 1e-3);
    });

    [Fact]
    public void It_follows_a_kink_through_ripple()
    {
        static double Term(Point x, int i) => Square(x[i] - 1) + (5 * Math.Abs(x[i] - x[(i + 1) % 6]));
        var problem = Problem.Minimize(x => Enumerable.Range(0, 6).Sum(i => Term(x, i)) + (1e-4 * Math.Sin(1e9 * x.Sum())))
            .VariableArray(new("x") { Min = -5, Max = 4 }, 6);

        var results = Seeds.Select(seed => Optimizer.Solve(problem, new() { Seed = seed, MaxEvals = 6_000, Target = 3e-3 }));

        // Over 300 seeds, 86% succeed.
        Assert.InRange(results.Count(result => result.Status == Status.Target), 7, 10);
    }

    [Fact]
    public void A_finite_problem_is_tried_to_its_last_point()
    {
        var problem = Problem.Minimize(x => x.Sum()).VariableArray(new("x") { Min = 1, Max = 6, Integer = true }, 4);

        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 5_000 });

        Assert.Equal((Status.Exhausted, 6 * 6 * 6 * 6, 4), (result.Status, result.Evaluations, result.Objective));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_ends_on_a_kink_with_no_price(bool isHard) => Assert.All(Seeds, seed =>
    {
        // By symmetry the optimum has both distances equal, at (√½, √½).
        var problem = Problem.Minimize(x => Math.Max(Square(x[0] - 3) + Square(x[1]), Square(x[0]) + Square(x[1] - 3)))
            .Variable("x", -5, 5).Variable("y", -4, 7).AtMost("disc", x => Square(x[0]) + Square(x[1]), 1, isHard);

        var result = Optimizer.Solve(problem, new() { Seed = seed });

        Assert.Equal(10 - (3 * Math.Sqrt(2)), result.Objective, 1e-6);
        Assert.Null(result.Constraints[0].ShadowPrice);
    });

    [Fact]
    public void A_kink_that_runs_into_failures_is_left_to_the_boundary_search() => Assert.All(Seeds, seed =>
    {
        // The kinks hold all variables equal, and the model fails before they reach 1.
        static double Term(Point x, int i) => Square(x[i] - 1) + (5 * Math.Abs(x[i] - x[(i + 1) % 6]));
        var problem = Problem.Minimize(x => x.Sum() <= 0 ? Enumerable.Range(0, 6).Sum(i => Term(x, i)) : double.NaN)
            .VariableArray(new("x") { Min = -9, Max = 2 }, 6);

        Assert.Equal(Status.Target, Optimizer.Solve(problem, new() { Seed = seed, MaxEvals = 5_000, Target = 6.006 }).Status);
    });

    [Fact]
    public void It_climbs_down_a_variable_that_the_model_rounds() => Assert.All(Seeds, seed =>
    {
        var problem = Problem.Minimize(x => x.Take(4).Select((value, i) => Square(Math.Round(value) - (7 * i))).Sum() + x[4])
            .VariableArray(new("x") { Min = 0, Max = 30 }, 5);

        Assert.Equal(Status.Target, Optimizer.Solve(problem, new() { Seed = seed, MaxEvals = 1_500, Target = 1e-9 }).Status);
    });

    [Fact]
    public void It_descends_without_matrices_where_they_would_be_too_large()
    {
        const int Size = 500;
        var problem = Problem.Minimize(x => x.Sum(value => Square(value - 2))).VariableArray(new("x") { Min = -5, Max = 5 }, Size)
            .AtMost("total", x => x.Sum(), Size);

        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 30_000, Target = Size * 1.001 });

        Assert.Equal(Status.Target, result.Status);
    }

    [Theory]
    [InlineData(nameof(AutoParts.Noise), 150)]
    [InlineData(nameof(AutoParts.Jumps), 250)]
    [InlineData(nameof(AutoParts.Logarithms), 250)]
    [InlineData(nameof(AutoParts.Neighbours), 300)]
    [InlineData(nameof(AutoParts.Bundle), 600)]
    [InlineData(nameof(AutoParts.Scale), 150)]
    [InlineData(nameof(AutoParts.Check), 4_000)]
    public void Each_remedy_solves_what_is_out_of_reach_without_it(string name, int budget)
    {
        var part = Enum.Parse<AutoParts>(name);
        var problem = MadeFor(part);
        var best = Optimizer.Solve(problem, new() { Seed = 0, MaxEvals = 10_000 }).Objective;
        var options = new SolveOptions { MaxEvals = budget, Target = best * (1 + 1e-4) };
        int Solved(AutoParts parts) => Seeds.Count(seed =>
            Optimizer.Solve(problem, options with { Solver = AutoSolver.Of(parts), Seed = seed }).Status == Status.Target);

        // With budgets this small, the surrogate would stand in for some of the remedies.
        Assert.InRange(Solved(AutoParts.All), 8, 10);
        Assert.InRange(Solved(AutoParts.All & ~part & ~AutoParts.Surrogate), 0, 5);
    }

    private static Problem MadeFor(AutoParts part) => part switch
    {
        AutoParts.Noise => Problem.Minimize(x => Math.Round(10 + x.Select((value, i) => (i + 1) * Square(value - 1)).Sum(), 4))
            .VariableArray(new("x") { Min = -5, Max = 5 }, 5),
        AutoParts.Jumps => Problem.Minimize(x => (x[0] < 4 ? 10 : 15) - x[0] + x.Skip(1).Sum(value => Square(value - x[0])))
            .VariableArray(new("x") { Min = 0, Max = 5 }, 5),
        AutoParts.Logarithms => Problem.Minimize(x => x.Select((value, i) => value * Math.Pow(4, i)).Sum())
            .VariableArray(new("x") { Min = 1e-4, Max = 1e3 }, 6)
            .AtMost("sag", x => x.Zip(x.Skip(1), (a, b) => 1 / (a * b * b)).Sum(), 1e3),
        AutoParts.Bundle => Problem.Minimize(x => x.Select((value, i) => value * (2 + Math.Sin(i))).Sum())
            .VariableArray(new("x") { Min = 1, Max = 30 }, 8)
            .AtMost("stress", x => x.Select((value, i) => (40 + (20 * Math.Cos(i))) / (value + (0.3 * x[(i + 1) % 8]))).Max(), 5),
        AutoParts.Scale => Problem.Minimize(x => 1 + Square(x[0] - 1) + (30 * Square(x[1] - x[0])) + Square(x[2] + x[1]))
            .VariableArray(new("x") { Min = -1e8, Max = 1e8 }, 3).AtMost("reach", x => Square(x[0]) + Square(x[2]), 1),
        AutoParts.Check => Problem.Minimize(x => 1 + x.Select((_, i) => Math.Pow(100, i) * Square(x.Take(i + 1).Sum() - 1)).Sum())
            .VariableArray(new("x") { Min = -5, Max = 5 }, 7),
        _ => Problem.Minimize(x => x.Select((value, i) => value * (3 + Math.Sin(i))).Sum())
            .VariableArray(new("x") { Min = 1, Max = 30, Integer = true }, 8)
            .AtMost("sag", x => x.Select((value, i) => (2 + Math.Cos(i)) / Square(value)).Sum(), 0.3),
    };

    private static double Square(double x) => x * x;
}
