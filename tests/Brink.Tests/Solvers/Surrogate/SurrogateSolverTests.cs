namespace Brink.Tests.Solvers.Surrogate;

/// <summary>The surrogate on its own, as success counts over fixed seeds.</summary>
public class SurrogateSolverTests
{
    private static readonly Variable Unit = new("x") { Min = 0, Max = 1 };

    private static readonly Dictionary<string, (Problem Problem, double Target, int Budget)> Problems = new()
    {
        ["power laws"] = (Problem.Minimize(x => x[0] * x[1]).Variable("width", 1, 100).Variable("height", 1, 100)
            .AtMost("stress", x => 6e5 / (x[0] * x[1] * x[1]), 150).AtMost("slender", x => x[1] / x[0], 4), 158.8, 25),
        ["an equality"] = (Problem.Minimize(x => x[0] + (2 * x[1])).VariableArray(Unit, 2).WithEqualityTolerance(1e-4)
            .EqualTo("curve", x => x[0] * x[1], 0.125), 1.001, 30),
        ["failures"] = (Problem.Minimize(x => Square(x[0] - 0.5) + Square(x[1] - 0.5) > 0.1 ? double.NaN : x[0] + x[1])
            .VariableArray(Unit, 2), 0.57, 60),
        ["a verdict"] = (Problem.Minimize(x => x[0] + x[1]).VariableArray(Unit, 2)
            .Require("ok", x => x[0] * x[1] > 0.16), 0.82, 50),
        ["a hard limit"] = (Problem.Minimize(x => -x[0] - x[1]).VariableArray(Unit, 2)
            .AtMost("disc", x => Square(x[0]) + Square(x[1]), 0.5, hard: true), -0.999, 25),
        ["no bounds"] = (Problem.Minimize(x => Square(x[0] - 40) + Square(x[1] + 7)).VariableArray(new("x"), 2), 0.01, 70),
        ["integers and a choice"] = (Problem.Minimize(x => Square(x["n"] - (x.Choice("kind") == "c" ? 17 : 4))
                + (x.Choice("kind") == "c" ? 0 : 3)).IntegerVariable("n", 1, 30)
            .ChoiceVariable("kind", ["a", "b", "c", "d"]), 0, 40),
    };

    public static TheoryData<string> Names => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Most_runs_reach_the_target_within_a_few_dozen_evaluations(string name)
    {
        var (problem, target, budget) = Problems[name];

        var results = Enumerable.Range(1, 5).Select(seed =>
            Optimizer.Solve(problem, new() { Solver = Solver.Surrogate, Seed = seed, MaxEvals = budget, Target = target }));

        Assert.InRange(results.Count(result => result.Status == Status.Target), 4, 5);
    }

    [Fact]
    public void Points_in_flight_differ()
    {
        var problem = Problem.Minimize(x => Math.Sin(9 * x[0]) + Math.Cos(7 * x[1])).VariableArray(Unit, 2);
        var run = Optimizer.Start(problem, new() { Solver = Solver.Surrogate, Seed = 1, Batch = 6 });
        run.Ask().ToList().ForEach(run.Tell);

        var trials = run.Ask();

        Assert.Equal(6, trials.Count);
        Assert.All(trials, (trial, k) => Assert.All(trials.Take(k), other =>
            Assert.InRange(double.Hypot(trial.Point[0] - other.Point[0], trial.Point[1] - other.Point[1]), 1e-3, 2)));
    }

    [Fact]
    public void Reused_points_take_the_place_of_the_first_design()
    {
        var problem = Problem.Minimize("y").VariableArray(Unit, 2)
            .Model(["y"], (x, outputs) => outputs["y"] = Square(x[0] - 0.37) + Square(x[1] - 0.61));
        var grid = from a in new[] { 0, 0.25, 0.5, 0.75, 1 }
                   from b in new[] { 0, 0.25, 0.5, 0.75, 1 }
                   select new KnownPoint([a, b], [Square(a - 0.37) + Square(b - 0.61)]);

        var result = Optimizer.Solve(problem, new() { Solver = Solver.Surrogate, Seed = 1, MaxEvals = 2, StartFrom = grid });

        Assert.InRange(result.Objective, 0, 1e-3);
    }

    [Fact]
    public void It_never_says_converged_and_goes_on_past_its_training_set()
    {
        var problem = Problem.Minimize(x => Square(x[0] - 0.3) + x[1]).VariableArray(Unit, 2);

        var result = Optimizer.Solve(problem, new() { Solver = Solver.Surrogate, Seed = 1 });

        Assert.Equal((Status.Budget, 300), (result.Status, result.Evaluations));
        Assert.InRange(result.Objective, 0, 1e-8);
    }

    [Fact]
    public void Too_many_variables_are_refused()
    {
        var problem = Problem.Minimize(x => x[0]).VariableArray(Unit, 101);

        var fault = Assert.Throws<InvalidInputException>(() => Optimizer.Solve(problem, new() { Solver = Solver.Surrogate }));

        Assert.Equal("The solver 'surrogate' takes at most 100 variables, not 101. Use 'auto'.", fault.Message);
    }

    private static double Square(double x) => x * x;
}
