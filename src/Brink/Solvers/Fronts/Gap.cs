using Brink.Searching;

namespace Brink.Solvers.Fronts;

/// <summary>
/// A local upper bound of a front (Klamroth, Lacour and Vanderpooten, 2015): any point below it in every cost is new to the
/// front, and none of its costs can rise without losing that.
/// </summary>
/// <param name="Corner">Its costs.</param>
/// <param name="Bounds">For each cost, the point that stops it from rising; null where the reference point does.</param>
internal sealed record Gap(double[] Corner, Evaluation?[] Bounds)
{
    public Evaluation[] Neighbours { get; } = [.. Bounds.OfType<Evaluation>()];

    /// <summary>The neighbours' mean of a cost.</summary>
    public double Middle(int k) => Neighbours.Average(point => point.Values[k + 1]);
}
