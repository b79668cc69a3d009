using Brink.Results;
using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;

namespace Brink.Cli.Results;

/// <summary>A report's plots of a fit and of its residuals.</summary>
internal static class FitBlocks
{
    // More points than this would hide each other as large marks.
    private const int MostMarks = 80;
    private const int LongestName = 40;

    public static IEnumerable<Block> Of(Result result)
    {
        if (result.Fit is not { Points: [_, ..] } fit)
        {
            return [];
        }

        var name = fit.Abscissa is null ? "their numbers" : PlainText.Shorten(fit.Abscissa, LongestName);
        var isPlain = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '_');
        var x = new ChartAxis(fit.Abscissa is null ? "Number of the residual" : isPlain ? name : "Value in that column");
        var marks = fit.Points.Length > MostMarks ? CurveStyle.Dots : CurveStyle.Marks;
        FitPoint[] points = [.. fit.Points.OrderBy(point => point.Place)];
        Curve Along(string? label, int ink, Func<FitPoint, double> value, CurveStyle style) =>
            new(label, ink, Array.ConvertAll(points, point => (point.Place, value(point)))) { Style = style };

        // Where one place has several fitted values, the model has more inputs, and a line would only zigzag.
        var isCurve = points.GroupBy(point => point.Place).All(same => same.All(point => point.Fitted == same.First().Fitted));
        Chart[] charts =
        [
            new($"Measured and fitted values against {name}", x, new("Value"),
            [
                Along("Measured", 0, point => point.Measured, marks),
                Along("Fitted", 1, point => point.Fitted, isCurve ? CurveStyle.Line : marks),
            ]),
            new($"Residuals against {name}", x, new(double.IsNaN(points[0].Measured) ? "Residual" : "Measured less fitted"),
            [
                new(null, Palette.Neutral, [(points[0].Place, 0), (points[^1].Place, 0)]) { Style = CurveStyle.Guide },
                Along(null, 0, point => point.Residual, marks),
            ]),
        ];
        var thinned = fit.Count > points.Length ? $" The plots show {Figures.Count(points.Length)} of them, evenly spread." : "";
        return
        [
            new Heading("Fit"),
            new Charts(Array.FindAll(charts, chart => !chart.IsEmpty)),
            new Paragraph("Residuals are shown with their weights. A pattern in them means that the model misses something, and "
                + $"then the standard errors are too small.{thinned}"),
        ];
    }
}
