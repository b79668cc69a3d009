using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Cma;

/// <summary>
/// Ranks by an augmented Lagrangian whose multipliers and penalties adapt each generation (Atamna, Auger and Hansen, 2016,
/// "Augmented Lagrangian constraint handling for CMA-ES"). The parents' weighted average stands in for an evaluation of the mean.
/// Points that are not measured come last.
/// </summary>
internal sealed class AugmentedLagrangian(
    Row[] rows, int dimensions, CmaParameters parameters, double penaltyLevel = AugmentedLagrangian.UsualPenaltyLevel) : IRanking
{
    /// <summary>
    /// k₁, which sets how high the penalties settle. High suits most problems; low, those with many equalities.
    /// </summary>
    public const double UsualPenaltyLevel = 10;

    // The paper's d_γ, tuned on cec2006; its k₂; and the power of χ by which its penalties grow.
    private const double MultiplierDamping = 10;
    private const double StuckRatio = 5;
    private const double GrowthPower = 0.25;

    // No measured point breaks a hard row.
    private readonly Limit[] _limits =
        [.. LagrangianTerm.For(rows).Where(term => !rows[term.Row].Hard).Select(term => new Limit(term))];

    private readonly (Fitness Fitness, int Lane)[] _keys = new (Fitness, int)[parameters.Offspring];

    // χ.
    private readonly double _penaltyFactor = Math.Pow(2, 1 / Math.Sqrt(dimensions));
    private double _lastCost = double.NaN;

    public bool IsSettled => true;

    public double Rank(Batch generation, Span<int> order)
    {
        var measured = 0;
        for (var lane = 0; lane < order.Length; lane++)
        {
            _keys[lane] = (Fitness.Of(generation, lane), lane);
            if (_keys[lane].Fitness.Tier == Tier.Measured)
            {
                order[measured++] = lane;
            }
        }

        Calibrate(generation, order[..measured]);
        foreach (var lane in order[..measured])
        {
            var value = generation.Cost[lane];
            foreach (var limit in _limits)
            {
                value += limit.Term.Value(limit.Term.Excess(generation.Rows[(limit.Term.Row * generation.Stride) + lane]));
            }

            _keys[lane].Fitness = Fitness.Of(Tier.Measured, violation: 0, value);
        }

        _keys.AsSpan().Sort();
        for (var rank = 0; rank < order.Length; rank++)
        {
            order[rank] = _keys[rank].Lane;
        }

        if (measured > 0 && _limits.Length > 0)
        {
            Adapt(generation, order[..Math.Min(measured, parameters.Parents)]);
        }

        return measured > 0 ? _keys[0].Fitness.Cost : _keys[0].Fitness.Violation;
    }

    // The mean absolute deviation.
    private static double Spread(ReadOnlySpan<double> column, ReadOnlySpan<int> lanes)
    {
        var mean = 0.0;
        foreach (var lane in lanes)
        {
            mean += column[lane] / lanes.Length;
        }

        var spread = 0.0;
        foreach (var lane in lanes)
        {
            spread += Math.Abs(column[lane] - mean) / lanes.Length;
        }

        return spread;
    }

    // A first penalty makes a typical miss cost as much as a typical change of the objective, whatever their units.
    private void Calibrate(Batch batch, ReadOnlySpan<int> lanes)
    {
        foreach (var limit in _limits)
        {
            limit.Spread = Spread(batch.Column(batch.Rows, limit.Term.Row), lanes);
            if (limit.Term.Penalty == 0 && limit.Spread > 0)
            {
                limit.Term.Penalty = (Spread(batch.Cost, lanes) is > 0 and var costs ? costs : 1) / limit.Spread / limit.Spread;
            }
        }
    }

    private void Adapt(Batch batch, ReadOnlySpan<int> parents)
    {
        var cost = Average(batch.Cost, parents);
        var change = cost - _lastCost;
        _lastCost = cost;
        foreach (var limit in _limits)
        {
            limit.Before = limit.Now;
            limit.Now = limit.Term.Excess(Average(batch.Column(batch.Rows, limit.Term.Row), parents));
            change += limit.Term.Value(limit.Now) - limit.Term.Value(limit.Before);
        }

        foreach (var limit in _limits)
        {
            var term = limit.Term;
            var g = limit.Now;
            var isActive = term.IsActive(g);
            term.UpdateMultiplier(g, MultiplierDamping);
            if (isActive && !double.IsNaN(change))
            {
                // A penalty is too weak if it is lost among the other changes, or leaves the population to one side of the limit.
                var isWeak = term.Penalty * g * g < penaltyLevel / dimensions * Math.Abs(change)
                    || Math.Abs(g) > Math.Min(limit.Spread, StuckRatio * Math.Abs(g - limit.Before));
                term.Penalty *= isWeak ? Math.Pow(_penaltyFactor, GrowthPower) : 1 / _penaltyFactor;
            }
        }
    }

    private double Average(ReadOnlySpan<double> column, ReadOnlySpan<int> parents)
    {
        var sum = 0.0;
        var weights = 0.0;
        for (var rank = 0; rank < parents.Length; rank++)
        {
            sum += parameters.Weights[rank] * column[parents[rank]];
            weights += parameters.Weights[rank];
        }

        return sum / weights;
    }

    private sealed class Limit(LagrangianTerm term)
    {
        public LagrangianTerm Term => term;

        public double Spread { get; set; }

        /// <summary>g at the mean of this generation.</summary>
        public double Now { get; set; } = double.NaN;

        public double Before { get; set; }
    }
}
