using Brink.Runs.Statistics;

namespace Brink.Runs.Comparisons;

/// <summary>How far some noisy runs can be believed, and how close they came. A figure over no runs is NaN.</summary>
/// <param name="ReportedShare">The share of all runs that report a feasible point.</param>
/// <param name="TrueShare">The share of those whose point truly is.</param>
/// <param name="IntervalShare">The share of all runs whose interval holds the true objective.</param>
/// <param name="MedianGap">Over the runs that report a feasible point.</param>
internal sealed record NoiseFigures(double ReportedShare, double TrueShare, double IntervalShare, double MedianGap)
{
    public static string[] Titles { get; } = ["Report feasible", "Truly are", "Interval holds", "Median gap"];

    public static NoiseFigures Of(IEnumerable<NoiseScore> runs)
    {
        NoiseScore[] all = [.. runs];
        var reported = Array.FindAll(all, run => run.ReportsFeasible);
        return new(
            (double)reported.Length / all.Length,
            (double)reported.Count(run => run.IsFeasible) / reported.Length,
            (double)all.Count(run => run.IntervalHolds) / all.Length,
            Sample.Quantile([.. reported.Select(run => run.Gap).Order()], 0.5));
    }
}
