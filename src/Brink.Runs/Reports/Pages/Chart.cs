namespace Brink.Runs.Reports.Pages;

/// <summary>Plots side by side, as many in a row as fit.</summary>
internal sealed record Charts(IReadOnlyList<Chart> Items) : Block;

/// <summary>One plot. The page sets its title and its curves' labels outside the picture.</summary>
internal sealed record Chart(string Title, ChartAxis X, ChartAxis Y, IReadOnlyList<Curve> Curves)
{
    /// <summary>What is said in place of a plot that has no point.</summary>
    public string WhenEmpty { get; init; } = "There is nothing to plot.";

    public ChartShape Shape { get; init; }

    public bool IsEmpty => !Curves.SelectMany(curve => curve.Points).Any(point => X.Shows(point.X) && Y.Shows(point.Y));
}

internal enum ChartShape
{
    Half,
    Wide,
    Square,
}

/// <summary>An axis, whose ends follow the data unless they are given.</summary>
internal sealed record ChartAxis(string Title, bool IsLog = false)
{
    private const int LongestName = 22;

    public (double Min, double Max)? Range { get; init; }

    /// <summary>Whether ticks stand only at whole numbers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Names for the values 0, 1, 2 and so on, which an upright axis shows from the top in place of numbers.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    public static ChartAxis Evaluations { get; } = new("Evaluations", IsLog: true);

    /// <summary>For a user's quantity, whose name is cut to fit a small plot.</summary>
    public static ChartAxis For(string name, double least, double most, string remark = "") =>
        new(PlainText.Shorten(name, LongestName) + remark) { Range = (least, most) };

    public static ChartAxis ForObjective(Objective objective, double least, double most) =>
        For(objective.Name, least, most, $" ({Direction.Of(objective.IsMaximized)})");

    public bool Shows(double value) => double.IsFinite(value) && (!IsLog || value > 0);
}

/// <summary>A line through points, broken where a point cannot be shown.</summary>
/// <param name="Label">Its name in the legend; null for none.</param>
/// <param name="Ink">Its place in the palette.</param>
/// <param name="Points">In order.</param>
internal sealed record Curve(string? Label, int Ink, IReadOnlyList<(double X, double Y)> Points)
{
    public CurveStyle Style { get; init; }

    public bool IsScatter => Style >= CurveStyle.Dots;

    /// <summary>A shaded band around it. An infinite edge runs along the frame.</summary>
    public IReadOnlyList<(double X, double Low, double High)> Band { get; init; } = [];

    /// <summary>A level to compare with, from the first evaluation to the last.</summary>
    public static Curve Level(string label, double level, double end) =>
        new(label, Palette.Neutral, [(1, level), (end, level)]) { Style = CurveStyle.Guide };

    /// <summary>The corners of a line that keeps each value until the next, and the last one until the end.</summary>
    public static (double X, double Y)[] Steps(IReadOnlyList<(double X, double Y)> changes, double end) =>
        [.. changes.SelectMany((change, i) =>
            new[] { change, (i + 1 < changes.Count ? changes[i + 1].X : Math.Max(end, change.X), change.Y) })];
}

internal enum CurveStyle
{
    Line,

    /// <summary>One of many, drawn faintly.</summary>
    Faint,

    /// <summary>A dashed line to compare with.</summary>
    Guide,

    Dots,

    /// <summary>Up to a few hundred points, each of which matters.</summary>
    Points,

    /// <summary>Hollow dots, which differ from the others by more than their colour.</summary>
    Rings,

    Crosses,

    /// <summary>A few points that stand out.</summary>
    Marks,

    /// <summary>One point that stands out, by its shape too.</summary>
    Diamond,
}
