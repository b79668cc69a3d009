using System.Globalization;
using static System.FormattableString;

namespace Brink.Results;

/// <summary>Pieces of the sentences that explain a result.</summary>
internal static class Wording
{
    public const int MostNamed = 5;

    /// <summary>Such as "'a', 'b' and 'c'".</summary>
    public static string Names(IEnumerable<string> names) => List(names.Select(name => $"'{name}'"));

    /// <summary>Such as "a, b and c", or the first few "and 3 more".</summary>
    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return all.Length > MostNamed ? Invariant($"{string.Join(", ", all[..MostNamed])} and {all.Length - MostNamed:N0} more")
            : all is [.. var first and not [], var last] ? $"{string.Join(", ", first)} and {last}"
            : string.Concat(all);
    }

    /// <summary>Such as "1 start" or "1,200 starts".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>With two significant digits, and never rounded up to 100%.</summary>
    public static string Percent(double share) =>
        (share < 1 ? Math.Min(99, 100 * share) : 100 * share)
            .ToString(share < 1 ? "G2" : "F0", CultureInfo.InvariantCulture) + "%";

    /// <summary>With three significant digits.</summary>
    public static string Amount(double value) => double.Parse(Invariant($"{value:G3}"), CultureInfo.InvariantCulture)
        .ToString(CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');
}
