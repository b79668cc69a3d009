using Brink.Problems;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>
/// The constraints that give amounts: their fitted models, and the penalty that weighs missing them against the cost.
/// </summary>
internal sealed class ConstraintModels
{
    private const double LeastSeverity = 3;

    private readonly Row[] _rows;
    private readonly PolynomialBasis _basis;
    private readonly (int[] Rows, PolynomialRegression Model)[] _groups;
    private readonly double[] _penalties;
    private double _severity = LeastSeverity;

    public ConstraintModels(Row[] rows, PolynomialBasis basis)
    {
        (_rows, _basis, _penalties) = (rows, basis, new double[rows.Length]);

        // Hard rows are known at more points than the others, so each kind has its own fit.
        _groups = [.. Enumerable.Range(0, rows.Length).Where(j => rows[j].Kind != ConstraintKind.PassFail)
            .GroupBy(j => rows[j].Hard, (_, group) => group.ToArray())
            .Select(group => (group, new PolynomialRegression(basis, group.Length, (point, q) => point.Rows[group[q]])))];
    }

    public double Penalty(Observation point)
    {
        var sum = 0.0;
        for (var j = 0; point.Violation > 0 && j < _rows.Length; j++)
        {
            sum += _penalties[j] * _rows[j].Violation(point.Rows[j]);
        }

        return sum;
    }

    public void Add(Observation point)
    {
        foreach (var (_, model) in _groups)
        {
            model.Add(point);
        }
    }

    /// <summary>Fits afresh, and prices a miss at several times the cost that a step of that length could save.</summary>
    public void Rebuild(List<Observation> memory, double radius, double costSlope, bool isLingeringOutside)
    {
        _severity = Math.Clamp(isLingeringOutside ? 2 * _severity : _severity / 1.1, LeastSeverity, 1e12);
        foreach (var (rows, model) in _groups)
        {
            model.Rebuild(memory, radius);
            for (var q = 0; q < rows.Length; q++)
            {
                _penalties[rows[q]] = _severity * costSlope / model.Steepness(q);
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
                var (row, deviation) = (_rows[rows[q]], error * model.Slope(q) * model.Trust(q));
                var (firstSign, limit) = row.Kind == ConstraintKind.Equality ? (-1, row.Tolerance) : (1, -deviation);
                for (var sign = firstSign; deviation > 0 && sign <= 1; sign += 2)
                {
                    factors.Add(new LimitFactor(_basis, model.Coefficients(q), sign, limit, deviation));
                }
            }
        }
    }
}
