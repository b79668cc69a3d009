using Brink.Judging;
using Brink.Problems;

namespace Brink;

/// <summary>How far the point of a noisy run has been confirmed.</summary>
public sealed class NoiseResult
{
    internal NoiseResult(ProblemLayout layout, IEstimate? estimate)
    {
        Replicates = estimate?.Replicates ?? 0;
        FailedReplicates = estimate?.Failures ?? 0;
        var cost = estimate?.CostInterval is var (low, high) ? new(low, high) : Interval.Unknown;
        ObjectiveInterval = layout.Parts.Maximize ? cost.Negated : cost;
    }

    /// <summary>
    /// How often the point was evaluated after it had been chosen. The result's numbers are the means of these. If there are
    /// none, they are a single draw that was picked as the best, and so flatter the point. For experiments it is how often
    /// the point was measured, and the numbers are estimates from all experiments.
    /// </summary>
    public int Replicates { get; }

    /// <summary>How many of those failed, and have no part in the means.</summary>
    public int FailedReplicates { get; }

    /// <summary>Where the objective's mean lies.</summary>
    public Interval ObjectiveInterval { get; }
}
