namespace Brink.Searching;

/// <summary>Compares points by their numbers.</summary>
internal static class PointComparer
{
    public static IEqualityComparer<IReadOnlyList<double>> Instance { get; } = EqualityComparer<IReadOnlyList<double>>.Create(
        (one, other) => one!.SequenceEqual(other!),
        x => x.Aggregate(0, (hash, coordinate) => HashCode.Combine(hash, coordinate)));
}
