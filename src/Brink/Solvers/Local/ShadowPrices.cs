using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// The rows' multipliers at the end of a descent that converged soundly. They hold for that optimum and no other.
/// </summary>
/// <param name="Box">The box that the descent worked in.</param>
/// <param name="Point">Its best point, in that box.</param>
/// <param name="Multipliers">One for each row.</param>
/// <param name="Rounding">A bound on the cost's rounding error there.</param>
internal sealed record ShadowPrices(UnitBox Box, Evaluation Point, double[] Multipliers, double Rounding)
{
    // Polish moves a point by less than this distance, and gains less than this share of the cost or this many rounding errors.
    private const double SamePlace = 1e-4;
    private const double SameCost = 1e-9;
    private const double Roundings = 100;

    /// <summary>
    /// The prices at a point in search coordinates. One that is clearly cheaper shows that the descent was misled.
    /// </summary>
    public double[]? At(double[] x, double cost)
    {
        var isSameCost = Point.Cost - cost <= (SameCost * Math.Abs(cost)) + (Roundings * Rounding);
        return isSameCost && Point.DistanceTo(Box.ToUnit(x)) < SamePlace ? Multipliers : null;
    }
}
