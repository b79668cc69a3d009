namespace Brink.Cli.Tests.Review;

public sealed class ConflictTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    [InlineData("3")]
    public void The_conflict_among_five_constraints_in_mixed_units_is_found_with_each_move(string seed)
    {
        var json = _sandbox.Json(Solved.Impossible, "--seed", seed);

        var x = Math.Pow(10, 0.9) - 1;
        Assert.Equal(["gain_db", "supply_v", "speed_hz"], json.Texts("conflict"));
        Assert.Empty(json.Texts("never_met"));
        Assert.InRange(json.Number("constraints.gain_db.relaxation") / (18 - (20 * Math.Log10(6))), 0.999, 1.001);
        Assert.InRange(json.Number("constraints.supply_v.relaxation") / (0.001 * (x - 5)), 0.999, 1.001);
        Assert.InRange(json.Number("constraints.speed_hz.relaxation") / (1e6 * (x - 5)), 0.999, 1.001);
        Assert.Equal(5, json.Number("constraints.gain_db.relaxation_variables.x"), 0.01);
        Assert.True(json.IsNull("constraints.mass_kg.relaxation"));
        Assert.Contains("never held together", Assert.Single(json.Texts("warnings")));
    }

    [Fact]
    public void A_limit_that_is_moved_as_far_as_printed_can_be_met()
    {
        var said = _sandbox.Solve(Solved.Impossible).Out;
        var move = System.Text.RegularExpressions.Regex.Match(said, @"'gain_db' by ([\d.]+)").Groups[1].Value;

        Assert.Equal(0, _sandbox.Solve(Solved.Impossible.Replace(">= 18", $">= 18 - {move}")).Code);
        Assert.DoesNotContain("in all", said);
    }

    [Fact]
    public void A_constraint_that_no_point_meets_is_the_conflict_by_itself()
    {
        var text = Solved.Impossible.Replace(">= 18", ">= 25").Replace("<= 0.009", "<= 0.02");
        var result = Optimizer.Solve(ProblemFile.Parse(text).Problem, new() { Seed = 1 });

        Assert.Equal(["gain_db"], result.Conflict);
        Assert.Equal(25 - (20 * Math.Log10(11)), Assert.Single(result.Relaxations).Value, 0.01);
        Assert.Equal(["gain_db"], _sandbox.Json(text).Texts("never_met"));
    }

    [Fact]
    public void Two_separate_conflicts_give_one_of_them_and_no_single_remedy()
    {
        var json = _sandbox.Json("""
            minimize = "x + y"
            [variables]
            x = { min = 0, max = 10 }
            y = { min = 0, max = 10 }
            [constraints]
            x_low = "x <= 2"
            x_high = "x >= 8"
            y_low = "y <= 4"
            y_high = "y >= 5"
            """);

        var (low, high) = (json.Texts("conflict")[0], json.Texts("conflict")[^1]);
        Assert.Contains((low, high), new[] { ("x_low", "x_high"), ("y_low", "y_high") });
        Assert.True(json.IsNull($"constraints.{low}.relaxation"));
        Assert.InRange(json.Number($"constraints.{low}.relaxation_in_conflict") / (low == "x_low" ? 6 : 1), 1, 1.5);
        Assert.Contains("another set as small", json.Texts("warnings")[0]);
    }

    [Fact]
    public void Hard_constraints_that_allow_no_evaluation_are_named()
    {
        var json = _sandbox.Json("""
            minimize = "x"
            [variables]
            x = { min = 0, max = 10 }
            [constraints]
            soft = "x >= 1"
            low = { rule = "x <= 2", hard = true }
            high = { rule = "x >= 8", hard = true }
            """);

        Assert.Equal(["low", "high"], json.Texts("conflict"));
    }

    [Fact]
    public void A_few_points_name_no_conflict_and_no_move()
    {
        var json = _sandbox.Json(Solved.Impossible, "--max-evals", "12");

        Assert.Empty(json.Texts("conflict"));
        Assert.True(json.IsNull("constraints.gain_db.relaxation"));
        Assert.Contains("Too few points", Assert.Single(json.Texts("warnings")));
    }

    [Theory]
    [InlineData(40, new[] { "left", "right" })]
    [InlineData(70, new string[0])]
    public void Many_constraints_give_the_conflict_or_say_that_they_are_too_many(int others, string[] conflict)
    {
        var rules = Enumerable.Range(1, others).Select(k => $"c{k} = \"x + y <= {30 + k}\"");
        var json = _sandbox.Json($$"""
            minimize = "x + y"
            [variables]
            x = { min = 0, max = 10 }
            y = { min = 0, max = 10 }
            [constraints]
            {{string.Join('\n', rules)}}
            left = "x <= 2"
            right = "x >= 8"
            """, "--solver", "random", "--max-evals", "500");

        Assert.Equal(conflict, json.Texts("conflict"));
        Assert.Equal(conflict.Length == 0, json.Texts("warnings")[0].Contains("too many"));
    }
}
