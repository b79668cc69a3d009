using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Bench;

/// <summary>What the sections share: the settings, a scratch folder, and the record of which targets held.</summary>
/// <param name="Rounds">How often each thing is measured. The best round counts, since noise only ever adds time.</param>
/// <param name="GivenTool">The brink command, or null to install one when it is first needed.</param>
/// <param name="Python">An interpreter that can import cma or optuna.</param>
/// <param name="Data">A folder of public test problems, with a subfolder for each suite; null if there is none.</param>
/// <param name="Folder">Deleted at the end.</param>
internal sealed record Bench(int Rounds, string? GivenTool, string Python, string? Data, string Folder)
{
    /// <summary>Of the printed tables, in columns.</summary>
    public const int Width = 120;

    // A mean of shares that equals its target may differ from it past these digits.
    private const int PercentDigits = 9;

    public string Tool => field ??= GivenTool ?? Checkout.InstallTool(Folder);

    /// <summary>The brink command of an older release, if one was given.</summary>
    public string? Baseline { get; init; }

    public Reruns Reruns { get; init; } = new([], KeepsStored: false);

    public int Misses { get; private set; }

    /// <summary>Measures each in turn, round after round, so that a busy spell of the machine hits all alike.</summary>
    public Work[] Best(params Func<Work>[] contenders) => Least(work => work.Nanoseconds, Rounds, contenders);

    public static T[] Least<T>(Func<T, double> size, int rounds, params Func<T>[] contenders)
    {
        var best = Array.ConvertAll(contenders, contender => contender());
        for (var round = 1; round < rounds; round++)
        {
            best = [.. best.Zip(contenders, (earlier, contender) => new[] { earlier, contender() }.MinBy(size)!)];
        }

        return best;
    }

    /// <summary>A ratio beside its target.</summary>
    public string AtLeast(double ratio, double target) => Judged(Figures.Number(ratio, 3), ratio >= target, $"≥ {target}");

    /// <inheritdoc cref="AtLeast"/>
    public string AtMost(double ratio, double target) => Judged(Figures.Number(ratio, 3), ratio <= target, $"≤ {target}");

    /// <summary>A share in percent, beside its target.</summary>
    public string PercentAtLeast(double share, int target) =>
        Judged(Figures.Percent(share, 1), Math.Round(100 * share, PercentDigits) >= target, $"≥ {target}");

    /// <summary>A share of 1, beside its target.</summary>
    public string ShareAtLeast(double share, double target) => Judged(ShareText.Of(share, 3), share >= target, $"≥ {target}");

    public string Holds(bool holds)
    {
        Misses += holds ? 0 : 1;
        return holds ? "yes" : "NO";
    }

    private string Judged(string figure, bool holds, string target)
    {
        Misses += holds ? 0 : 1;
        return $"{figure} ({(holds ? "" : "MISSES ")}{target})";
    }
}
