using System.Globalization;
using Brink.Testing;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>Sums of squares: how soon they are solved, and what the result says of them.</summary>
public class FitTests
{
    private const string Line = "a = { start = 1 }\nb = { start = 1 }";
    private const string Decay = "a = { start = 1 }\nk = { start = 2 }\nc = { start = 0 }";

    private static readonly double[] T = [.. Enumerable.Range(0, 20).Select(i => i / 4.0)];
    private static readonly double[] Y =
        [.. T.Select((t, i) => Math.Round(1 + (3 * Math.Exp(-0.7 * t)) + (0.03 * Math.Sin(7 * i)), 4))];

    [Theory]
    [InlineData("minimize = 'sum(r^2)'")]
    [InlineData("minimize = 'sum(r[i] * r[i] for i in 1..20)'")]
    [InlineData("minimize = 'sum(3 * r[i] * r[i] for i in 1..20) + 7'")]
    [InlineData("minimize = 'sum((r / 0.03)^2)'")]
    [InlineData("minimize = 'sum(abs(r)^2) / 2'")]
    [InlineData("minimize = 'sqrt(mean(r^2))'")]
    [InlineData("minimize = 'mean(r^2)^0.5'")]
    [InlineData("minimize = 'norm(r)^2'")]
    [InlineData("minimize = '10 * log(dot(r, r))'")]
    [InlineData("maximize = '1 - sum(r^2) / 12'")]
    public void Every_form_is_solved_in_a_few_gradients_and_has_the_same_errors(string goal)
    {
        var problem = Load(goal, Decay, "a * exp(-k * t) + c - y");
        var plain = Solve(Load("minimize = 'sum(r^2)'", Decay, "a * exp(-k * t) + c - y"));

        var early = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 30 });
        var result = Solve(problem);

        Assert.Equal(plain["k"], early["k"], 1e-3);
        Assert.Equal(1, result.StandardErrors["k"] / plain.StandardErrors["k"], 1e-4);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_weighted_line_has_the_textbook_errors()
    {
        double[] w = [.. T.Select(t => 1 + t)];
        var (sum, first, second) = (w.Sum(), w.Zip(T, (a, t) => a * t).Sum(), w.Zip(T, (a, t) => a * t * t).Sum());

        var result = Solve(Load("minimize = 'sum((1 + t) * r^2)'", Line, "a + b * t - y"));

        var variance = result.Objective / 18;
        Assert.Equal(Math.Sqrt(variance * second / ((sum * second) - (first * first))), result.StandardErrors["a"], 1e-8);
        Assert.Equal(Math.Sqrt(variance * sum / ((sum * second) - (first * first))), result.StandardErrors["b"], 1e-8);
        Assert.Equal(Math.Sqrt(variance / w.Average()), result.ResidualDeviation.Value, 1e-10);
    }

    [Theory]
    [InlineData("'a + b == 2'")]
    [InlineData("'a + b <= 2'")]
    [InlineData("{ rule = 'a + b == 2', hard = true }")]
    public void An_active_constraint_gives_the_errors_of_the_model_with_it_substituted(string rule)
    {
        var substituted = Solve(Load("minimize = 'sum(r^2)'", "a = { start = 1 }", "a + (2 - a) * t - y"));

        var result = Solve(Load("minimize = 'sum(r^2)'", Line, "a + b * t - y", $"[constraints]\ntied = {rule}"));

        Assert.All(result.StandardErrors, error => Assert.Equal(1, error / substituted.StandardErrors["a"], 1e-4));
    }

    [Fact]
    public void A_log_scale_changes_no_error()
    {
        var plain = Solve(Load("minimize = 'sum(r^2)'", Decay, "a * exp(-k * t) + c - y"));
        var variables = Decay.Replace("start = 2", "min = 1e-3, max = 1e3, scale = 'log'");

        var result = Solve(Load("minimize = 'sum(r^2)'", variables, "a * exp(-k * t) + c - y"));

        Assert.Equal(1, result.StandardErrors["k"] / plain.StandardErrors["k"], 1e-4);
    }

    [Theory]
    [InlineData("a * q * exp(-k * t) + c - y", "q = { start = 2 }", "cannot separate 'a' and 'q'", "a q")]
    [InlineData("a * exp(-k * t) + c + q - y", "q = { start = 2 }", "cannot separate 'c' and 'q'", "c q")]
    [InlineData("a * exp(-k * t) + c + 0 * q - y", "q = { start = 2 }", "do not determine 'q'", "q")]
    [InlineData("a * exp(-k * t) + c + q * t - y", "q = { min = 0.1, max = 1 }", "A bound holds 'q'", "q")]
    public void What_has_no_error_is_named(string residual, string more, string warning, string names)
    {
        var result = Solve(Load("minimize = 'sum(r^2)'", $"{Decay}\n{more}", residual));

        Assert.Contains(warning, Assert.Single(result.Warnings));
        Assert.Equal(names.Split(' '), "a k c q".Split(' ').Where(name => double.IsNaN(result.StandardErrors[name])));
    }

    [Fact]
    public void An_integer_is_fitted_too_and_has_no_error()
    {
        var variables = Decay.Replace("a = { start = 1 }", "a = { min = 0, max = 50, start = 30, integer = true }");

        var result = Optimizer.Solve(
            Load("minimize = 'sum(r^2)'", variables, "a * exp(-k * t) + c - y"), new() { Seed = 1, MaxEvals = 100 });

        Assert.Equal(3, result["a"]);
        Assert.Equal([true, false, false], result.StandardErrors.Select(double.IsNaN));
    }

    [Fact]
    public void A_start_that_is_far_too_small_is_outgrown()
    {
        var problem = Load("minimize = 'sum(r^2)'", Decay.Replace("start = 1 ", "start = 1e-12 "), "a * exp(-k * t) + c - y");

        Assert.Equal(3, Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 80 })["a"], 0.05);
    }

    [Fact]
    public void A_penalised_sum_is_no_fit_and_another_solver_gives_no_errors()
    {
        var penalised = Solve(Load("minimize = 'sum(r^2) + abs(b)'", Line, "a + b * t - y"));
        var other = Optimizer.Solve(Load("minimize = 'sum(r^2)'", Line, "a + b * t - y"),
            new() { Solver = Solver.Parse("cma"), Seed = 1, MaxEvals = 500 });

        Assert.Null(penalised.ResidualDeviation);
        Assert.Null(penalised.StandardErrors);
        Assert.Null(other.StandardErrors);
        Assert.Equal(Math.Sqrt(other.Objective / 18), other.ResidualDeviation.Value, 1e-12);
    }

    [Fact]
    public void Residuals_in_csharp_do_as_well_as_the_same_formulas()
    {
        var calls = 0;
        var problem = Problem.LeastSquares(20, (x, residuals) =>
        {
            calls++;
            T.Select((t, i) => (x["a"] * Math.Exp(-x["k"] * t)) + x["c"] - Y[i]).ToArray().CopyTo(residuals);
        }).Variable(new("a") { Start = 1 }).Variable(new("k") { Start = 2 }).Variable(new("c") { Start = 0 });
        var written = Solve(Load("minimize = 'sum(r^2)'", Decay, "a * exp(-k * t) + c - y"));

        var result = Optimizer.Solve(problem, new() { Seed = 1, Target = written.Objective * (1 + 1e-8) });

        Assert.InRange(result.Evaluations, 1, 30);
        Assert.Equal(calls, result.Evaluations);
        Assert.Equal(1, result.StandardErrors["k"] / written.StandardErrors["k"], 0.01);
    }

    [Fact]
    public void The_fermentation_is_calibrated_under_its_constraint()
    {
        _ = Installed.Python;
        var problem = ProblemFile.Load(ScratchFolder.InRepository("examples/fermentation/fermentation.toml")).Problem;

        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 80 });

        Assert.True(result.Constraints[0].Active);
        Assert.All(new[] { 0.45, 2, 0.5, 0.1 }.Index(), truth =>
            Assert.Equal(truth.Item, result.Variables[truth.Index], 2 * result.StandardErrors[truth.Index]));
        Assert.Equal("hours", result.Fit.Abscissa);
        Assert.Equal(
            File.ReadLines(ScratchFolder.InRepository("examples/fermentation/samples.csv")).Skip(1),
            result.Fit.Points.Select(point => FormattableString.Invariant($"{point.Place},{point.Measured:F2}")));
    }

    private static Result Solve(Problem problem) => Optimizer.Solve(problem, new() { Seed = 1 });

    private static Problem Load(string goal, string variables, string residual, string more = "")
    {
        static string List(double[] values) => string.Join(", ", values.Select(x => x.ToString(CultureInfo.InvariantCulture)));
        return ProblemFile.Parse(
            $"{goal}\n[variables]\n{variables}\n[let]\nt = [{List(T)}]\ny = [{List(Y)}]\nr = '{residual}'\n{more}").Problem;
    }
}
