using Brink.Judging;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>What else there is: other local optima, and the best design for each choice.</summary>
internal static class AlternativeBlocks
{
    private const int MostLabels = 200;
    private const int Digits = 7;

    public static IEnumerable<Block> Of(Result result)
    {
        Block[] blocks = [.. Optima(result), .. Labels(result)];
        return blocks is [] ? [] : blocks.Prepend(new Heading("What else there is"));
    }

    /// <summary>Null under noise, where the best single reading is mostly luck.</summary>
    public static KeptPoint? BestOf(Result result, LabelRecord label) => result.Noise is null ? label.Best : null;

    private static IEnumerable<Block> Optima(Result result)
    {
        if (!result.Feasible || result.Ends is not { } ends || ends is { Starts: < 2, Others: [] })
        {
            return [];
        }

        if (ends.Others is [])
        {
            return [new Paragraph("No other local optimum was found.")];
        }

        var sign = result.Problem.Layout.Sign;
        return
        [
            new Subheading("Other local optima"),
            new Table([.. Column.Numerics("Objective", "Worse by", "Starts"), "The search", "Design"],
                [.. ends.Others.Select(end => new[]
                {
                    Figures.Number(sign * end.Cost, Digits), ValueText.Shortfall(result, end.Cost), Figures.Count(end.Starts),
                    end.IsOptimum ? "converged" : "came near", ValueText.OfPoint(result, end.Variables),
                })]),
            new Paragraph("These are the best of them, and all are feasible. Where a search only came near, the optimum is not "
                + "certain and may be a little better. One with no start was reached from another optimum."),
        ];
    }

    private static IEnumerable<Block> Labels(Result result)
    {
        var labels = Array.ConvertAll(result.Evidence.Labels, label => label with { Best = BestOf(result, label) });
        if (labels is [])
        {
            return [];
        }

        var isFront = result.Objectives.Count > 0;
        string OnFront(LabelRecord label) => Figures.Count(result.Front.Count(point =>
            result.Problem.Layout.Names.LabelOf(label.Variable, point.Entry.Variables[label.Variable]) == label.Label));
        var table = new Table(
            [
                "Choice", "Label", Column.Numeric("Points"), Column.Numeric("On the front"),
                .. Column.Numerics(isFront ? $"Best {result.Problem.Objectives[0].Name}" : "Best objective", "Worse by"),
                "Design",
            ],
            [.. labels.Take(MostLabels).Select(label => new[]
            {
                ValueText.NameOf(result, label.Variable), label.Label, Figures.Count(label.Tried), isFront ? OnFront(label) : "",
                label.Best is null ? "" : Figures.Number(result.Problem.Layout.Sign * label.Best.Cost, Digits),
                label.Best is null || isFront ? "" : ValueText.Shortfall(result, label.Best.Cost),
                label.Best is not null ? ValueText.OfPoint(result, label.Best.Variables)
                    : label.Tried == 0 ? "never tried" : result.Noise is null ? "none was feasible" : "",
            })]);
        return
        [
            new Subheading("The best design for each choice"), table.WithoutBlankColumns(),
            new Paragraph((result.Noise is null ? "A label with few points was not searched thoroughly, and may do far better."
                    : "Under noise a label's best reading is mostly luck, so none is given.")
                + " To find a label's best design, fix the choice with --set and solve again."
                + (labels.Length > MostLabels ? $" The JSON has all {Figures.Count(labels.Length)} labels." : "")),
        ];
    }
}
