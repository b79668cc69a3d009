using Brink.Numerics;
using Brink.Searching;

namespace Brink.Surrogates;

/// <summary>
/// Local polynomials for quantities that are known at the same points, by Bayesian least squares. Far points count for
/// less, and the prior keeps the curvature small until the points determine it. The numbers were tuned on the suites passfail
/// and failing.
/// </summary>
internal sealed class PolynomialRegression(
    PolynomialBasis basis, int quantities, Func<Evaluation, int, double> valueOf, Effort? effort = null)
{
    // The prior's deviations of the constant and of the squares' and the products' coefficients, for a slope and a reach of 1.
    private const double ConstantPrior = 10;
    private const double SquarePrior = 0.5;
    private const double ProductPrior = 0.25;

    // What a quadratic leaves out, in reaches: a floor, and a term that grows with the cube of the distance.
    private const double LeastMisfit = 1e-4;
    private const double CubicMisfit = 0.01;

    private const double PointsATerm = 1.5;
    private const double ErrorRate = 0.3;
    private const double LeastErrorRatio = 1e-6;

    // The diagonal is raised by this share, and then by this factor more, until the matrix can be factored.
    private const double FirstLift = 1e-13;
    private const double LiftGrowth = 100;

    private readonly SymmetricMatrix _precision = new(basis.Count);
    private readonly CholeskyFactor _factor = new(basis.Count);
    private readonly List<TrainingPoint> _points = [];
    private readonly double[] _prior = new double[basis.Count];
    private readonly double[] _scratch = new double[basis.Count];
    private readonly double[] _slopes = new double[quantities];
    private readonly double[] _errors = [.. Enumerable.Repeat(1.0, quantities)];
    private readonly double[][] _fits = [.. Enumerable.Range(0, quantities).Select(_ => new double[basis.Count])];
    private double _reach = 1;
    private bool _isStale;

    private bool IsEmpty => _points.Count == 0;

    public void Rebuild(IEnumerable<TrainingPoint> memory, double radius)
    {
        _points.Clear();
        _points.AddRange(memory.Where(IsKnown).OrderBy(point => point.Local.Distance).Take((int)(PointsATerm * basis.Count) + 2));
        _reach = Math.Max(radius, IsEmpty ? 0 : _points[Math.Min(_points.Count - 1, basis.Dimensions)].Local.Distance);
        _precision.Clear();
        for (var k = 0; k < _prior.Length; k++)
        {
            var deviation = k == 0 ? ConstantPrior * _reach
                : k <= basis.Dimensions ? 1
                : (k <= 2 * basis.Dimensions ? SquarePrior : ProductPrior) / _reach;
            _precision[k, k] = _prior[k] = 1 / (deviation * deviation);
        }

        foreach (var point in _points)
        {
            effort?.Spend(basis.Count * basis.Count);
            _precision.AddOuter(Weight(point.Local), point.Local.Terms);
        }

        // Rounding can hide the prior behind points that all lie in one plane.
        for (var lift = FirstLift; lift < 1 && !_factor.TryFactor(_precision); lift *= LiftGrowth)
        {
            for (var k = 0; k < _prior.Length; k++)
            {
                _precision[k, k] *= 1 + lift;
            }
        }

        _isStale = true;
    }

    public void Add(TrainingPoint point)
    {
        if (IsKnown(point))
        {
            effort?.Spend(basis.Count * basis.Count);
            Calibrate(point);
            _points.Add(point);
            Array.Clear(_scratch);
            Spans.AddScaled(_scratch, Math.Sqrt(Weight(point.Local)), point.Local.Terms);
            _factor.AddOuter(_scratch);
            _isStale = true;
        }
    }

    /// <summary>The unit of a quantity's prior and misfit that explains the points best; 0 while they are all alike.</summary>
    public double Slope(int quantity)
    {
        Fit();
        return _slopes[quantity];
    }

    public double[] Coefficients(int quantity)
    {
        Fit();
        return _fits[quantity];
    }

    /// <summary>About how fast a quantity changes near the origin; 1 while nothing is known.</summary>
    public double Steepness(int quantity) =>
        Math.Max(Spans.Norm(Coefficients(quantity).AsSpan(1, basis.Dimensions)), Slope(quantity)) is > 0 and var rate ? rate : 1;

    /// <summary>The deviation of a prediction, for a slope of 1.</summary>
    public double Deviation(LocalPoint point)
    {
        point.Terms.AsSpan(0, _scratch.Length).CopyTo(_scratch);
        _factor.Solve(_scratch);
        return Math.Sqrt(Spans.Dot(_scratch, _scratch) + (1 / Weight(point)));
    }

    /// <summary>Coefficients drawn from the fit's uncertainty, without the constant, which would only cost digits.</summary>
    public double[] Draw(int quantity, RandomSource random)
    {
        var drawn = new double[basis.Count];
        foreach (ref var item in drawn.AsSpan())
        {
            item = random.Normal();
        }

        _factor.SolveTransposed(drawn);
        Spans.Scale(drawn, ErrorRatio(quantity) * (Slope(quantity) is > 0 and var slope ? slope : 1));
        Spans.AddScaled(drawn, 1, _fits[quantity]);
        drawn[0] = 0;
        return drawn;
    }

    /// <summary>How large recent errors of prediction have been, as a share of the deviation that the fit claimed.</summary>
    public double ErrorRatio(int quantity) => _errors[quantity];

    private void Fit()
    {
        if (!_isStale || IsEmpty)
        {
            return;
        }

        _isStale = false;
        for (var q = 0; q < quantities; q++)
        {
            var fit = _fits[q];
            var level = valueOf(_points[0].Evaluation, q);
            Array.Clear(fit);
            foreach (var point in _points)
            {
                Spans.AddScaled(fit, Weight(point.Local) * (valueOf(point.Evaluation, q) - level), point.Local.Terms);
            }

            _factor.Solve(fit);
            _factor.SolveTransposed(fit);
            var squares = 0.0;
            for (var k = 0; k < fit.Length; k++)
            {
                squares += _prior[k] * fit[k] * fit[k];
            }

            foreach (var point in _points)
            {
                var residual = valueOf(point.Evaluation, q) - level - Spans.Dot(fit, point.Local.Terms);
                squares += Weight(point.Local) * residual * residual;
            }

            _slopes[q] = Math.Sqrt(squares / Math.Max(1, _points.Count - 1));
            fit[0] += level;
        }
    }

    private void Calibrate(TrainingPoint point)
    {
        var deviation = Deviation(point.Local);
        for (var q = 0; q < quantities && _points.Count > basis.Dimensions; q++)
        {
            var miss = valueOf(point.Evaluation, q) - Spans.Dot(Coefficients(q), point.Local.Terms);
            var error = Math.Abs(miss) / (Slope(q) * deviation);
            _errors[q] = error >= 0 ? Math.Clamp(_errors[q] + (ErrorRate * (error - _errors[q])), LeastErrorRatio, 1) : 1;
        }
    }

    private bool IsKnown(TrainingPoint point)
    {
        for (var q = 0; q < quantities; q++)
        {
            if (!double.IsFinite(valueOf(point.Evaluation, q)))
            {
                return false;
            }
        }

        return true;
    }

    private double Weight(LocalPoint point)
    {
        var far = point.Distance / _reach;
        var misfit = _reach * (LeastMisfit + (CubicMisfit * far * far * far));
        return 1 / (misfit * misfit);
    }
}
