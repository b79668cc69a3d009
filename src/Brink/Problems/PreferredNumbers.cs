using System.Globalization;

namespace Brink.Problems;

/// <summary>The values of a <see cref="ESeries"/>.</summary>
internal static class PreferredNumbers
{
    // Each series takes every second value of the next. E24 departs from 10^(k/24) in eight places, and E192 in one.
    private static readonly int[] E24 =
        [100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910];

    private static readonly int[] E192 = [.. Enumerable.Range(0, 192)
        .Select(k => (int)Math.Round(100 * Math.Pow(10, k / 192.0))).Select(digits => digits == 919 ? 920 : digits)];

    /// <summary>Those between positive, finite bounds, in ascending order.</summary>
    public static IEnumerable<double> Between(ESeries series, double min, double max)
    {
        var finest = series <= ESeries.E24 ? E24 : E192;
        var first = (int)Math.Floor(Math.Log10(min)) - 1;
        var last = (int)Math.Floor(Math.Log10(max)) + 1;

        // Parsing gives the very double that the user gets by typing 4.7e-9.
        return Enumerable.Range(first, last - first + 1)
            .SelectMany(decade => finest.Where((_, k) => k % (finest.Length / (int)series) == 0).Select(digits =>
                double.Parse(FormattableString.Invariant($"{digits}e{decade - 2}"), CultureInfo.InvariantCulture)))
            .Where(value => value >= min && value <= max);
    }
}
