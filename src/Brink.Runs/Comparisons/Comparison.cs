using Brink.Runs.Comparisons;

namespace Brink;

/// <summary>Repeated runs of several solvers on several problems. Each solver gets the same seeds.</summary>
public sealed record Comparison
{
    internal const int DefaultSeeds = 25;
    internal const long DefaultBudget = 100_000;
    internal const long NoisyBudget = 1_000;

    /// <summary>The problems.</summary>
    public required IReadOnlyList<ComparedProblem> Problems { get; init; }

    /// <summary>The solvers with their settings.</summary>
    public required IReadOnlyList<ComparedSolver> Solvers { get; init; }

    /// <summary>The number of runs of each solver on each problem: 25 unless changed.</summary>
    public int Seeds { get; init; } = DefaultSeeds;

    /// <summary>The first of the consecutive seeds: 1 unless changed.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// The budget of a run, for solvers whose options give none. Where there is no limit at all, it is 100,000.
    /// </summary>
    public long? MaxEvals { get; init; }

    /// <summary>The longest run, for solvers whose options give none. A run that reaches it cannot be repeated exactly.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>
    /// Whether runs go on past the problem's target, until the budget ends or the solver stops by itself, so that their final
    /// objectives can be compared. Otherwise a run ends at the target, and restarts until then.
    /// </summary>
    public bool FullBudget { get; init; }

    /// <summary>Runs at a time. Above 1, the problems' delegates are called concurrently. It never changes the results.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>Hears how many runs have finished, after each one, on any thread but one report at a time.</summary>
    public IProgress<ComparisonProgress>? Progress { get; init; }

    /// <summary>
    /// Makes all the runs. Cancelling gives those that had finished, and a run whose model throws is recorded as failed.
    /// </summary>
    /// <exception cref="InvalidInputException">A setting cannot be used, or a solver refuses every problem.</exception>
    public ComparisonResult Run(CancellationToken cancellationToken = default) =>
        new ComparisonRunner(this).Run(cancellationToken);
}
