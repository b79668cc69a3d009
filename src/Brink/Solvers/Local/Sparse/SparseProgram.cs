using Brink.Numerics;
using static Brink.Solvers.Local.SparseParameters.Solving;

namespace Brink.Solvers.Local;

/// <summary>
/// Minimises gᵀd + ½ dᵀBd between limits on d and on J d, by products alone: the method of multipliers, with projected and
/// preconditioned conjugate gradients for each round (Nocedal and Wright, Numerical Optimization, 2006, sections 17.4 and 5.2).
/// Where the limits contradict each other, it ends near the step that misses them least.
/// </summary>
internal sealed class SparseProgram
{
    private readonly SparseJacobian _jacobian;
    private readonly LimitedMemoryHessian _hessian;
    private readonly Effort _effort;
    private readonly double[] _rowWeights;
    private readonly double[] _product;
    private readonly double[] _changes;
    private readonly double[] _forces;
    private double _penalty;

    public SparseProgram(SparseJacobian jacobian, LimitedMemoryHessian hessian, Effort effort)
    {
        var n = jacobian.Gradient.Length;
        var count = jacobian.Norms.Length;
        _jacobian = jacobian;
        _hessian = hessian;
        _effort = effort;
        _product = new double[n];
        _changes = new double[count];
        _forces = new double[count];
        Lower = new double[n];
        Upper = new double[n];
        X = new double[n];
        RowLower = new double[count];
        RowUpper = new double[count];
        Multipliers = new double[count];

        // 1 / aᵀD⁻¹a is the curvature that a move along the normal a meets.
        _rowWeights = new double[count];
        for (var i = 0; i < n; i++)
        {
            var (functions, slopes) = jacobian.Column(i);
            for (var k = 0; k < functions.Length; k++)
            {
                _rowWeights[functions[k]] += slopes[k] * slopes[k] / hessian.Diagonal[i];
            }
        }

        _rowWeights = Array.ConvertAll(_rowWeights, sum => sum > 0 ? 1 / sum : 0);
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The limits on each function's change.</summary>
    public double[] RowLower { get; }

    public double[] RowUpper { get; }

    /// <summary>The solution, from which the next solve starts.</summary>
    public double[] X { get; }

    public double[] Multipliers { get; }

    /// <summary>Each function's linear change at the solution.</summary>
    public double[] Changes => _changes;

    /// <summary>The model's change of cost at the solution.</summary>
    public double CostChange => Spans.Dot(_jacobian.Gradient, X) + (Spans.Dot(_product, X) / 2);

    /// <summary>False if some row is still missed.</summary>
    public bool Solve()
    {
        var limit = _effort.Operations + MostOperations;
        var last = double.PositiveInfinity;
        _penalty = FirstPenalty;
        for (var round = 0; round < MostRounds && _effort.Operations < limit; round++)
        {
            Minimise(limit);
            var miss = 0.0;
            for (var j = 1; j < _changes.Length; j++)
            {
                var shift = _rowWeights[j] > 0 ? Math.Abs(_forces[j] - Multipliers[j]) / (_penalty * _rowWeights[j]) : 0;
                miss = shift > 0 ? Math.Max(miss, shift / _jacobian.Norms[j]) : miss;
                Multipliers[j] = _forces[j];
            }

            if (miss <= Feasible * X.Max(Math.Abs))
            {
                return true;
            }

            _penalty = miss > ViolationRatio * last ? Math.Min(MostPenalty, PenaltyGrowth * _penalty) : _penalty;
            last = miss;
        }

        return false;
    }

    private void Minimise(long limit)
    {
        var n = X.Length;
        var preconditioner = Preconditioner();
        var gradient = new double[n];
        var scaled = new double[n];
        var direction = new double[n];
        var lastSize = 0.0;
        var least = Stationary * Stationary * _jacobian.Gradient.Select((slope, i) => slope * slope / preconditioner[i]).Sum();
        var value = MoveTo(X, direction, 0);
        for (var iteration = 0; iteration < MostIterations && _effort.Operations < limit; iteration++)
        {
            _jacobian.Gradient.CopyTo(gradient, 0);
            Spans.AddScaled(gradient, 1, _product);
            _jacobian.AddTransposed(_forces, gradient);
            var overlap = Spans.Dot(gradient, scaled);
            for (var i = 0; i < n; i++)
            {
                var isHeld = gradient[i] > 0 ? X[i] <= Lower[i] : X[i] >= Upper[i];
                scaled[i] = isHeld ? 0 : gradient[i] / preconditioner[i];
                direction[i] = isHeld ? 0 : direction[i];
            }

            var size = Spans.Dot(gradient, scaled);
            if (!(size > least))
            {
                return;
            }

            // Polak and Ribière's direction, or the steepest where that does not descend.
            Spans.Scale(direction, lastSize > 0 ? Math.Max(0, (size - overlap) / lastSize) : 0);
            Spans.Scale(direction, Spans.Dot(direction, gradient) < size / 2 ? 1 : 0);
            Spans.AddScaled(direction, -1, scaled);
            lastSize = size;
            if (!TryDescend(direction, -Spans.Dot(direction, gradient) / CurvatureAlong(direction), ref value))
            {
                return;
            }
        }
    }

    private double[] Preconditioner()
    {
        double[] diagonal = [.. _hessian.Diagonal];
        for (var i = 0; i < diagonal.Length; i++)
        {
            var (functions, slopes) = _jacobian.Column(i);
            for (var k = 0; k < functions.Length; k++)
            {
                diagonal[i] += Multipliers[functions[k]] == 0 ? 0 : _penalty * _rowWeights[functions[k]] * slopes[k] * slopes[k];
            }
        }

        return diagonal;
    }

    private double CurvatureAlong(double[] direction)
    {
        _hessian.Multiply(direction, _product);
        _jacobian.Multiply(direction, _changes);
        var curvature = Spans.Dot(_product, direction);
        for (var j = 1; j < _changes.Length; j++)
        {
            curvature += _forces[j] == 0 ? 0 : _penalty * _rowWeights[j] * _changes[j] * _changes[j];
        }

        return curvature;
    }

    private bool TryDescend(double[] direction, double length, ref double value)
    {
        double[] from = [.. X];
        for (var halvings = 0; halvings < MostHalvings && length > 0; halvings++, length /= 2)
        {
            if (MoveTo(from, direction, length) is var next && next < value)
            {
                value = next;
                return true;
            }
        }

        MoveTo(from, from, 0);
        return false;
    }

    // Gives the augmented Lagrangian there. A row's force is its multiplier plus the penalty on what it misses by.
    private double MoveTo(double[] from, double[] direction, double length)
    {
        _effort.Spend(2 * (_hessian.Operations + (2 * _jacobian.Count) + (2 * X.Length)));
        for (var i = 0; i < X.Length; i++)
        {
            X[i] = Math.Clamp(from[i] + (length * direction[i]), Lower[i], Upper[i]);
        }

        _hessian.Multiply(X, _product);
        _jacobian.Multiply(X, _changes);
        var value = CostChange;
        for (var j = 1; j < _changes.Length; j++)
        {
            if (_penalty * _rowWeights[j] is > 0 and var weight)
            {
                var shifted = _changes[j] + (Multipliers[j] / weight);
                _forces[j] = weight * (shifted - Math.Clamp(shifted, RowLower[j], RowUpper[j]));
                value += (_forces[j] - Multipliers[j]) * (_forces[j] + Multipliers[j]) / (2 * weight);
            }
        }

        return value;
    }
}
