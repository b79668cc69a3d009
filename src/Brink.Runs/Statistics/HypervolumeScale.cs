namespace Brink.Runs.Statistics;

/// <summary>What fronts are measured against. Values have the objectives' own signs.</summary>
/// <param name="Ideal">The best of each objective, which is scaled to 0.</param>
/// <param name="Nadir">The worst of each on the best known front, which is scaled to 1.</param>
/// <param name="Best">The hypervolume of the best known front, so scaled.</param>
internal sealed record HypervolumeScale(IReadOnlyList<double> Ideal, IReadOnlyList<double> Nadir, double Best)
{
    /// <summary>The reference point in each scaled objective. It lies past the nadir, so that the front's ends count.</summary>
    public const double ReferencePoint = 1.1;

    /// <summary>The hypervolume of points with these objectives, so scaled.</summary>
    public double VolumeOf(IEnumerable<IReadOnlyList<double>> objectives) => Hypervolume.Of(
        objectives.Select(point => point.Select((value, k) => (value - Ideal[k]) / (Nadir[k] - Ideal[k])).ToArray()),
        [.. Ideal.Select(_ => ReferencePoint)]);

    /// <summary>Their hypervolume as a share of the best known. It is 0 for no points, and may pass 1.</summary>
    public double ShareOf(IEnumerable<IReadOnlyList<double>> objectives) => VolumeOf(objectives) / Best;
}
