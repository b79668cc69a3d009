using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;

namespace Brink.Runs.Comparisons;

/// <summary>The part of a comparison that is about its problems with several objectives, for people.</summary>
internal static class FrontComparisonBlocks
{
    private const int Decimals = 4;

    // Of all fronts on a page together, which keeps it near 3 MB.
    private const int MostDots = 20_000;

    public static IEnumerable<Block> ByProblem(ComparisonResult result)
    {
        RunSeries[] fronts = [.. result.Results.Where(series => series.HasFronts)];
        if (fronts.Length == 0)
        {
            yield break;
        }

        yield return new Heading("Hypervolume of the fronts, as a share of the best known");
        yield return new Table(
            ["Problem", "Solver", .. Column.Numerics("Best", "Median", "Mean", "Worst", "Deviation", "Median points")],
            [.. fronts.Select(series => (string[])
            [
                series.Problem, series.Solver,
                .. new[] { series.Best, series.Median, series.Mean, series.Worst, series.Deviation }.Select(Text),
                Figures.Count(Sample.Quantile([.. series.Runs.Select(run => (double)run.FrontSize).Order()], 0.5)),
            ])]);
        string? NoteOn(Func<RunSeries, bool> applies, string text) => !fronts.Any(applies) ? null
            : $"On {string.Join(", ", fronts.Where(applies).Select(series => series.Problem).Distinct())}, {text}";
        string?[] notes =
        [
            NoteOn(series => series.FeasibleShare < 1, "some runs have no feasible point, and count as 0."),
            NoteOn(series => series.Source.Ideal is null, "no reference is given. The ideal, the nadir and the best known "
                + "hypervolume are those of all runs' fronts together, so the shares hold only within this comparison."),
            NoteOn(series => series.Source is { Ideal: not null, Hypervolume: null },
                "no hypervolume is given, so the best known is that of all runs' fronts together."),
            NoteOn(series => series.Runs.Any(run => run.IsEstimated), "the fronts are each run's own estimates under noise."),
        ];
        foreach (var note in notes.OfType<string>())
        {
            yield return new Paragraph(note);
        }
    }

    public static IEnumerable<Block> Overall(ComparisonResult result) =>
        result.Comparison.Problems.Count(problem => problem.HasFronts) is > 1 and var count
        ?
        [
            new Heading($"Hypervolume, averaged over {Figures.Count(count, "problem")} with several objectives"),
            new Table(["Solver", Column.Numeric("Mean share")],
                [.. result.Solvers.Select(solver => new[] { solver, Text(result.HypervolumeShare(solver)) })]),
        ]
        : [];

    public static IEnumerable<Block> Plots(ComparisonResult result)
    {
        RunSeries[] fronts = [.. result.Results.Where(series => series.HasFronts)];
        return fronts.Length == 0 ? [] :
        [
            new Heading("Fronts"),
            new Paragraph("The first plot has the runs on all problems with several objectives. Each other plot has the front of "
                + "each solver's median run, evenly thinned, in the first two objectives."),
            new Charts([Shares(result, fronts), .. fronts.GroupBy(series => series.Problem)
                .Select(ofProblem => MedianFronts([.. ofProblem], MostDots / fronts.Length))]),
        ];
    }

    private static string Text(double share) => ShareText.Of(share, Decimals);

    private static Chart Shares(ComparisonResult result, RunSeries[] fronts)
    {
        var end = fronts.Select(series => series.Best).Append(1).Max();
        Curve Reaching(string solver, int ink)
        {
            double[] shares = [.. fronts.Where(series => series.Solver == solver).SelectMany(series => series.Runs)
                .Select(run => run.HypervolumeShare).Order()];
            return new(solver, ink,
                Curve.Steps([.. shares.Prepend(0).Select((share, below) =>
                    (share, 100 - (100.0 * below / shares.Length)))], end));
        }

        return new("Runs that reach a share of the best known hypervolume", new("Share of the hypervolume") { Range = (0, end) },
            new("Runs (%)") { Range = (0, 100) }, [.. result.Solvers.Select(Reaching)]);
    }

    private static Chart MedianFronts(RunSeries[] ofProblem, int mostPoints)
    {
        var fronts = Array.ConvertAll(ofProblem, series =>
            series.Runs.OrderBy(run => run.HypervolumeShare).ElementAtOrDefault(series.Runs.Count / 2)?.Front ?? []);
        ChartAxis AxisOf(int k)
        {
            double[] values = [.. fronts.SelectMany(front => front).Select(point => point[k]).DefaultIfEmpty()];
            return ChartAxis.ForObjective(ofProblem[0].Source.Problem.Objectives[k], values.Min(), values.Max());
        }

        return new(ofProblem[0].Problem, AxisOf(0), AxisOf(1),
        [
            .. fronts.Select((front, ink) => new Curve(ofProblem[ink].Solver + (front.Count == 0 ? " (no point)" : ""), ink,
                [.. EvenSpread.Of(front, mostPoints, []).Select(i => (front[i][0], front[i][1]))]) { Style = CurveStyle.Points }),
        ])
        {
            WhenEmpty = "No solver found a front in half of its runs.",
        };
    }
}
