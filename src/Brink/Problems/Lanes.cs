using System.Numerics;
using System.Runtime.InteropServices;

namespace Brink.Problems;

/// <summary>Counts and changes the fates of a whole batch.</summary>
internal static class Lanes
{
    public static int Count(Batch batch, Fate fate) => Of(batch).Count((long)fate);

    public static int Count(Batch batch, Fate fate, Range lanes) => Of(batch)[lanes].Count((long)fate);

    public static void Replace(Batch batch, Fate before, Fate after) => Of(batch).Replace((long)before, (long)after);

    public static (int Evaluated, int Failed, int Rejected) Tally(Batch batch)
    {
        var (evaluated, failed, rejected) = (Vector<long>.Zero, Vector<long>.Zero, Vector<long>.Zero);
        foreach (var fate in batch.FateVectors())
        {
            // A match is −1.
            evaluated -= Vector.Equals(fate, new Vector<long>((long)Fate.Evaluated));
            failed -= Vector.Equals(fate, new Vector<long>((long)Fate.Failed));
            rejected -= Vector.Equals(fate, new Vector<long>((long)Fate.Rejected));
        }

        return ((int)Vector.Sum(evaluated), (int)Vector.Sum(failed), (int)Vector.Sum(rejected));
    }

    private static Span<long> Of(Batch batch) => MemoryMarshal.Cast<Fate, long>(batch.Fates.AsSpan(0, batch.PaddedCount));
}
