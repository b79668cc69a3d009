namespace Brink.Judging;

/// <summary>What a run has seen of one label of a choice.</summary>
/// <param name="Variable">The choice's place among the variables.</param>
/// <param name="Label">The label.</param>
internal record struct LabelRecord(int Variable, string Label)
{
    /// <summary>How many points had it, the failed ones included.</summary>
    public long Tried { get; set; }

    /// <summary>The best feasible point that had it; null if none was feasible.</summary>
    public KeptPoint? Best { get; set; }
}
