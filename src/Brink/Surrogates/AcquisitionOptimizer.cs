using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>
/// Finds the point within a soft radius that has the greatest product of factors, by Newton's method within bounds.
/// </summary>
internal sealed class AcquisitionOptimizer(PolynomialBasis basis, Effort? effort = null)
{
    private const int MostSteps = 12;
    private const int MostBacktracks = 5;
    private const double BacktrackFactor = 3;

    // A factor whose loss falls more slowly than this is as good as certain.
    private const double LeastSlope = 1e-6;

    // An indefinite Hessian is shifted by growing multiples of the identity.
    private const double ShiftGrowth = 4;
    private const int MostShifts = 20;

    // The line search, in Newton steps. It may go just past a bound, so that clamping lands on it exactly.
    private const double LongestStep = 2;
    private const double BoundOvershoot = 1.000001;
    private const double LengthPrecision = 0.05;
    private const int MostHalvings = 30;

    // The loss is a logarithm, so this is a relative gain in the product.
    private const double Enough = 0.1;

    private readonly int _n = basis.Dimensions;
    private readonly SymmetricMatrix _hessian = new(basis.Dimensions);
    private readonly CholeskyFactor _factor = new(basis.Dimensions);
    private readonly double[] _gradient = new double[basis.Dimensions];
    private readonly double[] _step = new double[basis.Dimensions];
    private readonly double[] _trial = new double[basis.Dimensions];
    private readonly bool[] _held = new bool[basis.Dimensions];
    private readonly SymmetricMatrix _reduced = new(basis.Dimensions);

    public List<AcquisitionFactor> Factors { get; } = [];

    public LocalPoint Point { get; } = new(basis);

    public double[] Lower { get; } = new double[basis.Dimensions];

    public double[] Upper { get; } = new double[basis.Dimensions];

    /// <summary>The middle of the region. The loss has the proximal weight times half the squared distance from it.</summary>
    public double[] Anchor { get; } = new double[basis.Dimensions];

    public double ProximalWeight { get; set; }

    /// <summary>Moves the point, and gives its loss.</summary>
    public double Improve(Span<double> u)
    {
        var loss = Evaluate(u);
        for (var iteration = 0; iteration < MostSteps && FindStep(u); iteration++)
        {
            var length = StepLength(u);
            var next = double.NaN;
            for (var tries = 0; tries < MostBacktracks && !(next < loss); tries++, length /= BacktrackFactor)
            {
                for (var i = 0; i < _n; i++)
                {
                    _trial[i] = Math.Clamp(u[i] + (length * _step[i]), Lower[i], Upper[i]);
                }

                next = Evaluate(_trial);
            }

            if (!(next < loss))
            {
                break;
            }

            _trial.CopyTo(u);
            loss = next;
        }

        return loss;
    }

    private double Evaluate(ReadOnlySpan<double> u)
    {
        Point.Set(u);
        var loss = 0.0;
        for (var i = 0; i < _n; i++)
        {
            loss += ProximalWeight * (u[i] - Anchor[i]) * (u[i] - Anchor[i]) / 2;
        }

        foreach (var factor in Factors)
        {
            factor.Evaluate(Point);
            loss += factor.Loss(factor.Score).Value;
        }

        return loss;
    }

    private bool FindStep(ReadOnlySpan<double> u)
    {
        _hessian.Clear();
        _hessian.AddToDiagonal(ProximalWeight);
        for (var i = 0; i < _n; i++)
        {
            _gradient[i] = ProximalWeight * (u[i] - Anchor[i]);
        }

        foreach (var factor in Factors)
        {
            var (_, slope, bend) = factor.Loss(factor.Score);
            if (slope < -LeastSlope || factor is GainFactor)
            {
                Spans.AddScaled(_gradient, slope, factor.Gradient);
                _hessian.AddOuter(bend, factor.Gradient);
                factor.AddCurvature(_hessian, -slope);
            }
        }

        for (var i = 0; i < _n; i++)
        {
            _held[i] = IsBlocked(u, i, -_gradient[i]);
        }

        for (var isBlocked = true; isBlocked;)
        {
            if (!SolveForFree())
            {
                return false;
            }

            isBlocked = false;
            for (var i = 0; i < _n; i++)
            {
                if (!_held[i] && IsBlocked(u, i, _step[i]))
                {
                    _held[i] = isBlocked = true;
                }
            }
        }

        return -Spans.Dot(_step, _gradient) > Enough;
    }

    private bool IsBlocked(ReadOnlySpan<double> u, int i, double direction) =>
        direction < 0 ? u[i] <= Lower[i] : u[i] >= Upper[i];

    private bool SolveForFree()
    {
        effort?.Spend((long)_n * _n * _n / 6);
        _reduced.Clear();
        _reduced.Add(1, _hessian);
        for (var i = 0; i < _n; i++)
        {
            _step[i] = _held[i] ? 0 : -_gradient[i];
            for (var j = 0; _held[i] && j < _n; j++)
            {
                _reduced[i, j] = i == j ? 1 : 0;
            }
        }

        for (var (shift, tries) = (ProximalWeight, 0); !_factor.TryFactor(_reduced); shift *= ShiftGrowth)
        {
            _reduced.AddToDiagonal(shift);
            if (++tries > MostShifts)
            {
                return false;
            }
        }

        _factor.Solve(_step);
        _factor.SolveTransposed(_step);
        return true;
    }

    // The least loss along the step if every score were linear, found by bisection, but not past the first bound.
    private double StepLength(ReadOnlySpan<double> u)
    {
        Span<double> rates = stackalloc double[Factors.Count];
        var square = Spans.Dot(_step, _step);
        var pull = 0.0;
        var high = LongestStep;
        for (var i = 0; i < _n; i++)
        {
            pull += (u[i] - Anchor[i]) * _step[i];
            var room = (_step[i] > 0 ? Upper[i] : Lower[i]) - u[i];
            high = _step[i] == 0 ? high : Math.Min(high, BoundOvershoot * room / _step[i]);
        }

        for (var k = 0; k < rates.Length; k++)
        {
            rates[k] = Spans.Dot(_step, Factors[k].Gradient);
        }

        var low = 0.0;
        var length = high;
        for (var halving = 0; halving < MostHalvings && high - low > LengthPrecision * high; halving++)
        {
            var slope = ProximalWeight * (pull + (length * square));
            for (var k = 0; k < rates.Length; k++)
            {
                slope += rates[k] == 0 ? 0 : rates[k] * Factors[k].Loss(Factors[k].Score + (length * rates[k])).Slope;
            }

            (low, high) = slope < 0 ? (length, high) : (low, length);
            length = (low + high) / 2;
        }

        return high;
    }
}
