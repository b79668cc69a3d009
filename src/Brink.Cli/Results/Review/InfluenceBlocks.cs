using Brink.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Review;

/// <summary>What matters: each variable's influence, and the objective against it.</summary>
internal static class InfluenceBlocks
{
    public static IEnumerable<Block> Of(RunOutcome outcome)
    {
        var result = outcome.Result;
        var layout = result.Problem.Layout;
        if (layout.Space.Count == 0 || result.Evidence.AnsweredCount < 2 || result.Problem.Parts.HasConstantObjective)
        {
            yield break;
        }

        yield return new Heading("What matters");
        Influence[] influences = [.. Enumerable.Range(0, Math.Max(1, layout.ObjectiveRows)).Select(outcome.InfluenceOn)];
        int[] ranked = [.. Enumerable.Range(0, layout.Names.VariableCount).Where(i => !layout.Space.Axes[i].IsFixed)
            .OrderByDescending(i => influences.Max(influence => influence.Shares?[i] ?? 0))];
        if (Array.Find(influences, influence => influence.Shares is not null) is { } known)
        {
            yield return Shares(result, influences, known, ranked);
            yield return new Paragraph("An influence is the variable's share of the objective's variation over the ranges, its "
                + "interactions included, and with the constraints set aside. A variable with no influence may still decide "
                + "whether a design is feasible.");
        }

        foreach (var (k, influence) in influences.Index())
        {
            var subject = layout.ObjectiveRows > 0 ? $" on {result.Problem.Objectives[k].Name}" : "";
            yield return new Paragraph(influence.Shares is null ? $"No influences{subject} can be given. {influence.Note}"
                : (subject is [] ? "" : $"Influences{subject}. ")
                    + $"{influence.Note} It predicts {Figures.Percent(influence.Fit)} of the variation "
                    + "at points that it was not given.");
        }

        foreach (var block in SliceCharts.Of(result, ranked))
        {
            yield return block;
        }
    }

    private static Table Shares(Result result, Influence[] influences, Influence known, int[] ranked)
    {
        var given = influences.Index().Where(each => each.Item.Shares is not null).ToArray();
        var isSingle = influences.Length == 1;
        return new(
            [
                "Variable", "Varied over",
                .. given.Select(each =>
                    Column.Numeric(isSingle ? "Influence" : $"On {result.Problem.Objectives[each.Index].Name}")),
            ],
            [.. ranked.Select(i => (string[])
            [
                ValueText.NameOf(result, i),
                known.Ranges[i] is var (low, high) ? $"{Figures.Number(low, 4)} to {Figures.Number(high, 4)}" : "its choices",
                .. given.Select(each => each.Item.Shares![i] < 0.005 ? "under 1%" : Figures.Percent(each.Item.Shares[i])),
            ])])
        {
            Gauges = isSingle ? ("Share, from 0 to 100%", [.. ranked.Select(i => new Gauge(0, known.Shares![i]))]) : null,
        };
    }
}
