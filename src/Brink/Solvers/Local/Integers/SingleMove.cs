using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>A move of one variable to another value in the unit box, and the change that it makes in each function.</summary>
internal sealed record SingleMove(int Variable, double To, double[] Changes)
{
    /// <summary>The moves that led to those neighbours that are usable and differ in just one variable.</summary>
    public static IEnumerable<SingleMove> Of(Evaluation centre, IEnumerable<Evaluation> neighbours) =>
        from neighbour in neighbours
        let i = centre.X.AsSpan().CommonPrefixLength(neighbour.X)
        where neighbour.IsUsable && i < centre.X.Length && centre.X.AsSpan(i + 1).SequenceEqual(neighbour.X.AsSpan(i + 1))
        select new SingleMove(i, neighbour.X[i], [.. neighbour.Values.Zip(centre.Values, (to, first) => to - first)]);
}
