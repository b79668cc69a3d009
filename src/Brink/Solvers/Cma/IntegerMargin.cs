using Brink.Problems;
using MathNet.Numerics.Distributions;

namespace Brink.Solvers.Cma;

/// <summary>
/// Keeps a least chance that a discrete coordinate leaves its current value, after Hamano and others (2022, "CMA-ES with
/// margin"). Without it the coordinate freezes as soon as its steps fall well below 1.
/// </summary>
internal sealed class IntegerMargin(double chance)
{
    // This keeps the mean far enough from the threshold for rounding errors not to matter.
    private const double LeastDeviation = 1e-6;

    private readonly double _oneSided = -Normal.InvCDF(0, 1, chance);

    /// <summary>The mean and deviation to sample with, which are the given ones where they leave often enough.</summary>
    public (double Mean, double Deviation) Correct(in Dimension dimension, double mean, double deviation)
    {
        var value = Math.Clamp(Math.Round(mean), dimension.Lower, dimension.Upper);
        if (value == dimension.Lower || value == dimension.Upper)
        {
            deviation = Math.Max(deviation, LeastDeviation);
            var inward = value == dimension.Lower ? 1 : -1;
            var reach = _oneSided * deviation;
            var threshold = value + (0.5 * inward);
            return (Math.Abs(mean - threshold) > reach ? threshold - (inward * reach) : mean, deviation);
        }

        var below = Normal.CDF(0, 1, (value - 0.5 - mean) / deviation);
        var above = Normal.CDF(0, 1, (mean - value - 0.5) / deviation);
        var least = chance / 2;
        if (Math.Min(below, above) >= least)
        {
            return (mean, deviation);
        }

        var down = -Normal.InvCDF(0, 1, Math.Max(below, least));
        var up = -Normal.InvCDF(0, 1, Math.Max(above, least));
        return (value - 0.5 + (down / (down + up)), 1 / (down + up));
    }
}
