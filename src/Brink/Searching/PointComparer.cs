namespace Brink.Searching;

/// <summary>Compares points by their numbers.</summary>
internal static class PointComparer
{
    public static IEqualityComparer<double[]> Instance { get; } = EqualityComparer<double[]>.Create(
        (one, other) => one.AsSpan().SequenceEqual(other),
        x => x.Aggregate(0, (hash, coordinate) => HashCode.Combine(hash, coordinate)));
}
