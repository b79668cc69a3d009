using Brink.Solvers;
using Brink.Solvers.Auto;
using Brink.Testing;

namespace Brink.Modeling.Tests.Solvers;

public class FrontSolverTests
{
    // The front is a + b = 1 for a from 0 to 1, where y is 0.3 and the limit binds.
    private const string Line = """
        [objectives]
        a = { minimize = "x" }
        b = { minimize = "z + (y - 0.3)^2" }
        [variables]
        x = { min = 0, max = 2 }
        y = { min = 0, max = 1 }
        z = { min = 0, max = 2 }
        [constraints]
        edge = "x + z >= 1"
        """;

    private static ProblemFile Load(string name) =>
        ProblemFile.Load(ScratchFolder.InRepository($"bench/problems/fronts/{name}.toml"));

    private static Result Solve(string text, long? budget = null) =>
        Optimizer.Solve(ProblemFile.Parse(text).Problem, new() { Seed = 1, MaxEvals = budget });

    private static Result SolveTwo(string a, string b, string variables, string rest = "") =>
        Solve($"[objectives]\na = {{ minimize = '{a}' }}\nb = {{ minimize = '{b}' }}\n[variables]\n{variables}\n{rest}");

    // The area under the staircase of two objectives, as a share of the best known.
    private static double Share(Reference reference, Result result)
    {
        double Scaled(FrontPoint point, int k) =>
            Math.Min(1.1, (point.Objectives[k] - reference.Ideal![k]) / (reference.Nadir![k] - reference.Ideal[k]));
        var front = result.Front;
        return front
            .Select((point, p) => (1.1 - Scaled(point, 0)) * ((p == 0 ? 1.1 : Scaled(front[p - 1], 1)) - Scaled(point, 1)))
            .Sum() / reference.Hypervolume!.Value;
    }

    [Theory]
    [InlineData("bnh", 60, 1, 0.97)]
    [InlineData("welded-beam", 100, 1, 0.95)]
    [InlineData("welded-beam", 120, 8, 0.9)]
    [InlineData("tnk", 150, 1, 0.85)]
    public void A_simulator_gives_most_of_its_front_in_few_evaluations(string name, int budget, int batch, double share)
    {
        var file = Load(name);
        var result = Optimizer.Solve(HiddenFront.Of(file.Problem), new() { Seed = 1, MaxEvals = budget, Batch = batch });

        Assert.InRange(Share(file.Reference!, result), share, 1.001);
    }

    [Theory]
    [InlineData("zdt3")]
    [InlineData("zdt4")]
    [InlineData("mw1")]
    [InlineData("mw7")]
    [InlineData("reactor-network")]
    public void Broken_concave_and_rippled_fronts_and_those_on_equalities_are_found(string name)
    {
        var file = Load(name);
        var result = Optimizer.Solve(file.Problem, new() { Seed = 1, MaxEvals = 6_000 });

        Assert.InRange(Share(file.Reference!, result), 0.96, 1.01);
    }

    [Fact]
    public void The_front_is_the_feasible_evaluated_points_that_none_dominates()
    {
        var truth = Load("osy").Problem;
        List<double[]> seen = [];
        var result = Optimizer.Solve(HiddenFront.Of(truth, see: seen.Add), new() { Seed = 2, MaxEvals = 90 });
        var feasible = seen.Where(rows => HiddenFront.IsFeasible(truth, rows)).Select(rows => (rows[0], rows[1])).ToHashSet();

        Assert.Equal(
            feasible.Where(a => !feasible.Any(b => b != a && b.Item1 <= a.Item1 && b.Item2 <= a.Item2)).Order(),
            result.Front.Select(point => (-point.Objectives[0], point.Objectives[1])));
    }

    [Fact]
    public void With_a_simulator_a_smaller_budget_gives_the_first_points_of_a_larger()
    {
        static List<double[]> Seen(int budget)
        {
            List<double[]> seen = [];
            Optimizer.Solve(HiddenFront.Of(Load("bnh").Problem, see: seen.Add), new() { Seed = 1, MaxEvals = budget });
            return seen;
        }

        Assert.Equal(Seen(50), Seen(90).Take(50));
    }

    [Fact]
    public void It_stops_by_itself_with_both_ends_and_no_wide_gap()
    {
        var result = Solve(Line);
        var front = result.Front;

        Assert.Equal(Status.Converged, result.Status);
        Assert.InRange(result.Evaluations, 100, 30_000);
        Assert.Equal(0, front[0]["a"], 1e-6);
        Assert.Equal(0, front[^1]["b"], 1e-6);
        Assert.All(Enumerable.Range(0, 101), k => Assert.Contains(front, point =>
            point["a"] < (k / 100.0) + 0.005 && point["b"] < 1 - (k / 100.0) + 0.005));
    }

    [Fact]
    public void A_worst_value_ends_the_front() => Assert.InRange(
        Solve(Line.Replace("\"x\" }", "\"x\", worst = 0.4 }", StringComparison.Ordinal), 500).Front[^1]["a"], 0.39, 0.4);

    [Fact]
    public void Objectives_that_agree_give_one_point_and_a_note()
    {
        var result = SolveTwo("(x - 1)^2 + y^2", "exp((x - 1)^2 + 3 * y^2)",
            "x = { min = -1, max = 4 }\ny = { min = -1, max = 4 }");

        Assert.Equal(1, Assert.Single(result.Front)["x"], 1e-4);
        Assert.Contains(result.Warnings, warning => warning.Contains("do not conflict", StringComparison.Ordinal));
    }

    [Fact]
    public void Objectives_that_never_change_are_not_called_converged() =>
        Assert.Equal(Status.Flat, SolveTwo("floor(x / 10)", "ceil(x / 10)", "x = { min = 1, max = 4 }").Status);

    [Fact]
    public void Limits_that_cannot_be_met_give_an_empty_front()
    {
        var result = Solve(Line.Replace(">= 1", ">= 5", StringComparison.Ordinal), 500);

        Assert.False(result.Feasible);
        Assert.Empty(result.Front);
        Assert.Equal(1, result.Violation, 1e-6);
    }

    [Fact]
    public void Variables_need_no_bounds()
    {
        var front = SolveTwo("(x - 300)^2 + (y - 60)^2", "(x + 20)^2 + (y + 20)^2", "x = { start = 0 }\ny = { start = 0 }").Front;

        Assert.Equal(300, front[0]["x"], 0.1);
        Assert.Equal(-20, front[^1]["x"], 0.1);
    }

    [Fact]
    public void A_small_finite_problem_gives_its_exact_front()
    {
        var result = SolveTwo("n * price[m]", "10 / (n * strength[m])",
            "n = { min = 1, max = 4, integer = true }\nm = { choices = ['oak', 'pine'] }",
            "[let]\nprice = { oak = 3, pine = 1 }\nstrength = { oak = 2.5, pine = 1 }");

        Assert.Equal([1, 2, 3, 4, 6, 9, 12], result.Front.Select(point => point["a"]));
    }

    [Fact]
    public void Orders_stay_orders()
    {
        var front = SolveTwo("sum(i * o[i] for i in 1..6)", "-sum(i * o[i] for i in 1..6)",
            "o = { size = 6, min = 1, max = 6, integer = true, distinct = true }").Front;

        Assert.Equal((56, 91), (front[0]["a"], front[^1]["a"]));
        Assert.All(front, point => Assert.Equal([1, 2, 3, 4, 5, 6], point.Variables.Array("o").ToArray().Order()));
    }

    [Fact]
    public void Shares_keep_their_hard_sum()
    {
        var front = SolveTwo("-sum(i * w[i] for i in 1..4)", "sum(w[i]^2 for i in 1..4)", "w = { size = 4, min = 0, max = 1 }",
            "[constraints]\nwhole = { rule = 'sum(w) == 1', hard = true }").Front;

        Assert.Equal(-4, front[0]["a"], 1e-4);
        Assert.Equal(0.25, front[^1]["b"], 1e-4);
        Assert.All(front, point => Assert.Equal(1, point.Variables.Array("w").ToArray().Sum(), 1e-9));
    }

    [Fact]
    public void The_front_may_be_the_edge_past_which_the_model_fails()
    {
        var result = SolveTwo("x + 0 * sqrt(x^2 + y^2 - 1)", "y", "x = { min = 0, max = 2 }\ny = { min = 0, max = 2 }");

        Assert.All(Enumerable.Range(0, 16), k => Assert.Contains(result.Front, point =>
            point["a"] < Math.Cos(k / 10.0) + 0.01 && point["b"] < Math.Sin(k / 10.0) + 0.01));
    }

    [Theory]
    [InlineData("Local")]
    [InlineData("Interpolation")]
    [InlineData("Variation, Sweeps, Global")]
    public void No_part_is_needed_for_a_plain_front(string without)
    {
        var file = Load("bnh");
        var solver = AutoSolver.Of(AutoParts.All & ~Enum.Parse<AutoParts>(without));
        var result = Optimizer.Solve(file.Problem, new() { Seed = 1, MaxEvals = 2_000, Solver = solver });

        Assert.InRange(Share(file.Reference!, result), 0.95, 1.001);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Under_noise_the_front_is_of_confirmed_means_and_says_so(bool isDeclared)
    {
        var truth = ProblemFile.Parse(Line).Problem;
        var result = Optimizer.Solve(
            HiddenFront.Of(truth, [0.02, 0.02, 0.02]), new() { Seed = 1, MaxEvals = 800, Noisy = isDeclared });

        Assert.InRange(result.Front.Count, 4, 30);
        Assert.InRange(result.Front[^1]["x"] - result.Front[0]["x"], 0.8, 2);
        Assert.All(result.Front, point => Assert.InRange(point["x"] + point["z"], 1, 2));
        Assert.All(result.Front, point => Assert.Equal(point["x"], point["a"], 0.03));
        Assert.Contains(result.Warnings, warning => warning.Contains("made of estimates", StringComparison.Ordinal));
    }
}
