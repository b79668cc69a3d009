using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;

namespace Brink.Runs.Comparisons;

/// <summary>The report of a comparison.</summary>
internal static class ComparisonPage
{
    private const int PointsAlong = 120;
    private const double FinestGap = 1e-12;

    public static string Of(ComparisonResult result) => HtmlRenderer.Render($"Comparison of {string.Join(", ", result.Solvers)}",
    [
        ComparisonBlocks.Setup(result),
        .. ComparisonBlocks.Warnings(result).Select(warning => new Paragraph(warning)),
        .. ComparisonBlocks.Overall(result),
        new Charts(result.Results.Any(series => series.HasTarget) ? [SolvedShares(result)] : []),
        .. NoiseBlocks.Overall(result),
        NoiseBlocks.Gaps(result),
        .. FrontComparisonBlocks.Overall(result),
        .. FrontComparisonBlocks.Plots(result),
        .. Convergence(result),
        .. ComparisonBlocks.Success(result),
        .. NoiseBlocks.ByProblem(result),
        .. ComparisonBlocks.Objectives(result),
        .. FrontComparisonBlocks.ByProblem(result),
        .. ComparisonBlocks.Tests(result),
    ]);

    // A noisy run's history is one of lucky draws, and that of a front has only its first objective.
    private static bool HasHistory(RunSeries series) => series.Noise is null && !series.HasFronts;

    private static IEnumerable<Block> Convergence(ComparisonResult result) => !result.Results.Any(HasHistory) ? [] :
    [
        new Heading("Convergence"),
        new Paragraph(
            "A line is the median run, and its band runs from the lower to the upper quartile. A run counts as worst until "
            + "it has a feasible point, so a line begins once half of the runs have one. The gap is measured from the best known "
            + "objective or, without one, from the best that any run found."),
        new Charts([.. result.Results.Where(HasHistory).GroupBy(series => series.Problem)
            .Select(ofProblem => Convergence([.. ofProblem], result.Comparison.FullBudget))]),
    ];

    private static Chart SolvedShares(ComparisonResult result)
    {
        var along = Along(result.Results, 4 * PointsAlong);
        return new("Share of runs solved, against evaluations", ChartAxis.Evaluations,
            new("Runs solved (%)") { Range = (0, 100) },
        [
            .. result.Solvers.Select((solver, ink) => new Curve(solver, ink,
                Curve.Steps([.. along.Select(count => (count, 100 * result.SolvedWithin(solver, (long)count)))], along[^1]))),
        ])
        { Shape = ChartShape.Wide };
    }

    private static Chart Convergence(RunSeries[] ofProblem, bool goesPastTarget)
    {
        var (problem, sign) = (ofProblem[0].Source, ofProblem[0].Sign);
        var goal = problem.Objective
            ?? ofProblem.Select(series => series.Best).Where(double.IsFinite).DefaultIfEmpty().MinBy(best => sign * best);
        var targetGap = sign * (problem.Target - goal) is > 0 and var gap ? gap : double.NaN;

        // A gap of 0 has no place on a log scale, and one below the target says nothing where runs stop there.
        var floor = !goesPastTarget && targetGap > 0 ? targetGap : FinestGap * (goal == 0 ? 1 : Math.Abs(goal));
        var along = Along(ofProblem, PointsAlong);
        List<Curve> curves = [.. ofProblem.Select((series, ink) => Quartiles(series, ink, along,
            objective => double.IsNaN(objective) ? double.PositiveInfinity : Math.Max(floor, sign * (objective - goal))))];
        if (targetGap > 0 && ofProblem.Any(series => series.Objectives.Count > 0))
        {
            curves.Add(Curve.Level("Target", targetGap, along[^1]));
        }

        return new(problem.Name, ChartAxis.Evaluations, new("Gap to the best objective", IsLog: true), curves)
        {
            WhenEmpty = "No solver found a feasible point in half of its runs.",
        };
    }

    private static Curve Quartiles(RunSeries series, int ink, double[] along, Func<double, double> gapOf)
    {
        var end = series.Runs.Select(run => run.Evaluations).DefaultIfEmpty().Max();
        var slices = along.Where(count => count < end).Append(end)
            .Select(count => (Count: count, Gaps: GapsAfter(count))).ToArray();
        var label = series.Refusal is not null ? $"{series.Solver} (refused)"
            : series.FeasibleShare <= 0.5 ? $"{series.Solver} (seldom or never feasible)" : series.Solver;
        return new(label, ink, [.. slices.Select(slice => (slice.Count, Sample.Quantile(slice.Gaps, 0.5)))])
        {
            Band = [.. slices.Where(slice => double.IsFinite(Sample.Quantile(slice.Gaps, 0.25)))
                .Select(slice => (slice.Count, Sample.Quantile(slice.Gaps, 0.25), Sample.Quantile(slice.Gaps, 0.75)))],
        };

        double[] GapsAfter(double count) => [.. series.Runs.Select(run => gapOf(run.ObjectiveAfter(count))).Order()];
    }

    /// <summary>Counts of evaluations from 1 to the longest run's, evenly spaced on a log scale.</summary>
    private static double[] Along(IEnumerable<RunSeries> series, int points)
    {
        var end = series.SelectMany(each => each.Runs).Select(run => run.Evaluations).Append(2).Max();
        return [.. Enumerable.Range(0, points + 1).Select(i => Math.Round(Math.Pow(end, (double)i / points))).Distinct()];
    }
}
