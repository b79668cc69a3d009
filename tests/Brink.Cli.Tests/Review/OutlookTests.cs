using System.Text.RegularExpressions;

namespace Brink.Cli.Tests.Review;

/// <summary>Whether to go on, the warnings, and what else there is.</summary>
public sealed class OutlookTests : IDisposable
{
    private const string Valley = """
        minimize = "1 + sum(100 * cosh(x[i + 1] - x[i]^2) - 100 + (1 - x[i])^2 for i in 1..5)"
        [variables]
        x = { size = 6, min = -2, max = 2, start = -1.5 }
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("bmo")]
    [InlineData("cma")]
    public void A_clean_run_has_no_warning(string solver)
    {
        var json = _sandbox.Json(Solved.Bowl, "--solver", solver);

        Assert.Empty(json.Texts("warnings"));
        Assert.Empty(json.Texts("conflict"));
        Assert.Equal(0, json.At("other_optima").GetArrayLength());
        Assert.Equal(solver == "auto" ? "settled" : "open", json.Text("outlook.verdict"));
    }

    [Fact]
    public void The_other_well_is_reported_with_the_starts_that_found_each()
    {
        var json = _sandbox.Json("""
            minimize = "(x^2 - 1)^2 + 0.3 * x + (y - 0.5)^2"
            [variables]
            x = { min = -2, max = 2 }
            y = { min = -2, max = 2 }
            """);

        var other = Assert.Single(json.At("other_optima").EnumerateArray());
        Assert.Equal(0.96015, other.Number("variables.x"), 0.01);
        Assert.Equal(0.29415, other.Number("objective"), 0.001);
        Assert.Equal(json.Number("outlook.starts"), json.Number("outlook.starts_at_best") + other.Number("starts"));
        Assert.StartsWith($"the same optimum from {json.Number("outlook.starts_at_best")} of", json.Text("outlook.statement"));
    }

    [Theory]
    [InlineData("--max-evals", "100")]
    [InlineData("--max-evals=100", "--run", "p.brink")]
    [InlineData("--solver", "bmo", "--generations", "5")]
    [InlineData("--solver", "bmo", "--generations", "5", "--run", "p.brink")]
    public void A_run_that_is_cut_short_says_so_and_its_command_goes_on(params string[] flags)
    {
        var json = _sandbox.Json(Valley, [.. flags.Select(flag => flag == "p.brink" ? _sandbox.PathOf(flag) : flag)]);

        Assert.Equal("improving", json.Text("outlook.verdict"));
        Assert.Contains("still improving", Assert.Single(json.Texts("warnings")));
        var words = Regex.Matches(json.Text("outlook.command"), "'([^']*)'|\"([^\"]*)\"|(\\S+)")
            .Select(word => word.Value.Trim('\'', '"'));
        Assert.Equal("brink", words.First());
        var longer = Sandbox.Run([.. words.Skip(1), "--json"]).Json;
        Assert.InRange(longer.Number("evaluations") / json.Number("evaluations"), 1.5, 2);
        Assert.True(longer.Number("objective") < json.Number("objective"));
    }

    [Fact]
    public void A_run_with_a_vast_limit_on_generations_can_be_shown()
    {
        var run = _sandbox.PathOf("p.brink");
        _sandbox.Solve(Valley, "--solver", "bmo", "--generations", "1e10", "--max-evals", "200", "--run", run);

        Assert.EndsWith("--generations 20000000000", Sandbox.Run("show", run, "--json").Json.Text("outlook.command"));
    }

    [Fact]
    public void A_run_that_has_converged_goes_on_under_its_command()
    {
        var run = _sandbox.PathOf("p.brink");
        var json = _sandbox.Json(Solved.Bowl, "--run", run);

        var budget = json.Text("outlook.command").Split(' ')[^1];

        Assert.Equal(2 * json.Number("evaluations"),
            Sandbox.Run("resume", run, "--max-evals", budget, "--json").Json.Number("evaluations"));
    }

    [Theory]
    [InlineData("min = 1, max = 5", "(x - 7)^2", true)]
    [InlineData("min = 1, max = 5, integer = true", "(x + 7)^2", true)]
    [InlineData("min = 0, max = 5", "(x + 7)^2", false)]
    [InlineData("binary = true", "(x - 7)^2", false)]
    [InlineData("min = 1, max = 5, start = 5", "0 * x", false)]
    public void A_bound_that_holds_the_point_and_could_be_widened_is_a_warning(string range, string term, bool warns)
    {
        var json = _sandbox.Json($$"""
            minimize = "{{term}} + (y - 1)^2"
            [variables]
            x = { {{range}} }
            y = { min = -3, max = 3 }
            """);

        Assert.Equal(warns ? ["'x' is on a bound. If that can be widened, a better point may lie beyond."] : [],
            json.Texts("warnings"));
    }

    [Fact]
    public void Each_choice_has_its_best_design_and_failures_their_place_and_cause()
    {
        var json = _sandbox.Json(Solved.Failing);
        var page = _sandbox.Page(Solved.Failing);

        Assert.Equal(6 + Math.Sqrt(54) + 1, json.Number("choices.1.objective"), 1e-3);
        Assert.Equal(6 + Math.Sqrt(54) + 0.5, json.Number("choices.2.objective"), 0.05);
        Assert.Equal("polished", json.Text("choices.2.variables.finish"));
        Assert.Equal(json.Number("evaluations"), json.At("choices").EnumerateArray().Sum(label => label.Number("points")));
        Assert.Equal(json.Number("failed"), Assert.Single(json.At("failures").EnumerateArray()).Number("points"));
        Assert.Contains("right beside this one", Assert.Single(json.Texts("warnings")));
        Assert.Contains("Where x is 6 or more, 100% of the points failed; elsewhere 0% did.", page);
        Assert.All(["Feasible", "Infeasible", "Failed"], kind => Assert.Contains($"</svg>{kind}</li>", page));
        Assert.DoesNotContain("<i>plain", page);
    }

    [Fact]
    public void Failures_with_no_pattern_are_given_none() =>
        Assert.Contains("No one variable explains where.", _sandbox.Page("""
            minimize = "x + y + 0 * sqrt(sin(1e6 * x * y) + 0.7)"
            [variables]
            x = { min = 1, max = 2 }
            y = { min = 1, max = 2 }
            """, "--solver", "random", "--max-evals", "400"));

    [Fact]
    public void Choices_that_were_never_tried_are_named()
    {
        var json = _sandbox.Json(Solved.Failing, "--max-evals", "1");

        Assert.Equal(2, json.At("choices").EnumerateArray().Count(label => label.Number("points") == 0));
        Assert.Single(json.Texts("warnings"), warning => warning.Contains("No evaluation had finish = "));
    }

    [Fact]
    public void A_violation_that_was_always_zero_has_no_chart()
    {
        var page = _sandbox.Page(Valley);

        Assert.Contains("<figcaption>Objective<", page);
        Assert.DoesNotContain("Violation", page);
        Assert.DoesNotContain("class=\"empty\"", page);
    }

    [Fact]
    public void An_objective_with_a_large_constant_keeps_its_whole_range_in_the_plots()
    {
        var page = _sandbox.Page("minimize = \"1e6 + x\"\n[variables]\nx = [0, 1]", "--solver", "random", "--max-evals", "200");

        Assert.Contains("<figcaption>Objective against x<", page);
        Assert.Matches(@"(?s)Objective against x<.*>1e6</text>.*>1\.000001e6</text>", page);
    }

    [Fact]
    public void A_page_of_a_million_evaluations_stays_under_five_megabytes()
    {
        var page = _sandbox.Page("""
            minimize = "sum(x) + 0 * sqrt(x[1] - 0.2)"
            [variables]
            x = { size = 30, min = 0, max = 1 }
            [constraints]
            half = "x[2] + x[3] >= 1"
            """, "--solver", "random", "--max-evals", "1e6");

        Assert.Contains("1,000,000", page);
        Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(page), 100_000, 5_000_000);
    }
}
