namespace Brink.Problems;

/// <summary>
/// One seed for several lanes, which may go out in different batches. It is that of the first of them to be admitted, so no
/// other evaluation has it.
/// </summary>
internal sealed class SharedSeed
{
    /// <summary>0 until one of its lanes is admitted.</summary>
    public int Value { get; set; }

    /// <summary>One for each lane, where each run of so many consecutive lanes has the same.</summary>
    public static SharedSeed[] InRuns(int lanes, int sharing)
    {
        var seeds = new SharedSeed[lanes];
        for (var lane = 0; lane < lanes; lane++)
        {
            seeds[lane] = lane % sharing == 0 ? new() : seeds[lane - 1];
        }

        return seeds;
    }
}
