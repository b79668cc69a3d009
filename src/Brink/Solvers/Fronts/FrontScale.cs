using static Brink.Solvers.Fronts.FrontParameters.Keeping;

namespace Brink.Solvers.Fronts;

/// <summary>The box in which a front lies, by which its costs are scaled.</summary>
/// <param name="Ideal">The least of each cost.</param>
/// <param name="Ranges">From there to the nadir. Each is above 0.</param>
/// <param name="Reference">Where hypervolumes end.</param>
internal sealed record FrontScale(double[] Ideal, double[] Ranges, double[] Reference)
{
    /// <param name="points">The costs of at least one point.</param>
    /// <param name="leastRanges">What stands for a smaller range.</param>
    /// <param name="worst">The greatest costs that are of interest.</param>
    public static FrontScale Of(List<double[]> points, double[] leastRanges, double[] worst)
    {
        int[] all = [.. Enumerable.Range(0, worst.Length)];
        var sorted = Array.ConvertAll(all, k => points.OrderBy(point => point[k]).ToArray());
        var tail = (int)(Tail * points.Count);
        var typical = Array.ConvertAll(all, k => Math.Max(sorted[k][^(tail + 1)][k] - sorted[k][tail][k], leastRanges[k]));
        var ideal = Array.ConvertAll(all, k => sorted[k][0][k]);
        double Range(int k)
        {
            var nadir = Enumerable.Reverse(sorted[k]).Take(MostOutliers)
                .FirstOrDefault(point => !points.Exists(other => AlmostDominates(other, point, typical)));
            return Math.Max(nadir?[k] - ideal[k] ?? 0, nadir?[k] > ideal[k] ? leastRanges[k] : typical[k]);
        }

        var ranges = Array.ConvertAll(all, Range);
        return new(ideal, ranges, Array.ConvertAll(all, k => Math.Min(worst[k], ideal[k] + ((1 + Margin) * ranges[k]))));
    }

    /// <summary>Whether some costs lie clearly outside it.</summary>
    public bool IsOutgrownBy(double[] costs) =>
        Enumerable.Range(0, costs.Length).Any(k => Math.Abs(((costs[k] - Ideal[k]) / Ranges[k]) - 0.5) > 0.5 + Outgrown);

    // α-dominance (Ikeda, Kita and Kobayashi, 2001). A point that wins one cost by a hair would else stretch the others' ranges.
    private static bool AlmostDominates(double[] one, double[] other, double[] ranges)
    {
        var gained = 0.0;
        var lost = 0.0;
        for (var k = 0; k < ranges.Length; k++)
        {
            var change = (one[k] - other[k]) / ranges[k];
            gained -= Math.Min(change, 0);
            lost += Math.Max(change, 0);
        }

        return lost < SteepestTrade * gained;
    }
}
