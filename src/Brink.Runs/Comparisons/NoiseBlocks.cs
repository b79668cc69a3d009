using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;

namespace Brink.Runs.Comparisons;

/// <summary>The part of a comparison that is about its noisy problems, for people.</summary>
internal static class NoiseBlocks
{
    // In deviations. A plot that showed the worst run would squeeze all others against its edge.
    private const double WidestGap = 10;

    public static IEnumerable<Block> ByProblem(ComparisonResult result) => !result.HasNoise ? [] :
    [
        new Heading("Under noise, against the true values"),
        new Table(
            ["Problem", "Solver", .. Column.Numerics(NoiseFigures.Titles)],
            [.. result.Results.Where(series => series.Noise is not null)
                .Select(series => (string[])[series.Problem, series.Solver, .. Cells(series.Noise!)])]),
        new Paragraph("Gaps are in deviations of the objective's error. In the other tables these problems have their true "
            + "objectives, and a run is feasible only if it says so and is right."),
    ];

    public static IEnumerable<Block> Overall(ComparisonResult result) => !result.HasNoise ? [] :
    [
        new Heading("Under noise, over the runs on "
            + Figures.Count(result.Comparison.Problems.Count(problem => problem.Truth is not null), "problem")),
        new Table(
            ["Solver", .. Column.Numerics(NoiseFigures.Titles)],
            [.. result.Solvers.Select(solver => (string[])[solver, .. Cells(result.NoiseOf(solver))])]),
    ];

    public static Charts Gaps(ComparisonResult result) => new(!result.HasNoise ? [] :
    [
        new("Share of noisy runs that are truly feasible and within a gap",
            new("Gap, in deviations") { Range = (0, WidestGap) }, new("Runs (%)") { Range = (0, 100) },
            [.. result.Solvers.Select((solver, ink) => new Curve(solver, ink, SharesWithin([.. result.ScoresOf(solver)])))])
        { Shape = ChartShape.Wide },
    ]);

    public static string[] Cells(NoiseFigures figures) =>
    [
        Figures.Percent(figures.ReportedShare), Figures.Percent(figures.TrueShare), Figures.Percent(figures.IntervalShare),
        Figures.Fixed(figures.MedianGap, 2),
    ];

    private static (double X, double Y)[] SharesWithin(NoiseScore[] runs) => Curve.Steps(
    [
        .. runs.Where(run => run.IsFeasible && run.Gap <= WidestGap).Select(run => Math.Max(0, run.Gap)).Order().Prepend(0)
            .Select((gap, count) => (gap, 100.0 * count / runs.Length)),
    ], WidestGap);
}
