using System.Text.RegularExpressions;
using Brink.Judging;
using Brink.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>Where and why the model failed.</summary>
internal static partial class FailureBlocks
{
    private const int MostCauses = 10;

    /// <summary>
    /// The first point of each cause, and how many points it stands for, the commonest first. Messages that differ only in
    /// numbers after their first few words are one cause.
    /// </summary>
    public static (KeptPoint First, long Count)[] CausesOf(Evidence evidence) =>
    [
        .. evidence.Failed.GroupBy(point => Numbers().Replace(point.Failure!, "#"))
            .Select(group => (group.First(), Count: group.Sum(point => point.Weight)))
            .OrderByDescending(cause => cause.Count).Take(MostCauses),
    ];

    /// <summary>Null where no one variable explains the failures.</summary>
    public static string? RegionOf(Result result) => FailureRegion.Of(result.Evidence) is not { } region ? null
        : $"Where {ValueText.NameOf(result, region.Variable)} is {ValueText.Of(result, region.Variable, region.Value)}"
            + region.Side switch { > 0 => " or more", < 0 => " or less", _ => "" }
            + $", {Figures.Percent(region.RateInside)} of the points failed; "
            + $"elsewhere {Figures.Percent(region.RateOutside)} did.";

    public static IEnumerable<Block> Of(Result result)
    {
        var evidence = result.Evidence;
        if (evidence.FailedCount == 0)
        {
            return [];
        }

        var causes = CausesOf(evidence);
        var others = evidence.FailedCount - causes.Sum(cause => cause.Count);
        var all = evidence.FailedCount + evidence.AnsweredCount;
        return
        [
            new Heading("Where the model failed"),
            new Paragraph($"It failed at {Figures.Count(evidence.FailedCount)} of {Figures.Count(all, "point")}. "
                + (evidence.AnsweredCount == 0 ? "" : RegionOf(result) ?? "No one variable explains where.")
                + (evidence.Failed.Length < evidence.FailedCount ? " The counts below are estimated from a sample." : "")
                + (others > 0 ? $" Rarer causes than these account for {Figures.Count(others)}." : "")),
            new Table(["Cause, as first reported", Column.Numeric("Points"), "First at"], [.. causes.Select(cause => new[]
            {
                ValueText.OneLine(cause.First.Failure!), Figures.Count(cause.Count),
                ValueText.OfPoint(result, cause.First.Variables),
            })]),
        ];
    }

    // An exit code or a signal's number is a cause of its own.
    [GeneratedRegex(@"(?<!(code|signal) \d*)[-+]?\d+(\.\d*)?([eE][-+]?\d+)?")]
    private static partial Regex Numbers();
}
