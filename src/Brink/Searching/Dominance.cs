namespace Brink.Searching;

/// <summary>Pareto's order of cost vectors.</summary>
internal static class Dominance
{
    /// <summary>Whether the first is nowhere greater than the second, which is weak dominance.</summary>
    public static bool Covers(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        for (var k = 0; k < first.Length; k++)
        {
            if (first[k] > second[k])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the first is nowhere greater than the second, and somewhere less.</summary>
    public static bool Dominates(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        Covers(first, second) && !Covers(second, first);
}
