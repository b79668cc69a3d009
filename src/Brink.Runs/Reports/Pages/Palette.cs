namespace Brink.Runs.Reports.Pages;

/// <summary>Colours of middling lightness, which read on white and on black. Past the last, they repeat with dashes.</summary>
internal static class Palette
{
    /// <summary>The ink of guides, which take the colour of the text.</summary>
    public const int Neutral = -1;

    /// <summary>The red ink, for what went wrong.</summary>
    public const int Alarm = 6;

    public const string Grey = "#7b838d";

    private static readonly string[] Colours =
        ["#2a84d2", "#e0700f", "#16a07a", "#c860a8", "#a8920a", "#8a6fe0", "#e04848", "#22a6bd"];

    private static readonly double[][] Patterns = [[], [4, 2], [1, 1.5], [5, 1.5, 1, 1.5]];

    public static int Count => Colours.Length;

    public static string ColourOf(Curve curve) => curve.Ink == Neutral ? Grey : Colours[curve.Ink % Count];

    /// <summary>The lengths of dashes and gaps, in line widths; empty for a solid line.</summary>
    public static double[] DashesOf(Curve curve) =>
        Patterns[curve.Style == CurveStyle.Guide ? 1 : Math.Max(0, curve.Ink) / Count % Patterns.Length];
}
