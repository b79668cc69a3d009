namespace Brink.Experiments;

/// <summary>Compares settings by their values.</summary>
internal static class SameSettings
{
    public static IEqualityComparer<IReadOnlyList<double>> Comparer { get; } = EqualityComparer<IReadOnlyList<double>>.Create(
        (one, other) => one!.SequenceEqual(other!),
        values => values.Aggregate(0, HashCode.Combine));
}
