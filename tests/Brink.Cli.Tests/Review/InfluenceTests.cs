namespace Brink.Cli.Tests.Review;

public sealed class InfluenceTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("auto", "1")]
    [InlineData("auto", "2")]
    [InlineData("bmo", "3")]
    [InlineData("cma", "4")]
    public void The_shares_of_a_sum_are_those_of_its_variances_and_an_idle_variable_has_none(string solver, string seed)
    {
        var json = _sandbox.Json(Solved.Bowl, "--solver", solver, "--seed", seed);

        Assert.Equal(81.0 / 91, json.Number("influence.a"), 0.02);
        Assert.Equal(9.0 / 91, json.Number("influence.b"), 0.02);
        Assert.Equal(1.0 / 91, json.Number("influence.c"), 0.005);
        Assert.InRange(json.Number("influence.idle"), 0, 0.001);
        Assert.InRange(json.Number("influence_fit"), 0.99, 1);
    }

    // Ishigami and Homma's function has the total effects 0.558, 0.442 and 0.244. Its third variable acts only with the first.
    [Fact]
    public void A_variable_that_acts_only_with_another_gets_its_share()
    {
        var json = _sandbox.Json("""
            minimize = "sin(x[1]) + 7 * sin(x[2])^2 + 0.1 * x[3]^4 * sin(x[1])"
            [variables]
            x = { size = 3, min = "-pi", max = "pi" }
            """);

        Assert.All(new[] { 0.448, 0.356, 0.196 }.Index(), share =>
            Assert.Equal(share.Item, json.Number($"influence.x.{share.Index}"), 0.07));
    }

    [Theory]
    [InlineData("a + 2 * b", "6", "Too few points")]
    [InlineData("sin(1e5 * a * b)", "400", "does not predict it")]
    [InlineData("1 + 0 * (a + b)", "400", "the same at all points")]
    public void Thin_evidence_gives_a_reason_and_no_number(string objective, string budget, string reason)
    {
        var text = $$"""
            minimize = "{{objective}}"
            [variables]
            a = { min = 1, max = 2 }
            b = { min = 1, max = 2 }
            """;
        var json = _sandbox.Json(text, "--solver", "random", "--max-evals", budget);

        Assert.True(json.IsNull("influence"));
        Assert.Contains(reason, json.Text("influence_note"));
        Assert.Contains("No influences can be given", _sandbox.Page(text, "--solver", "random", "--max-evals", budget));
    }

    [Fact]
    public void Variables_that_a_hard_equality_ties_get_no_shares()
    {
        var json = _sandbox.Json("""
            minimize = "x[1]^2 + 2 * x[2]^2 + 3 * x[3]^2"
            [variables]
            x = { size = 3, min = 0, max = 1 }
            [constraints]
            whole = { rule = "sum(x) == 1", hard = true }
            """);

        Assert.True(json.IsNull("influence"));
        Assert.Contains("tied", json.Text("influence_note"));
    }

    [Fact]
    public void An_objective_that_needs_no_output_is_its_own_model()
    {
        var problem = _sandbox.Write("lab.toml", """
            minimize = "3 * a + b"
            [variables]
            a = { min = 0, max = 1 }
            b = { min = 0, max = 1 }
            [experiment]
            outputs = ["strength"]
            noisy = false
            [constraints]
            strong = "strength >= 1"
            """);
        var rows = Enumerable.Range(0, 16).Select(k => FormattableString.Invariant($"{k / 4 / 3.0},{k % 4 / 3.0},{k / 8.0}"));
        Sandbox.Run("tell", problem, _sandbox.Write("told.csv", string.Join('\n', rows.Prepend("a,b,strength"))));
        File.Delete(problem);

        var json = Sandbox.Run("show", _sandbox.PathOf("lab.brink"), "--json").Json;

        Assert.Equal(0.9, json.Number("influence.a"), 0.02);
        Assert.Contains("own formula", json.Text("influence_note"));
        Assert.StartsWith("brink ask ", json.Text("outlook.command"));
    }

    [Fact]
    public void A_program_reads_the_shares_by_name()
    {
        var result = Optimizer.Solve(ProblemFile.Parse(Solved.Bowl).Problem, new() { Seed = 1 });

        Assert.Equal(["a", "b", "c", "idle"], result.Influence.OrderByDescending(each => each.Value).Select(each => each.Key));
        Assert.Equal(1, result.Influence.Values.Sum(), 0.001);
        Assert.InRange(result.InfluenceFit.Value, 0.99, 1);
    }
}
