using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using Brink.Surrogates;
using static Brink.Solvers.Boundary.BoundaryParameters.Modelling;

namespace Brink.Solvers.Boundary;

/// <summary>
/// The constraints that give amounts: their fitted models, and the penalty that weighs missing them against the cost.
/// </summary>
internal sealed class ConstraintModels
{
    private readonly Row[] _rows;
    private readonly PolynomialBasis _basis;
    private readonly (int[] Rows, PolynomialRegression Model)[] _groups;
    private readonly double[] _penalties;
    private double _penaltyFactor = LeastPenaltyFactor;

    public ConstraintModels(Row[] rows, PolynomialBasis basis, Effort effort)
    {
        _rows = rows;
        _basis = basis;
        _penalties = new double[rows.Length];

        // Hard rows are known at more points than the others, so each kind has its own fit.
        _groups = [.. Enumerable.Range(0, rows.Length).Where(j => rows[j].Kind != ConstraintKind.PassFail)
            .GroupBy(j => rows[j].Hard, (_, group) => group.ToArray())
            .Select(group =>
                (group, new PolynomialRegression(basis, group.Length, (point, q) => point.Values[group[q] + 1], effort)))];
    }

    public double Penalty(Evaluation point)
    {
        var sum = 0.0;
        for (var j = 0; point.Violation > 0 && j < _rows.Length; j++)
        {
            sum += _penalties[j] * _rows[j].Violation(point.Values[j + 1]);
        }

        return sum;
    }

    public void Add(TrainingPoint point)
    {
        foreach (var (_, model) in _groups)
        {
            model.Add(point);
        }
    }

    /// <summary>Fits afresh, and prices a miss at several times the cost that a step of that length could save.</summary>
    public void Rebuild(List<TrainingPoint> memory, double radius, double costSlope, bool hasViolationStalled)
    {
        var factor = hasViolationStalled ? PenaltyGrowth * _penaltyFactor : _penaltyFactor / PenaltyDecay;
        _penaltyFactor = Math.Clamp(factor, LeastPenaltyFactor, MostPenaltyFactor);
        foreach (var (rows, model) in _groups)
        {
            model.Rebuild(memory, radius);
            for (var q = 0; q < rows.Length; q++)
            {
                _penalties[rows[q]] = _penaltyFactor * costSlope / model.Steepness(q);
            }
        }
    }

    /// <summary>Adds the chance of keeping each limit, with the models' errors as they are at a typical next point.</summary>
    public void AddFactors(List<AcquisitionFactor> factors, LocalPoint typical)
    {
        foreach (var (rows, model) in _groups)
        {
            var error = model.Deviation(typical);
            for (var q = 0; q < rows.Length; q++)
            {
                var row = _rows[rows[q]];
                var deviation = error * model.Slope(q) * model.ErrorRatio(q);
                var isEquality = row.Kind == ConstraintKind.Equality;
                var limit = isEquality ? row.Tolerance : -deviation;
                for (var sign = isEquality ? -1 : 1; deviation > 0 && sign <= 1; sign += 2)
                {
                    factors.Add(new LimitFactor(_basis, model.Coefficients(q), sign, limit, deviation));
                }
            }
        }
    }
}
