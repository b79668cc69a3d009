using System.Text.Json;
using System.Text.RegularExpressions;
using Brink.Cli.Results;
using Brink.Modeling.Tests;
using Brink.Runs.Reports;
using CsCheck;
using nietras.SeparatedValues;

namespace Brink.Runs.Tests.Reports;

/// <summary>No character of a name or of a model's message may break a table, JSON, CSV or a page.</summary>
public sealed class HostileTextTests
{
    private static readonly Gen<string> Texts = Gen.OneOf(
        "<script>", "</td>", "&amp;", "\"", "'", ",", ";", "=1+1", "+", "-", "@", "\n",
        "\r", "\t", "\0", "\u001b[2J", "\u009b", "\u202e", "\u2028",
        "\ud800", "\udc00", "日本", "e\u0301", "😀", "[red]", "{0}", "\\", " ", "x", new string('w', 90))
            .Array[0, 6].Select(parts => string.Concat(parts) + "n");

    [Fact]
    public void A_table_keeps_one_aligned_line_a_row() => Check(text =>
    {
        var lines = TextRenderer.Render([new Table(["Name", Column.Numeric("Value")], [[text, "1"], ["x", "22"]])])
            .TrimEnd('\n').Split('\n');

        Assert.Equal(4, lines.Length);
        Assert.Single(lines.Select(PlainText.Width).Distinct());
    });

    [Fact]
    public void Nothing_printed_can_control_the_terminal() =>
        Check(text =>
            Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}\p{Zl}-[\n]]",
                TextRenderer.Render(ResultBlocks.Of(OutcomeWith(text)), width: 60)));

    [Fact]
    public void Json_gives_the_text_back() => Check(text =>
    {
        var json = JsonDocument.Parse(ResultJson.Of(OutcomeWith(text))).RootElement;

        var wellFormed = string.Concat(text.EnumerateRunes());
        Assert.Equal(wellFormed, json.GetProperty("variables").EnumerateObject().Single().Name);
        Assert.Equal(wellFormed, json.GetProperty("first_failure").GetString());
    });

    [Fact]
    public void A_csv_cell_stays_one_cell_and_is_no_formula() => Check(text =>
    {
        using var written = new StringWriter();
        CsvFile.Write(written, ["a", "b", "c"], [[text, -0.1, double.NaN]]);

        using var reader = Sep.New(',').Reader(o => o with { Unescape = true }).FromText(written.ToString());
        Assert.True(reader.MoveNext());
        Assert.Equal(("-0.1", ""), (reader.Current["b"].ToString(), reader.Current["c"].ToString()));
        Assert.DoesNotMatch(@"(^|;)\s*[=+\-@]", reader.Current["a"].ToString());
        Assert.False(reader.MoveNext());
    });

    [Fact]
    public void A_page_has_the_same_tags_whatever_the_text()
    {
        var expected = TagsOf("plain");

        Check(text => Assert.Equal(expected, TagsOf(text)), times: 25);

        static string[] TagsOf(string text)
        {
            var outcome = OutcomeWith(text);
            var comparison = new Comparison
            {
                Problems = [new(text, outcome.Result.Problem) { Target = 0.5 }],
                Solvers = [new(text, new() { Solver = Solver.Random, MaxEvals = 20 })],
                Seeds = 2,
            };
            return [.. Regex.Matches(RunPage.Of(outcome) + comparison.Run().ToHtml(), @"<[^\s>]*").Select(tag => tag.Value)];
        }
    }

    private static void Check(Action<string> assert, int times = 200) => Seeded.Check(Texts, times, assert);

    private static RunOutcome OutcomeWith(string text)
    {
        var problem = Problem.Minimize("out" + text).WithName(text).Variable(text, 0, 1).AtMost(text, x => x[0], 0.4)
            .Model(["out" + text], (x, outputs) =>
            {
                outputs[0] = x[0];
                if (x[0] > 0.5)
                {
                    outputs.Fail(text);
                }
            });
        return new(Optimizer.Solve(problem, new() { Solver = Solver.Random, Seed = 1, MaxEvals = 20 }))
        {
            RunFile = text,
            Error = text
        };
    }
}
