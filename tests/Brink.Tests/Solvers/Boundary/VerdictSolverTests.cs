using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Boundary;

namespace Brink.Tests.Solvers.Boundary;

/// <summary>Whole runs of the default solver and of its boundary search, where limits give no amounts.</summary>
public class VerdictSolverTests
{
    private const int Seeds = 5;

    private static readonly Dictionary<string, (Corner Corner, int Budget)> Corners = new()
    {
        ["as many verdicts as variables"] = (new(6, 6, Telling.EachVerdict), 500),
        ["curved walls"] = (new(8, 4, Telling.EachVerdict) { Bend = 0.1 }, 500),
        ["hollow walls"] = (new(6, 3, Telling.EachVerdict) { Bend = -0.3 }, 500),
        ["no wall at the optimum"] = (new(6, 0, Telling.OneVerdict), 500),
        ["measured limits among the verdicts"] = (new(8, 4, Telling.HalfMeasured) { Bend = 0.1 }, 500),
        ["no start"] = (new(6, 4, Telling.EachVerdict) { HasStart = false }, 1_000),
        ["no bounds"] = (new(6, 3, Telling.EachVerdict) { HasBounds = false }, 1_000),
        ["integers"] = (new(6, 2, Telling.EachVerdict) { Integers = 3 }, 3_000),
        ["one verdict"] = (new(6, 4, Telling.OneVerdict), 5_000),
        ["failures"] = (new(6, 6, Telling.OnlyFailure), 6_000),
        ["failures behind hollow walls"] = (new(6, 3, Telling.OnlyFailure) { Bend = -0.3 }, 5_000),
        ["failures and no start"] = (new(5, 3, Telling.OnlyFailure) { HasStart = false }, 6_000),
        ["failures and no bounds"] = (new(5, 3, Telling.OnlyFailure) { HasBounds = false }, 5_000),
        ["failures and integers"] = (new(5, 2, Telling.OnlyFailure) { Integers = 2 }, 20_000),
    };

    public static MatrixTheoryData<string, string> Cases => new(["auto", "boundary"], Corners.Keys);

    private static Solver LevelSet { get; } = new("level-set", "", context => new GaussianAdaptation(
        context, new RandomSource(context.Seed),
        new([.. context.Dimensions.Select(d => d.Start)], [1e3], new(Tier.Measured, 0, 1e3)), patience: 1));

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_run_finds_the_corner(string solver, string name) => Assert.Equal(
        Seeds, Solved(Corners[name].Corner, new() { Solver = Solver.Parse(solver), MaxEvals = Corners[name].Budget }));

    [Fact]
    public void Thirty_variables_take_under_a_hundred_evaluations_each() =>
        Assert.Equal(2, Solved(new Corner(30, 8, Telling.EachVerdict), new() { MaxEvals = 3_000 }, seeds: 2));

    [Fact]
    public void Too_many_variables_for_models_are_left_to_the_strategy()
    {
        var problem = new Corner(301, 2, Telling.OnlyFailure).Make(1);

        var result = Optimizer.Solve(problem, new() { Solver = Solver.Boundary, Seed = 1, MaxEvals = 3_000 });

        Assert.InRange(result.Objective, 1, 0.9 * result.History[0].Objective);
    }

    [Theory]
    [InlineData(Telling.EachVerdict, 4, 600)]
    [InlineData(Telling.EachVerdict, 32, 3_000)]
    [InlineData(Telling.OnlyFailure, 32, 15_000)]
    public void Late_answers_do_not_throw_the_search(Telling telling, int batch, int budget) =>
        Assert.Equal(Seeds, Solved(new Corner(6, 4, telling), new() { Batch = batch, MaxEvals = budget }));

    [Fact]
    public void Workers_do_not_change_a_run()
    {
        var problem = new Corner(4, 3, Telling.OnlyFailure).Make(1);
        var options = new SolveOptions { Seed = 1, Batch = 4, MaxEvals = 1_500 };

        var (alone, together) = (Optimizer.Solve(problem, options), Optimizer.Solve(problem, options with { Workers = 3 }));

        Assert.Equal(alone.Variables, together.Variables);
    }

    [Theory]
    [InlineData("auto", Telling.EachVerdict)]
    [InlineData("auto", Telling.OnlyFailure)]
    [InlineData("boundary", Telling.EachVerdict)]
    [InlineData("boundary", Telling.OnlyFailure)]
    public void Without_a_limit_it_stops_at_the_optimum(string solver, Telling telling) => Assert.All([1, 15, 19], seed =>
    {
        var result = Optimizer.Solve(new Corner(4, 4, telling).Make(1), new() { Solver = Solver.Parse(solver), Seed = seed });

        Assert.Equal((Status.Converged, true), (result.Status, result.Feasible));
        Assert.Equal(1, result.Objective, 1e-6);
    });

    [Fact]
    public void Classifiers_still_serve_above_64_variables()
    {
        const int Size = 66;
        var problem = Problem.Minimize(x => x.Sum(v => (v - 2) * (v - 2)))
            .VariableArray(new("x") { Min = -5, Max = 5, Start = 0 }, Size).Require("total", x => x.Sum() <= Size);

        Assert.Equal(Status.Target, Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 2_000, Target = 1.01 * Size }).Status);
    }

    [Fact]
    public void The_level_set_search_alone_does_not_collapse_in_a_corner() =>
        Assert.Equal(Seeds, Solved(new Corner(8, 8, Telling.OnlyFailure), new() { Solver = LevelSet, MaxEvals = 6_000 }));

    [Fact]
    public void The_level_set_search_leaves_a_start_that_is_on_every_bound()
    {
        var problem = Problem.Minimize(x => x.Sum() <= 10 ? x.Sum(v => (v - 1) * (v - 1)) : double.NaN)
            .VariableArray(new("x") { Min = 0, Max = 5, Start = 0 }, 20);

        Assert.Equal(2, Solved(_ => problem, new() { Solver = LevelSet, Target = 5.005, MaxEvals = 15_000 }, seeds: 2));
    }

    [Fact]
    public void The_lower_of_two_islands_is_found_from_the_other()
    {
        static bool IsNear(Point x, double centre) => x.Sum(v => (v - centre) * (v - centre)) <= 1;
        var problem = Problem.Minimize(x => IsNear(x, 2) || IsNear(x, -2) ? x.Sum() : double.NaN)
            .VariableArray(new("x") { Min = -4, Max = 4, Start = 2 }, 3);

        Assert.Equal(Seeds, Solved(_ => problem, new() { Target = -6 - Math.Sqrt(3) + 1e-3, MaxEvals = 20_000 }));
    }

    [Fact]
    public void A_working_point_that_took_long_to_find_is_still_improved()
    {
        static bool Works(Point x) => Math.Abs(x[0] - x[1]) < 2e-3 && Math.Abs(x[0] - 0.3) < 0.03;
        var problem = Problem.Minimize(x => Works(x) ? x[0] + (2 * x[1]) : double.NaN).Variable("a", 0, 1).Variable("b", 0, 1);

        Assert.Equal(Seeds, Solved(_ => problem, new() { Target = 0.8061, MaxEvals = 30_000 }));
    }

    [Theory]
    [InlineData("auto", false)]
    [InlineData("auto", true)]
    [InlineData("boundary", false)]
    [InlineData("boundary", true)]
    public void An_equality_and_a_verdict_are_met_together(string solver, bool isHard)
    {
        var problem = Problem.Minimize(x => x.Sum(v => v * v)).VariableArray(new("x") { Min = -3, Max = 3 }, 3)
            .EqualTo("sum", x => x.Sum(), 3).Require("apart", x => x[0] >= 2, isHard);

        Assert.Equal(Seeds, Solved(_ => problem, new() { Solver = Solver.Parse(solver), Target = 4.501, MaxEvals = 3_000 }));
    }

    private static int Solved(Corner corner, SolveOptions options, int seeds = Seeds) =>
        Solved(corner.Make, options with { Target = 1.001 }, seeds);

    private static int Solved(Func<int, Problem> make, SolveOptions options, int seeds = Seeds) => Enumerable.Range(1, seeds)
        .Count(seed => Optimizer.Solve(make(seed), options with { Seed = seed }).Status == Status.Target);
}
