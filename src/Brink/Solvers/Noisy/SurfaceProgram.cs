using Brink.Numerics;
using Brink.Surrogates;
using static Brink.Solvers.Noisy.NoiseParameters.Stepping;

namespace Brink.Solvers.Noisy;

/// <summary>A surface or its negative, plus some standard errors and an offset, in units of its variation.</summary>
internal sealed record SurfaceBound(int Function, ResponseSurface Surface, double Sign, double Errors, double Offset)
{
    public double Unit => Surface.Variation;

    public double At(double[] u, Span<double> gradient = default)
    {
        var value = Surface.Bound(u, Sign * Errors, gradient);
        Spans.Scale(gradient, Sign / Unit);
        return ((Sign * value) + Offset) / Unit;
    }
}

/// <summary>
/// Minimises one bound while others stay below 0, by damped SQP on an ℓ₁ penalty (Fletcher, 1987, "Practical Methods of
/// Optimization", 14.4). Without a cost it takes the shortest way into the limits.
/// </summary>
internal sealed class SurfaceProgram(SurfaceBound? cost, SurfaceBound[] limits, PolynomialBasis basis, Effort effort)
{
    private readonly int _n = basis.Dimensions;
    private readonly QuadraticProgram _program = new(basis.Dimensions + limits.Length, limits.Length, effort);
    private readonly CholeskyFactor _factor = new(basis.Dimensions);
    private readonly double[] _lengths = new double[limits.Length];

    /// <summary>Of the last solution.</summary>
    public double[] Multipliers { get; private set; } = new double[limits.Length];

    public double Violation(double[] u) => limits.Sum(limit => Math.Max(0, limit.At(u)));

    public double Merit(double[] u) => (cost?.At(u) ?? 0) + (Penalty * Violation(u));

    public double[] Solve(double[] u, (double Lower, double Upper)[] ranges)
    {
        var damping = FirstDamping;
        var merit = Merit(u);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            effort.Spend((limits.Length + 1L) * basis.Count * basis.Count);
            damping = Linearise(u, ranges, damping);
            if (Step(u, ranges) is not { } trial)
            {
                damping *= DampingFactor;
                continue;
            }

            Multipliers = [.. _lengths.Select((length, k) => Math.Max(0, _program.Multiplier(_program.Size + k)) / length)];
            if (Merit(trial) >= merit)
            {
                trial = Corrected(u, trial, ranges) ?? trial;
            }

            var gain = merit - Merit(trial);
            damping *= gain > 0 ? 1 / DampingFactor : DampingFactor;
            u = gain > 0 ? trial : u;
            merit -= gain > 0 ? gain : 0;
            if (Math.Abs(gain) < LeastGain)
            {
                break;
            }
        }

        return u;
    }

    // Each limit has a slack variable. Gives the damping that makes the Lagrangian convex.
    private double Linearise(double[] u, (double Lower, double Upper)[] ranges, double damping)
    {
        var hessian = new SymmetricMatrix(_n, damping);
        if (cost is not null)
        {
            cost.At(u, _program.Linear.AsSpan(0, _n));
            basis.AddHessian(hessian, 1 / cost.Unit, cost.Surface.Coefficients);
        }

        for (var k = 0; k < limits.Length; k++)
        {
            var row = _program.Row(k);
            var value = limits[k].At(u, row[.._n]);
            row[_n + k] = -1;
            _lengths[k] = Spans.Norm(row);
            Spans.Scale(row, 1 / _lengths[k]);
            SetRange(_program.Size + k, double.NegativeInfinity, -value / _lengths[k]);
            SetRange(_n + k, 0, double.PositiveInfinity);
            _program.Linear[_n + k] = Penalty;
            var weight = cost is null ? 0 : Multipliers[k] * limits[k].Sign / limits[k].Unit;
            basis.AddHessian(hessian, weight, limits[k].Surface.Coefficients);
        }

        for (var i = 0; i < _n; i++)
        {
            SetRange(i, ranges[i].Lower - u[i], ranges[i].Upper - u[i]);
        }

        while (!_factor.TryFactor(hessian) && double.IsFinite(damping))
        {
            hessian.AddToDiagonal(damping);
            damping *= 2;
        }

        _program.SetHessian(_factor.Extended(limits.Length, diagonal: 1));
        return damping;
    }

    // A second-order correction: the same step, with each limit moved by what its tangent missed.
    private double[]? Corrected(double[] u, double[] trial, (double Lower, double Upper)[] ranges)
    {
        double[] step = [.. trial.Select((x, i) => x - u[i])];
        for (var k = 0; k < limits.Length; k++)
        {
            _program.Upper[_program.Size + k] = Spans.Dot(step, _program.Row(k)) - (limits[k].At(trial) / _lengths[k]);
        }

        return Step(u, ranges);
    }

    private double[]? Step(double[] u, (double Lower, double Upper)[] ranges) => _program.Solve()
        ? [.. u.Select((x, i) => Math.Clamp(x + _program.X[i], ranges[i].Lower, ranges[i].Upper))]
        : null;

    private void SetRange(int limit, double lower, double upper)
    {
        _program.Lower[limit] = lower;
        _program.Upper[limit] = upper;
    }
}
