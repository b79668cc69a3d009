using System.Text.RegularExpressions;

namespace Brink.Cli.Tests.Review;

/// <summary>What a result says of its point: bounds, active constraints, prices, rules and reuse.</summary>
public sealed class StatementTests : IDisposable
{
    private const string Beam = """
        minimize = "mass"
        [variables]
        w = { min = 1, max = 10 }
        h = { min = 1, max = 30 }
        material = { choices = ["steel", "oak"] }
        [let]
        density = { steel = 8, oak = 5 }
        mass = "density[material] * w * h"
        sides = "[w, h]"
        "cube(x)" = "x^3"
        [constraints]
        stiff = "1000 <= w * cube(h)"
        slender = "h <= 4 * w"
        band = "1 <= w + h <= 50"
        either = "w <= 5 or h <= 5"
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_value_is_at_a_bound_only_if_it_is_near_it_for_its_own_size()
    {
        var said = _sandbox.Solve("""
            minimize = "(x / 20000 - 1)^2 + (y / 1.6e-9 - 1)^2 + z - u"
            [variables]
            x = { min = 0, max = 1e18 }
            y = { min = 0, max = 1 }
            z = { min = 0, max = 1 }
            u = { min = 0, max = 3 }
            """).Out;

        Assert.Matches(@"\nx +\S+ +0 to 1e18\ny +\S+ +0 to 1\nz +0 +0 to 1 +min\nu +3 +0 to 3 +max\n", said);
    }

    [Fact]
    public void A_strategy_that_closes_in_on_zero_is_at_that_bound() =>
        Assert.Equal(4,
            Regex.Count(Sandbox.Run("solve", "2.40", "--solver", "bmo", "--offspring", "300", "--seed", "1").Out, " min\n"));

    [Theory]
    [InlineData("exp(w) - exp(1) - 0.7 <= 0", 40)]
    [InlineData("w - v <= 0.7", 1e12)]
    [InlineData("w^8 <= v^8 + 0.7", 1000)]
    public void A_constraint_that_is_huge_elsewhere_is_not_active_with_room_left(string rule, double most)
    {
        var json = _sandbox.Json($$"""
            minimize = "(w - 1)^2 + (v - 1)^2 + u"
            [variables]
            w = { min = 0, max = {{most}} }
            v = { min = 0, max = {{most}} }
            u = { min = -1, max = 1 }
            [constraints]
            huge = "{{rule}}"
            floor = "u >= 0"
            """);

        Assert.Equal(0.7, json.Number("constraints.huge.margin"), 0.01);
        Assert.False(json.At("constraints.huge.active").GetBoolean());
        Assert.True(json.At("constraints.floor.active").GetBoolean());
    }

    [Theory]
    [InlineData("values = [6, 8, 10, 12, 16, 20]", "\"1000 / d^2 <= 8\"")]
    [InlineData("min = 1, max = 6000, integer = true", "\"1000 / d^2 <= 8\"")]
    [InlineData("values = [6, 8, 10, 12, 16, 20]", "{ rule = \"d >= 11\", hard = true }")]
    public void A_constraint_that_forbids_the_next_better_value_is_active(string values, string rule)
    {
        var run = _sandbox.PathOf("p.brink");
        var json = _sandbox.Json($$"""
            minimize = "d"
            [variables]
            d = { {{values}} }
            [constraints]
            blocking = {{rule}}
            roomy = "d <= 13"
            """, "--solver", "random", "--max-evals", "20000", "--run", run);

        Assert.All([json, Sandbox.Run("show", run, "--json").Json], result =>
        {
            Assert.Equal(12, result.Number("objective"));
            Assert.True(result.At("constraints.blocking.active").GetBoolean());
            Assert.Contains("next value", result.Text("constraints.blocking.no_shadow_price"));
            Assert.False(result.At("constraints.roomy.active").GetBoolean());
        });
    }

    [Theory]
    [InlineData("x + y == 2")]
    [InlineData("2 == x + y")]
    public void An_equality_is_priced_by_its_constant_on_either_side(string rule)
    {
        var run = _sandbox.PathOf("p.brink");
        var json = _sandbox.Json($$"""
            minimize = "x^2 + y^2"
            [variables]
            x = { min = -5, max = 5 }
            y = { min = -5, max = 5 }
            [constraints]
            line = "{{rule}}"
            """, "--run", run);

        // The least sum of squares is c²/2, so raising c loses c.
        Assert.All([json, Sandbox.Run("show", run, "--json").Json, Sandbox.Run("resume", run, "--json").Json],
            result => Assert.Equal(-2, result.Number("constraints.line.shadow_price"), 1e-3));
    }

    [Fact]
    public void A_missing_price_has_its_reason()
    {
        Assert.Contains("No shadow price for 'sum': only the default solver", _sandbox.Solve(Solved.Bowl, "--solver", "cma").Out);
        Assert.Contains("has room", _sandbox.Json(Beam).Text("constraints.band.no_shadow_price"));
        Assert.Contains("not feasible", _sandbox.Json(Solved.Impossible).Text("constraints.gain_db.no_shadow_price"));
    }

    [Fact]
    public void Each_rule_has_its_value_beside_its_limit_and_let_its_values()
    {
        var json = _sandbox.Json(Beam);

        var w = json.Number("variables.w");
        var h = json.Number("variables.h");
        (double, string, double) Sides(string name) =>
            (json.Number($"constraints.{name}.value"), json.Text($"constraints.{name}.relation"),
                json.Number($"constraints.{name}.limit"));
        Assert.Equal("mass", json.Text("minimize"));
        Assert.Equal("1000 <= w * cube(h)", json.Text("constraints.stiff.rule"));
        Assert.Equal((w * (h * h * h), ">=", 1000), Sides("stiff"));
        Assert.Equal((h, "<=", 4 * w), Sides("slender"));
        Assert.Equal((w + h, ">=", 1), Sides("band"));
        Assert.False(json.At("constraints.either").TryGetProperty("value", out _));
        Assert.Equal(["density", "mass", "sides"], json.At("let").EnumerateObject().Select(member => member.Name));
        Assert.Equal((5, json.Number("objective"), h),
            (json.Number("let.density.oak"), json.Number("let.mass"), json.Number("let.sides.1")));
    }

    [Fact]
    public void A_run_file_alone_tells_the_same_as_the_run()
    {
        var run = _sandbox.PathOf("p.brink");
        var solved = _sandbox.Json(Beam, "--run", run);
        File.Delete(_sandbox.PathOf("p.toml"));

        Assert.Equal(solved.GetRawText(), Sandbox.Run("show", run, "--json").Json.GetRawText());
    }

    [Fact]
    public void Formulas_whose_table_has_changed_are_not_shown()
    {
        var run = _sandbox.PathOf("p.brink");
        _sandbox.Write("d.csv", "y\n1\n2\n");
        _sandbox.Solve("""
            minimize = "abs(x - goal)"
            [variables]
            x = { min = 0, max = 9 }
            [data]
            d = "d.csv"
            [let]
            goal = "sum(d.y)"
            """, "--run", run);
        Assert.Equal(3, Sandbox.Run("show", run, "--json").Json.Number("let.goal"));
        _sandbox.Write("d.csv", "y\n1\n5\n");

        var json = Sandbox.Run("show", run, "--json", "--report", _sandbox.PathOf("p.html")).Json;

        Assert.False(json.TryGetProperty("let", out _));
        Assert.Contains("has moved or changed", File.ReadAllText(_sandbox.PathOf("p.html")));
    }

    [Fact]
    public void Reused_points_are_counted_and_exported_so_that_the_best_is_in_the_table()
    {
        var (first, second, table) = (_sandbox.PathOf("1.brink"), _sandbox.PathOf("2.brink"), _sandbox.PathOf("all.csv"));
        var earlier = _sandbox.Json(Solved.Bowl, "--run", first, "--solver", "random", "--max-evals", "300");

        var said = _sandbox.Solve(Solved.Bowl, "--run", second, "--reuse", first,
            "--solver", "random", "--max-evals", "1", "--seed", "2");
        var json = Sandbox.Run("show", second, "--json", "--csv", table).Json;

        Assert.Matches(@"Reused +300 points, among them the one below", said.Out);
        Assert.Equal((300, 1, 0), (json.Number("reused"), json.Number("evaluations"), earlier.Number("reused")));
        var rows = File.ReadAllLines(table)[1..];
        Assert.Equal(300, rows.Count(row => Regex.IsMatch(row, "^0,.*,reused$")));
        Assert.StartsWith("1,", rows[300]);
        Assert.Single(rows, row => row.Contains(json.At("objective").GetRawText()));
    }
}
