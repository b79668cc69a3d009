using Brink.Runs.Reports;

namespace Brink.Runs.Comparisons;

/// <summary>Shares of a best known value, as tables print them.</summary>
internal static class ShareText
{
    /// <summary>Rounded to so many decimals, but never up to 1, which would claim that nothing is missing.</summary>
    public static string Of(double share, int decimals) =>
        Figures.Fixed(share < 1 ? Math.Min(share, 1 - Math.Pow(10, -decimals)) : share, decimals);
}
