using Brink.Cli.Results.Fronts;
using Brink.Cli.Results.Review;
using Brink.Problems;
using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;

namespace Brink.Cli.Results;

/// <summary>The report of one run, in the order of a reviewer's questions.</summary>
internal static class RunPage
{
    public static string Of(RunOutcome outcome)
    {
        var result = outcome.Result;
        var where = result.Front.Count > 1 ? $" at the {outcome.ChosenAs}" : "";
        return HtmlRenderer.Render(outcome.Title,
        [
            ResultBlocks.Summary(outcome), .. outcome.Error is { } error ? [new Paragraph(error)] : Array.Empty<Block>(),
            .. ResultBlocks.Warnings(result), .. ConflictBlocks.Of(result), .. QuestionBlocks.Of(outcome, where),
            .. Design(result, where), .. FitBlocks.Of(result), .. FrontPage.Of(outcome), .. WhetherToGoOn(outcome),
            .. InfluenceBlocks.Of(outcome), .. AlternativeBlocks.Of(result), .. FailureBlocks.Of(result),
        ]);
    }

    private static IEnumerable<Block> Design(Result result, string where)
    {
        yield return new Heading($"Variables{where}");
        Gauge?[] places = [.. result.Problem.Layout.Space.Axes.Select((axis, i) => PlaceOf(axis, result.Variables[i]))];
        yield return ResultBlocks.Variables(result) with
        {
            Gauges = places.Any(place => place is not null) ? ("Place in its range", places) : null,
        };
        if (result.Outputs.Count > 0)
        {
            yield return new Subheading($"Outputs{where}");
            yield return ResultBlocks.Outputs(result);
        }
    }

    private static IEnumerable<Block> WhetherToGoOn(RunOutcome outcome)
    {
        var outlook = outcome.Result.Outlook;
        var advice = outlook.Verdict switch
        {
            OutlookVerdict.Improving => "Yes",
            OutlookVerdict.Open => "If a better result is worth more evaluations",
            OutlookVerdict.Settled => "Probably not",
            OutlookVerdict.Complete => "No",
            _ => "Not as it is",
        };
        yield return new Heading("Whether to go on");
        yield return new Facts(
        [
            ("Go on?", advice), ("Evidence", outlook.Statement),
            .. outcome.Extension is { } command ? [("To extend the run", command)] : Array.Empty<(string, string)>(),
        ]);
        yield return new Charts(ConvergenceCharts.Of(outcome));
    }

    private static Gauge? PlaceOf(Axis axis, double value) =>
        VariableText.PlaceOf(axis, value) is { } place ? new(place, place) : null;
}
