using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Brink.Runs.Reports.Pages;

/// <summary>Draws a chart as SVG, with no background and in colours that suit light and dark pages.</summary>
internal static partial class ChartSvg
{
    private const double FontSize = 13;

    // What the upright axis's title and ticks take of the width.
    private const double Margins = 45;
    private const double ProseLetterWidth = 0.5 * FontSize;
    private const int FewestTicks = 3;
    private const double SlantDegrees = -70;

    private static readonly OxyColor Ink = OxyColor.Parse(Palette.Grey);

    /// <summary>An element for a page, which adds the title and the legend.</summary>
    /// <param name="chart">It must not be empty.</param>
    /// <param name="id">Keeps its clipping paths apart from those of the page's other plots.</param>
    public static string Inline(Chart chart, string id) => Export(chart, ModelOf(chart))
        .Replace("\"clipPath", $"\"{id}-clip", StringComparison.Ordinal)
        .Replace("(#clipPath", $"(#{id}-clip", StringComparison.Ordinal);

    /// <summary>A file of its own, with the title and the legend inside.</summary>
    public static string Standalone(Chart chart)
    {
        var model = ModelOf(chart);
        (model.Title, model.TitleColor, model.TitleFontSize, model.TitlePadding) = (chart.Title, Ink, FontSize + 2, 8);
        model.Legends.Add(new Legend
        {
            LegendPosition = LegendPosition.BottomLeft,
            LegendFontSize = FontSize + 2,
            LegendMargin = 14,
            LegendLineSpacing = 6,
            LegendSymbolLength = 24,
        });
        return Export(chart, model) + "\n";
    }

    private static (int Width, int Height) SizeOf(Chart chart) => chart.Shape switch
    {
        ChartShape.Wide => (900, 400),
        ChartShape.Square => (320, 310),
        _ => (520, 320),
    };

    private static PlotModel ModelOf(Chart chart)
    {
        var (width, height) = SizeOf(chart);
        var points = chart.Curves.SelectMany(curve =>
            curve.Points.Concat(curve.Band.SelectMany(b => new[] { (b.X, Y: b.Low), (b.X, Y: b.High) })));
        var y = new AxisScale(chart.Y, points.Select(point => point.Y), height / 42);
        var (x, isSlanted) = Across(chart.X, [.. points.Select(point => point.X)], width, y);
        var model = new PlotModel
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = FontSize,
            TextColor = Ink,
            PlotAreaBorderColor = OxyColor.FromAColor(140, Ink),
            Padding = new(6, 10, isSlanted ? 14 : Math.Max(14, WidthOf(x) / 2), 6),
            Axes = { x.ToAxis(AxisPosition.Bottom, Ink), y.ToAxis(AxisPosition.Left, Ink) },
        };
        model.Axes[0].Angle = isSlanted ? SlantDegrees : 0;
        model.Axes[0].Title = AxisScale.Drawable(chart.X.Title, (int)((width - WidthOf(y) - Margins) / ProseLetterWidth));
        var bands = chart.Curves.Where(curve => curve.Band.Count > 0).Select(curve => BandOf(curve, x, y));
        foreach (var series in bands.Concat(chart.Curves.Select(LineOf)))
        {
            model.Series.Add(series);
        }

        return model;

        LineSeries LineOf(Curve curve) => SeriesOf(curve, [.. curve.Points.Select(point =>
            chart.X.Shows(point.X) && chart.Y.Shows(point.Y) ? new DataPoint(x.PlaceOf(point.X), y.PlaceOf(point.Y))
                : DataPoint.Undefined)]);
    }

    private static double WidthOf(AxisScale scale) => TextMeasurer.LetterWidth * FontSize * scale.WidestLabel;

    // Long numbers get fewer ticks, so that they do not run into each other. Where that is not enough, they are slanted.
    private static (AxisScale Scale, bool IsSlanted) Across(ChartAxis axis, double[] values, int width, AxisScale upright)
    {
        for (var ticks = Math.Max(5, width / 75); ; ticks--)
        {
            var scale = new AxisScale(axis, values, ticks);
            var fits = scale.StepShare * (width - WidthOf(upright) - Margins - (WidthOf(scale) / 2)) >= WidthOf(scale);
            if (fits || ticks == FewestTicks)
            {
                return (scale, !fits);
            }
        }
    }

    private static LineSeries SeriesOf(Curve curve, DataPoint[] points)
    {
        var colour = OxyColor.Parse(Palette.ColourOf(curve));
        var isHollow = curve.Style is CurveStyle.Rings or CurveStyle.Crosses;
        var isLine = !curve.IsScatter && points.Where(point => point.IsDefined()).Distinct().Skip(1).Any();
        return new()
        {
            Title = curve.Label,
            ItemsSource = points,
            Color = OxyColor.FromAColor(curve.Style == CurveStyle.Faint ? (byte)70 : byte.MaxValue, colour),
            StrokeThickness = !isLine ? 0 : curve.Style switch { CurveStyle.Line => 2.2, CurveStyle.Guide => 1.4, _ => 1 },
            Dashes = Palette.DashesOf(curve) is { Length: > 0 } dashes ? dashes : null,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 1,
            MarkerType = isLine ? MarkerType.None : curve.Style switch
            {
                CurveStyle.Diamond => MarkerType.Diamond,
                CurveStyle.Crosses => MarkerType.Cross,
                _ => MarkerType.Circle,
            },
            MarkerSize = curve.Style switch
            {
                CurveStyle.Dots => 1.6,
                CurveStyle.Rings => 2,
                CurveStyle.Points or CurveStyle.Crosses => 2.6,
                CurveStyle.Diamond => 6,
                _ => 4,
            },
            MarkerFill = isHollow ? OxyColors.Transparent
                : OxyColor.FromAColor(curve.Style == CurveStyle.Dots ? (byte)130 : byte.MaxValue, colour),
            MarkerStroke = isHollow ? colour : OxyColors.Undefined,
        };
    }

    private static AreaSeries BandOf(Curve curve, AxisScale x, AxisScale y)
    {
        var band =
            new AreaSeries { StrokeThickness = 0, Fill = OxyColor.FromAColor(48, OxyColor.Parse(Palette.ColourOf(curve))) };
        foreach (var (at, low, high) in curve.Band.Where(slice => !double.IsNaN(slice.Low + slice.High)))
        {
            band.Points.Add(new(x.PlaceOf(at), y.PlaceOf(low)));
            band.Points2.Add(new(x.PlaceOf(at), y.PlaceOf(high)));
        }

        return band;
    }

    // A tenth of a pixel is fine enough for a line's points, and makes the picture a third smaller.
    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDecimals();

    private static string Export(Chart chart, PlotModel model)
    {
        var (width, height) = SizeOf(chart);
        var drawn = SvgExporter.ExportToString(model, width, height, isDocument: false, new TextMeasurer());
        var svg = model.GetLastPlotException() is { } fault
            ? throw new InvalidOperationException($"A plot could not be drawn: {fault.Message}", fault)
            : XElement.Parse(drawn);
        foreach (var points in svg.Descendants().Attributes().Where(at => at.Name.LocalName is "points" or "cx" or "cy"))
        {
            points.Value = SpareDecimals().Replace(points.Value, "");
        }

        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label",
            AxisScale.Drawable(chart.Y.Labels is null ? $"{chart.Y.Title} against {chart.X.Title}" : chart.Title));
        return svg.ToString(SaveOptions.DisableFormatting);
    }
}
