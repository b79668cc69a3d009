using Brink.Numerics;

namespace Brink.Solvers.Local;

/// <summary>
/// A positive definite stand-in for the Lagrangian's second derivatives, by damped BFGS updates. It is rebuilt from the
/// stored secants for each step, so that it always fits the latest multipliers.
/// </summary>
internal sealed class LagrangianHessian(int size)
{
    private const double Damping = 0.2;
    private const double Fading = 0.7;

    private readonly SymmetricMatrix _matrix = new(size);
    private readonly double[] _product = new double[size];
    private readonly double[] _diagonal = new double[size];
    private readonly double[] _stepSquares = new double[size];

    public CholeskyFactor Factor { get; } = new(size);

    /// <summary>Builds the matrix. No direction gets much less curvature than the floor.</summary>
    public void Build(
        List<(double[] Step, double[] Change)> secants, (double[] Step, double Curvature)? tried,
        double first, double floor, double stiffness)
    {
        DropStale(secants);
        var guess = tried is var (s, c) ? Math.Max(floor, Math.Max(0.1 * first, Math.Abs(c) / Spans.Dot(s, s))) : first;
        ChooseDiagonal(secants, guess, floor);
        Reset();
        foreach (var (step, change) in secants)
        {
            Update(step, change, floor);
        }

        if (tried is var (triedStep, curvature))
        {
            _matrix.Multiply(triedStep, _product);
            var modelled = Spans.Dot(_product, triedStep);
            _matrix.AddOuter((Math.Max(curvature, Damping * modelled) - modelled) / (modelled * modelled), _product);
        }

        _matrix.Scale(stiffness);
        if (!Factor.TryFactor(_matrix))
        {
            Reset();
            Factor.TryFactor(_matrix);
        }
    }

    /// <summary>½ dᵀ B d.</summary>
    public double Along(ReadOnlySpan<double> step)
    {
        _matrix.Multiply(step, _product);
        return Spans.Dot(_product, step) / 2;
    }

    // On one quadratic, any two secants have s₁·y₂ = s₂·y₁. One that is far from that was taken where the curvature was another.
    private static void DropStale(List<(double[] Step, double[] Change)> secants)
    {
        if (secants is not [.., var (step, change)])
        {
            return;
        }

        bool IsStale((double[] Step, double[] Change) old) => Math.Abs(Spans.Dot(old.Step, change) - Spans.Dot(step, old.Change))
            > 0.7 * Math.Sqrt(Math.Abs(Spans.Dot(step, change) * Spans.Dot(old.Step, old.Change)));
        secants.RemoveAll(IsStale);
    }

    // Exact for a sum of parabolas, and near zero for a variable that enters linearly.
    private void ChooseDiagonal(List<(double[] Step, double[] Change)> secants, double first, double floor)
    {
        Array.Fill(_diagonal, secants.Count == 0 ? first : 0);
        Array.Clear(_stepSquares);
        if (secants.Count == 0)
        {
            return;
        }

        foreach (var (step, change) in secants)
        {
            var weight = 1 / Spans.Dot(step, step);
            for (var i = 0; i < size; i++)
            {
                _diagonal[i] = (Fading * _diagonal[i]) + (weight * change[i] * change[i]);
                _stepSquares[i] = (Fading * _stepSquares[i]) + (weight * step[i] * step[i]);
            }
        }

        // A variable that has hardly moved must not take the blame for what the others did to its slope.
        for (var i = 0; i < size; i++)
        {
            _diagonal[i] = Math.Max(floor, Math.Sqrt(_diagonal[i] / (_stepSquares[i] + (0.01 / size))));
        }
    }

    private void Reset()
    {
        _matrix.Clear();
        for (var i = 0; i < size; i++)
        {
            _matrix[i, i] = _diagonal[i];
        }
    }

    private void Update(double[] step, double[] change, double floor)
    {
        Spans.AddScaled(change, floor, step);
        _matrix.Multiply(step, _product);
        var (modelled, measured) = (Spans.Dot(_product, step), Spans.Dot(change, step));
        if (!(modelled > 0) || !double.IsFinite(measured))
        {
            return;
        }

        // Too little curvature is mended by the rank-one update, which is exact on a quadratic after one step a variable.
        Spans.AddScaled(change, -1, _product);
        if (measured - modelled > 0.1 * Spans.Norm(change) * Spans.Norm(step))
        {
            _matrix.AddOuter(1 / (measured - modelled), change);
            return;
        }

        // Powell's damping, for where the true curvature is slight or negative.
        var damped = Math.Max(measured, Damping * modelled);
        Spans.Scale(change, damped > measured ? (modelled - damped) / (modelled - measured) : 1);
        Spans.AddScaled(change, 1, _product);
        _matrix.AddOuter(1 / damped, change);
        _matrix.AddOuter(-1 / modelled, _product);
    }
}
