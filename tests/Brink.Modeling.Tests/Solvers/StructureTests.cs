using Brink.Problems;
using Brink.Solvers;
using Brink.Solvers.Auto;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>What the default solver makes of a max, a min, an abs, an or, and formulas that need no output.</summary>
public class StructureTests
{
    private const string Beam = """
        minimize = "sum(25 * b * h)"
        [variables]
        b = { size = 20, min = 1, max = 10 }
        h = { size = 20, min = 5, max = 100 }
        [let]
        stress = "6 * 50000 * 25 * (21 - i) / (b[i] * h[i]^2) for i in 1..20"
        [constraints]
        slender = "h <= 20 * b"
        """;

    // Each segment is fully stressed, and as slender as it may be.
    private static readonly double BeamTarget =
        1.0001 * Enumerable.Range(1, 20).Sum(arm => 500 * Math.Pow(6.0 * 50000 * 25 * arm / (14000 * 400), 2.0 / 3));

    [Theory]
    [InlineData("buy-in")]
    [InlineData("floor-as-min")]
    public void With_no_options_it_reaches_the_target(string name)
    {
        var file = Cases.Load($"structure/{name}");

        var results = Enumerable.Range(1, name == "buy-in" ? 10 : 1)
            .Select(seed => Optimizer.Solve(file.Problem, new() { Seed = seed })).ToArray();

        Assert.InRange(results.Count(r => !(r.Feasible && r.Objective <= file.Reference.Target)), 0, results.Length / 10);
    }

    [Theory]
    [InlineData("max(stress) <= 14000")]
    [InlineData("min(14000 - stress) >= 0")]
    public void A_limit_on_a_max_takes_the_path_of_the_family(string rule)
    {
        var options = new SolveOptions { Seed = 1, Target = BeamTarget, MaxEvals = 2000 };
        var family = Optimizer.Solve(ProblemFile.Parse($"{Beam}\nstrong = 'stress <= 14000'").Problem, options);

        var result = Optimizer.Solve(ProblemFile.Parse($"{Beam}\nstrong = '{rule}'").Problem, options);

        Assert.Equal(Status.Target, result.Status);
        Assert.Equal(family.Evaluations, result.Evaluations);
    }

    [Theory]
    [InlineData("'14000 / max(stress) >= 1'")]
    [InlineData("'max(abs(stress)) / 14000 <= 1'")]
    [InlineData("'sum(clamp(stress - 14000, 0, inf)) <= 1e-6'")]
    [InlineData("{ rule = 'max(stress) <= 14000', hard = true }")]
    public void Other_forms_of_that_limit_are_solved_too(string rule) => Assert.Equal(Status.Target, Optimizer.Solve(
        ProblemFile.Parse($"{Beam}\nstrong = {rule}").Problem, new() { Seed = 1, Target = BeamTarget, MaxEvals = 3000 }).Status);

    [Theory]
    [InlineData("minimize = 'sum(abs(x - c))'", "", 0)]
    [InlineData("minimize = 'max(abs(x - c))'", "cap = 'sum(x) <= 11'", 1)]
    [InlineData("maximize = 'min(x - c)'", "cap = 'sum(x) <= 11'", -1)]
    [InlineData("minimize = 'sum((x - c)^2) + 4 * sum(abs(x))'", "", 45)]
    [InlineData("minimize = 'sum((x - c)^2)'", "ball = 'sum(abs(x)) <= 6'", 64.0 / 3)]
    [InlineData("minimize = 'sum(x)'", "safe = 'min(min(x / c), 1 / (0 * x[1]^2)) >= 1'", 16)]
    public void A_convex_problem_with_kinks_is_solved_exactly_in_a_few_gradients(string goal, string rule, double best)
    {
        var problem = ProblemFile.Parse(
            $"{goal}\nvariables.x = {{ size = 5, min = -9, max = 9 }}\nlet.c = [1, 2, 3, 4, 6]\n[constraints]\n{rule}").Problem;

        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 40 });

        Assert.True(result.Feasible);
        Assert.Equal(best, result.Objective, 1e-5);
    }

    [Fact]
    public void The_order_of_jobs_is_found_among_the_branches_of_their_ors()
    {
        var problem = ProblemFile.Parse("""
            minimize = "dot(weight, start + time)"
            variables.start = { size = 7, min = 0, max = 40 }
            let = { time = [3, 5, 2, 7, 4, 6, 1], weight = [2, 1, 4, 3, 5, 2, 1] }
            [constraints]
            apart = "start[i] + time[i] <= start[j] or start[j] + time[j] <= start[i] for i in 2..7 for j in 1..i - 1"
            """).Problem;

        // Smith's rule, by weight over time, gives 190.
        Assert.All(Enumerable.Range(1, 5), seed => Assert.Equal(
            Status.Target, Optimizer.Solve(problem, new() { Seed = seed, Target = 190.001, MaxEvals = 300 }).Status));
    }

    [Theory]
    [InlineData(8, 0, 16)]
    [InlineData(10, 18, 16)]
    public void An_or_may_hold_an_equality_within_its_tolerance(int wanted, double best, double price)
    {
        var problem = ProblemFile.Parse($$"""
            minimize = "(q - {{wanted}})^2"
            variables.q = { min = -50, max = 50 }
            constraints.lot = { rule = "q == 0 or q >= 18", tolerance = 1e-9 }
            """).Problem;

        var result = Optimizer.Solve(problem, new() { Seed = 1 });

        Assert.Equal(best, result["q"], 1e-9);
        Assert.Equal(price, result.Constraints[0].ShadowPrice.Value, 1e-3);
    }

    [Fact]
    public void The_price_of_a_max_is_that_of_all_its_arguments()
    {
        var problem = ProblemFile.Parse("""
            maximize = "x + 2 * y"
            variables = { x = { min = 0, max = 9 }, y = { min = 0, max = 9 } }
            constraints.cap = "max(x, y) <= 4"
            """).Problem;

        Assert.Equal(3, Optimizer.Solve(problem, new() { Seed = 1 }).Constraints[0].ShadowPrice.Value, 1e-6);
    }

    [Fact]
    public void Designs_whose_known_cost_cannot_win_are_seldom_simulated()
    {
        var file = ProblemFile.Parse("""
            minimize = "price[material] * sum(size^2)"
            variables = { size = { size = 4, min = 1, max = 10 }, material = { min = 1, max = 3, integer = true } }
            let.price = [1, 30, 9]
            constraints.stiff = "sag <= 1"
            simulator = { command = ["unused"], outputs = ["sag"] }
            """.Replace("\"unused\"", $"'{Environment.ProcessPath}'"));
        int Wasted(AutoParts parts)
        {
            var (wasted, best) = (0, double.PositiveInfinity);
            var problem = file.Problem.Model(["sag"], (x, outputs) =>
            {
                var size = x.Array("size").ToArray();
                var cost = new[] { 1, 30, 9 }[(int)x["material"] - 1] * size.Sum(s => s * s);
                outputs["sag"] = size.Select((s, i) => (i + 1) / (s * s * s)).Sum();
                wasted += cost > 2 * best ? 1 : 0;
                best = outputs["sag"] <= 1 ? Math.Min(best, cost) : best;
            });
            Optimizer.Solve(problem, new() { Solver = AutoSolver.Of(parts), Seed = 1, MaxEvals = 400 });
            return wasted;
        }

        Assert.InRange(2 * Wasted(AutoParts.All), 0, Wasted(AutoParts.All & ~AutoParts.FreeFormulas & ~AutoParts.Surrogate));
    }

    [Fact]
    public void Without_a_model_the_formulas_are_computed_only_at_evaluated_points()
    {
        var parts = ProblemFile.Parse($"{Beam}\nstrong = '14000 / max(stress) >= 1'").Problem.Parts;
        HashSet<string> computed = [];
        var structure = parts.Structure with
        {
            NewCalculator = () =>
            {
                var calculate = parts.Structure.NewCalculator();
                return (variables, outputs, onlyHard, values) =>
                {
                    computed.Add(string.Join(' ', variables.ToArray()));
                    calculate(variables, outputs, onlyHard, values);
                };
            },
        };
        HashSet<string> evaluated = [];
        var problem = new Problem(parts with { Structure = structure })
            .AtMost("witness", x => evaluated.Add(string.Join(' ', x)) ? 0 : -1, 1);

        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 1000 });

        Assert.Equal(result.Evaluations, evaluated.Count);
        Assert.NotEmpty(computed);
        Assert.Subset(evaluated, computed);
    }

    [Fact]
    public void Pieces_and_split_rows_give_the_values_of_random_formulas_and_no_run_breaks()
    {
        var random = new Random(16);
        string Formula(int depth) => depth == 0 ? $"(x[{random.Next(1, 4)}] - {random.Next(-2, 3)})" : string.Format(null,
            random.GetItems<string>([
                "max({0}, {1})", "min({0}, {1}, 2)", "abs({0})", "({0} + {1})", "({0} - {1})", "(-2 * {0})", "({0} * {1})",
                "({0} / (1 + abs({1})))", "({0})^2", "sqrt(({0})^2 + ({1})^2)", "exp(-abs({0}))", "log(1 + ({0})^2)", "sin({0})",
            ], 1)[0], Formula(depth - 1), Formula(random.Next(depth)));
        for (var k = 0; k < 150; k++)
        {
            var text = $$"""
                {{(k % 2 == 0 ? "minimize" : "maximize")}} = "{{Formula(3)}}"
                variables.x = { size = 3, min = -3, max = 3, integer = {{(k % 5 == 0 ? "true" : "false")}} }
                constraints.one = { rule = "{{Formula(3)}} <= 1", hard = {{(k % 3 == 0 ? "true" : "false")}} }
                constraints.two = "{{Formula(2)}} >= 0 or {{Formula(1)}} == 0"
                """;
            var problem = ProblemFile.Parse(text).Problem;

            var result = Optimizer.Solve(problem, new() { Seed = k, MaxEvals = 150 });

            if (result.Feasible)
            {
                AssertStructureHolds(problem.Layout.Structure, result, text);
            }
        }
    }

    private static void AssertStructureHolds(Structure structure, Result result, string text)
    {
        var first = structure.Members.Length;
        var numbers = new double[first + structure.Formulas.Length];
        structure.NewCalculator()(result.Variables.AsSpan(), [], onlyHard: false, numbers);
        foreach (var (k, formula) in structure.Formulas.Index().Where(each => each.Item.Piece is not null))
        {
            var value = numbers[first + k];
            Assert.True(Math.Abs(formula.Piece.ValueAt(numbers) - value) <= 1e-9 * (1 + Math.Abs(value)), text);
        }

        foreach (var parts in structure.Formulas.Index().GroupBy(each => each.Item.Function).Where(parts => parts.Key > 0))
        {
            // A constant part that holds is left out.
            Assert.True(parts.Max(each => numbers[first + each.Index]) <= -result.Constraints[parts.Key - 1].Margin, text);
        }
    }
}
