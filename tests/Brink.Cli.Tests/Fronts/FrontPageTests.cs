using System.Text;
using System.Text.RegularExpressions;
using Brink.Cli.Results;

namespace Brink.Cli.Tests.Fronts;

public sealed class FrontPageTests
{
    [Fact]
    public void Two_objectives_get_the_front_each_variable_and_the_limits_but_no_convergence()
    {
        var page = PageOf(ProblemFile.Parse(Beam.Text).Problem, 2000);

        Assert.Equal(["life against cost", "width", "height", "material", "Limits that bind, against cost"], PlotsOn(page));
        Assert.Matches("<text[^>]*>=titanium</text>", page);
        Assert.Contains("With room at every point: loose.", page);
        Assert.Contains("<figcaption>cost against width<", page);
    }

    [Fact]
    public void A_limit_is_said_to_bind_only_where_it_does()
    {
        // The front is y = min(x, 6), for x from 0 to 10.
        var problem = Problem.TradeOff(Objective.Minimize("cost", p => p["x"]), Objective.Maximize("gain", p => p["x"] + p["y"]))
            .IntegerVariable("x", 0, 10).IntegerVariable("y", 0, 6).AtMost("below", p => p["y"] - p["x"], 0);

        var rows = Regex.Replace(PageOf(problem, 5000), "</td><td[^>]*>", "|");

        Assert.Contains("below|64%|0%|0 to 6<", rows);
        Assert.Contains("y at max|45%|0%|6 to 10<", rows);
    }

    [Theory]
    [InlineData(2, 400, 1 + 30 + 1)]
    [InlineData(5, 30, 1 + 10 + 30 + 5)]
    [InlineData(8, 30, 1 + 30 + 8)]
    public void A_front_of_ten_thousand_points_makes_a_page_under_five_megabytes(int objectives, int variables, int plots)
    {
        // The objectives add up to 0, so no point dominates another. Every constraint is active everywhere.
        var problem = Problem.TradeOff(Enumerable.Range(0, objectives).Select(k =>
                Objective.Minimize($"f{k}", x => x[k] - x[(k + 1) % objectives])))
            .VariableArray(new("x") { Min = 0, Max = 1 }, variables);
        problem = Enumerable.Range(0, 20).Aggregate(problem, (so, i) => so.AtMost($"c{i}", x => 1 - (x[i] < 0.5 ? 0 : 0.01), 1));

        var page = PageOf(problem, 10_000);

        Assert.Contains("<dd>10,000 points</dd>", page);
        Assert.Equal(plots, PlotsOn(page).Length);
        Assert.InRange(Encoding.UTF8.GetByteCount(page), 0, 5_000_000);
    }

    [Theory]
    [InlineData(1, "1 point", new string[0])]
    [InlineData(-1, "empty", new[] { "Violation: no feasible point was found" })]
    public void A_front_of_one_point_or_none_is_not_plotted(double limit, string size, string[] plots)
    {
        var page = PageOf(Problem.TradeOff(Objective.Minimize("a", x => x[0]), Objective.Maximize("b", x => -x[0]))
            .Variable("x", 0, 1).AtMost("c", x => x[0], limit), 50);

        Assert.Contains($"<dt>Front</dt><dd>{size}</dd>", page);
        Assert.Equal(plots, PlotsOn(page));
    }

    [Theory]
    [InlineData("</text><script>")]
    [InlineData("a^{b}_{c")]
    [InlineData("\0\u001b[2J\n\uFFFF")]
    public void A_page_has_the_same_tags_whatever_the_names(string text)
    {
        Assert.Equal(TagsOf("plain"), TagsOf(text));

        static string[] TagsOf(string text) => [.. Regex.Matches(
            PageOf(Problem.TradeOff(Enumerable.Range(0, 3).Select(k => Objective.Minimize($"f{k}{text}", x => (k - 1.5) * x[0])))
                .Variable("x" + text, 0, 1).ChoiceVariable("m", ["a" + text[^1], "b"]).AtMost("c" + text, _ => 1, 1), 12),
            @"<[^\s>]*").Select(tag => tag.Value)];
    }

    private static string PageOf(Problem problem, int evaluations) =>
        RunPage.Of(new(Optimizer.Solve(problem, new() { Solver = Solver.Random, MaxEvals = evaluations, Seed = 1 })));

    private static string[] PlotsOn(string page) =>
        [.. Regex.Matches(page.Split("<h2>What matters")[0], "<figcaption>(.*?)</figcaption>")
            .Select(match => match.Groups[1].Value)];
}
