using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;

namespace Brink.Cli.Paper;

/// <summary>The report of the paper's experiment: its tables and its figures.</summary>
internal static class ReproductionPage
{
    // The objective's own rounding error, below which a gap means nothing.
    private const double FinestGap = 1e-11;

    public static string Of(Reproduction reproduction) => HtmlRenderer.Render("The biased mutation operator, measured again",
    [
        new Paragraph(ReproductionBlocks.Title),
        .. ReproductionBlocks.Of(reproduction),
        .. MutationFigures.Of((ulong)reproduction.Seed),
        new Heading("Figure 5: convergence"),
        new Paragraph("Each faint line is one run's best point so far, and the bold line is their median."),
        new Charts([Convergence(reproduction)]),
    ]);

    public static Chart Convergence(Reproduction reproduction)
    {
        var measured = reproduction.Cases.Single(each => each.Paper.Problem == Reproduction.PlottedProblem);
        var curves = Curves(measured.Plain, "Plain strategy (n-step mutation)", 1)
            .Concat(Curves(measured.Biased, "Biased mutation (BMO)", 0))
            .OrderBy(curve => curve.Style == CurveStyle.Line);
        var runs = Figures.Count(measured.Biased.Courses.Count, "run");
        var title = $"{runs} of each strategy on {measured.Paper.Problem}, with their medians";
        return new(title, new("Generation"), new("Gap to the optimum", IsLog: true), [.. curves])
        {
            Shape = ChartShape.Wide,
            WhenEmpty = "No run had finished.",
        };

        IEnumerable<Curve> Curves(MeasuredStrategy strategy, string label, int ink)
        {
            var length = strategy.Courses.Select(course => course.Length).DefaultIfEmpty().Min();
            var medians = Enumerable.Range(0, length)
                .Select(i => Sample.Quantile([.. strategy.Courses.Select(course => course[i]).Order()], 0.5));
            return strategy.Courses.Select(course => new Curve(null, ink, Gaps(course)) { Style = CurveStyle.Faint })
                .Append(new(label, ink, Gaps(medians)));
        }

        (double, double)[] Gaps(IEnumerable<double> course) =>
            [.. course.Select((best, i) => (i + 1.0, Math.Max(FinestGap, best - measured.Optimum)))];
    }
}
