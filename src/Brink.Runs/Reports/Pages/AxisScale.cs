using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace Brink.Runs.Reports.Pages;

/// <summary>
/// An axis fitted to its data. A log axis is drawn as a linear one over exponents, which gives whole decades as ticks for any
/// range, from one value to hundreds of decades.
/// </summary>
internal sealed class AxisScale
{
    /// <summary>Of more names than this, an axis shows only every second, third or so.</summary>
    public const int MostLabels = 14;

    private const double FinestShare = 1e-9;
    private const int LongestLabel = 18;

    private readonly ChartAxis _axis;
    private readonly double _unit = 1;
    private readonly double _min;
    private readonly double _max;
    private readonly double _step;

    public AxisScale(ChartAxis axis, IEnumerable<double> values, int mostTicks)
    {
        _axis = axis;
        if (axis.Labels is { } labels)
        {
            _min = -0.5;
            _max = labels.Count - 0.5;
            _step = Math.Ceiling((double)labels.Count / MostLabels);
            return;
        }

        double[] shown = [.. (axis.Range is var (from, to) ? [from, to] : values).Where(axis.Shows).DefaultIfEmpty(1)];

        // The plotting library overflows on huge and tiny numbers, so it is given them in a unit of their own size.
        if (!axis.IsLog && shown.Max(Math.Abs) is > 0 and var size)
        {
            _unit = Math.Pow(10, Math.Max(-300, Math.Floor(Math.Log10(size))));
        }

        (_min, _max) = (Unclamped(shown.Min()), Unclamped(shown.Max()));
        if (axis.IsLog)
        {
            (_min, _max) = (Math.Floor(_min), Math.Max(_max, Math.Floor(_min) + 1));
        }
        else if (_max - _min <= FinestShare)
        {
            var half = _max == _min ? 0.1 : FinestShare;
            (_min, _max) = (_min - half, _max + half);
        }

        _step = RoundStep(Math.Max(axis.IsLog ? 1 : axis.IsWhole ? 1 / _unit : 0, (_max - _min) / mostTicks));
        var margin = 0.03 * (_max - _min);
        (_min, _max) = (_min - margin, _max + margin);
    }

    /// <summary>The most characters under a tick.</summary>
    public int WidestLabel => Enumerable.Range(0, (int)(1 / StepShare) + 1).Max(i => LabelAt(_min + (i * _step)).Length);

    /// <summary>The share of the axis between two ticks.</summary>
    public double StepShare => _step / (_max - _min);

    /// <summary>Where a value lies along the axis: at an end if it lies beyond, and NaN if it is NaN.</summary>
    public double PlaceOf(double value) => Math.Clamp(Unclamped(value), _min, _max);

    public LinearAxis ToAxis(AxisPosition position, OxyColor ink) => new()
    {
        Position = position,
        Title = Drawable(_axis.Title),
        StartPosition = _axis.Labels is null ? 0 : 1,
        EndPosition = _axis.Labels is null ? 1 : 0,
        Minimum = _min,
        Maximum = _max,
        MajorStep = _step,
        MinorStep = _step,
        MinorTickSize = 0,
        MajorTickSize = 4,
        AxisTitleDistance = 8,
        TicklineColor = ink,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromAColor(45, ink),
        LabelFormatter = LabelAt,
    };

    /// <summary>Any text, made safe: the plotting library reads ^{ and _{ as markup, and XML forbids U+FFFE and U+FFFF.</summary>
    public static string Drawable(string text, int columns = int.MaxValue) => PlainText.Shorten(text, columns)
        .Replace("^{", "^ {", StringComparison.Ordinal).Replace("_{", "_ {", StringComparison.Ordinal)
        .Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    private double Unclamped(double value) => _axis.IsLog ? Math.Log10(Math.Max(0, value)) : value / _unit;

    private string LabelAt(double place)
    {
        var tick = (Math.Round(place / _step) * _step) + 0.0;
        if (_axis.Labels is { } labels)
        {
            return Drawable(labels.ElementAtOrDefault((int)tick) ?? "", LongestLabel);
        }

        var value = _axis.IsLog ? Math.Pow(10, tick) : tick * _unit;
        var isWhole = _axis.IsLog ? tick >= 0 : _step * _unit > 0.9;
        return _axis.IsLog && tick is < -2 or > 5 ? "1e" + Figures.Number(tick)
            : !_axis.IsLog && _unit >= 1e6 && value != 0 ? value.ToString("0.###########e0", CultureInfo.InvariantCulture)
            : isWhole ? Figures.Count(value) : Figures.Number(value, 12);
    }
}
