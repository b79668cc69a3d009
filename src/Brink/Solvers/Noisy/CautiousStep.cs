using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Surrogates;
using MathNet.Numerics.Distributions;
using static Brink.Solvers.Noisy.NoiseParameters.Stepping;

namespace Brink.Solvers.Noisy;

/// <summary>What a step is for.</summary>
/// <param name="Replicates">How many will have to confirm the point.</param>
/// <param name="IsLate">Whether the surfaces' errors count as they are, since few more points will lessen them.</param>
/// <param name="Reach">The longest move, in radii.</param>
internal readonly record struct Aim(long Replicates, bool IsLate, double Reach)
{
    /// <summary>Whether to go only as far as the limits demand.</summary>
    public bool OnlyRestores { get; init; }
}

/// <summary>
/// The best point of the surfaces that is likely to be confirmed. A confirmation by N replicates needs a margin of t σ / √N. Its
/// own error and the surface's add z √(σ² / N + e²), so the margin shrinks as the evidence grows.
/// </summary>
internal sealed class CautiousStep
{
    public CautiousStep(
        Row[] rows, ResponseSurface?[] surfaces, PolynomialBasis basis, DesignRegion region, Aim aim, Effort effort)
    {
        var centre = new double[region.Count];
        var limits = LimitsOf(rows, surfaces, aim, centre);
        var cost = aim.OnlyRestores || surfaces[0] is not { Variation: > 0 } surface ? null
            : new SurfaceBound(0, surface, Sign: 1, aim.IsLate ? CostCaution : 0, Offset: 0);
        var program = new SurfaceProgram(cost, limits, basis, effort);
        var ranges = centre.Select((_, k) => region.Range(k, region.IsDiscrete(k) ? 1 : aim.Reach)).ToArray();
        U = program.Solve(centre, ranges);
        Prices = new double[surfaces.Length];
        Prices[0] = 1;
        for (var k = 0; k < limits.Length; k++)
        {
            Prices[limits[k].Function] += program.Multipliers[k] * (cost?.Unit ?? 1) / limits[k].Unit;
        }

        U = Rounded(U, program, region, ranges);
        Shortfall = surfaces[0] is null ? double.PositiveInfinity : Penalty * program.Violation(U);
        ExactRows = [.. limits.Where(limit => limit.Surface.Noise == 0 && limit.Function <= rows.Length)
            .Select(limit => limit.Function).Distinct()];
    }

    /// <summary>The step, in the region.</summary>
    public double[] U { get; }

    /// <summary>For each function, what a unit of it is worth in cost.</summary>
    public double[] Prices { get; }

    /// <summary>0 if the step meets all margins.</summary>
    public double Shortfall { get; }

    /// <summary>The functions of rows within reach that have shown no noise.</summary>
    public int[] ExactRows { get; }

    private static SurfaceBound[] LimitsOf(Row[] rows, ResponseSurface?[] surfaces, Aim aim, double[] centre)
    {
        var quantile = Moments.Quantile((int)aim.Replicates);
        var root = Math.Sqrt(aim.Replicates);

        // The risk is shared among the rows that are within one draw's deviation of their limits.
        var active = rows.Index().Count(row =>
            surfaces[row.Index + 1] is { Noise: > 0 } surface && row.Item.Excess(surface.Coefficients[0]) > -surface.Noise);
        var z = Normal.InvCDF(0, 1, 1 - (Risk / Math.Max(1, active)));
        IEnumerable<SurfaceBound> Sides(ResponseSurface? surface, int function)
        {
            var row = function <= rows.Length ? rows[function - 1] : (Row?)null;
            var isRate = row is null or { Kind: ConstraintKind.PassFail };

            // No move lowers a rate that is the same everywhere, so one without a clear slope counts only if it is too high.
            var mostRate = row is null ? Replication.MostFailureRate : Replication.MostFalseRate;
            if (surface is not { Variation: > 0 } || (isRate && !surface.IsSignificant && surface.Coefficients[0] < mostRate))
            {
                return [];
            }

            // The root of the two errors' squares is replaced by its tangent at the centre's error.
            var own = surface.Noise / root * (1 + (SkewWidening * Math.Max(0, surface.Skewness) / root));
            var error = aim.IsLate ? surface.Error(centre) : EarlyError * own;
            var both = double.Hypot(own, error);
            var errors = !aim.IsLate ? 0 : own > 0 ? z * error / both : z;
            var margin = (quantile * own) + (z * both) - (errors * error) + (RoundingMargin * surface.Variation);
            if (row is { Kind: ConstraintKind.Equality, Tolerance: var tolerance })
            {
                var offset = Math.Min(0, Math.Max(margin, tolerance / 2) - tolerance);
                return [new(function, surface, 1, 0, offset), new(function, surface, -1, 0, offset)];
            }

            return [new(function, surface, 1, errors, row is null ? -FailureRate : isRate && !aim.IsLate ? -FalseRate : margin)];
        }

        // In a box, a quadratic changes by no more than the sum of its coefficients.
        double Worst(SurfaceBound limit) => limit.At(centre) + (limit.Surface.Coefficients.Skip(1).Sum(Math.Abs) / limit.Unit);
        return [.. surfaces.SelectMany((surface, j) => j == 0 ? [] : Sides(surface, j)).Where(limit => Worst(limit) > 0)];
    }

    // Fixes one whole number after another at the better of its neighbouring values, and lets the others follow.
    private static double[] Rounded(double[] u, SurfaceProgram program, DesignRegion region, (double, double)[] ranges)
    {
        var turns = 0;
        foreach (var k in Enumerable.Range(0, u.Length).Where(region.IsDiscrete))
        {
            var (below, above) = region.Around(k, u[k]);
            var (nearer, farther) = u[k] - below < above - u[k] ? (below, above) : (above, below);
            var from = u;
            double[] Fixed(double value)
            {
                ranges[k] = (value, value);
                double[] moved = [.. from];
                moved[k] = value;
                return program.Solve(moved, ranges);
            }

            u = Fixed(nearer);
            if (turns++ < MostRoundedInTurn && Fixed(farther) is var other
                && program.Merit(other) < program.Merit(u) - RoundingGain)
            {
                u = other;
            }

            ranges[k] = (u[k], u[k]);
        }

        return u;
    }
}
