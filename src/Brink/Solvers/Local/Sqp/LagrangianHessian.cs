using Brink.Numerics;
using static Brink.Solvers.Local.SqpParameters.Hessians;

namespace Brink.Solvers.Local;

/// <summary>
/// B, a positive definite approximation of the Lagrangian's Hessian, by damped BFGS updates (Powell, 1978). It is rebuilt from
/// the stored secants for each step, so that it always fits the latest multipliers.
/// </summary>
/// <param name="size">The number of variables.</param>
/// <param name="isPrecise">
/// Whether the secants come from central differences near an optimum. Then it trusts them all, which a narrow valley needs.
/// Further away, the rules that forget old secants and damp new ones gain more than they lose.
/// </param>
internal sealed class LagrangianHessian(int size, bool isPrecise = false)
{
    private readonly SymmetricMatrix _matrix = new(size);
    private readonly double[] _product = new double[size];
    private readonly double[] _diagonal = new double[size];
    private readonly double[] _stepSquares = new double[size];
    private SymmetricMatrix? _known;

    public CholeskyFactor Factor { get; } = new(size);

    /// <summary>The part of B that needs no secants; the updates add the rest (Dennis, Martínez and Tapia, 1989).</summary>
    public void SetKnownPart(Action<SymmetricMatrix> add)
    {
        (_known ??= new(size)).Clear();
        add(_known);
        for (var i = 0; i < size; i++)
        {
            _known[i, i] *= 1 + SqpParameters.Composing.Ridge;
        }
    }

    /// <summary>Makes the factor that of B + μI, and leaves B as it is.</summary>
    public void Damp(double damping)
    {
        var damped = new SymmetricMatrix(size, damping);
        damped.Add(1, _matrix);
        Factor.TryFactor(damped);
    }

    /// <param name="secants">
    /// Steps s and changes y of the Lagrangian's gradient, oldest first. The changes are overwritten.
    /// </param>
    /// <param name="tried">A step along which an evaluation has shown dᵀHd.</param>
    /// <param name="first">The curvature to assume where nothing is known.</param>
    /// <param name="floor">No direction gets much less curvature than this.</param>
    /// <param name="scale">A factor on the whole.</param>
    public void Build(
        List<(double[] Step, double[] Change)> secants, (double[] Step, double Curvature)? tried,
        double first, double floor, double scale)
    {
        if (!isPrecise)
        {
            DropStale(secants);
        }

        var guess = tried is var (s, c)
            ? Math.Max(floor, Math.Max(LeastGuessShare * first, Math.Abs(c) / Spans.Dot(s, s)))
            : first;
        ChooseDiagonal(secants, guess, floor);
        Spans.Scale(_diagonal, Softening(secants));
        Reset();
        foreach (var (step, change) in secants)
        {
            Spans.AddScaled(change, 1, KnownProduct(step));
            Update(step, change, floor);
        }

        if (tried is var (triedStep, curvature))
        {
            curvature += Spans.Dot(triedStep, KnownProduct(triedStep));
            _matrix.Multiply(triedStep, _product);
            var modelled = Spans.Dot(_product, triedStep);
            _matrix.AddOuter((Math.Max(curvature, Damping * modelled) - modelled) / (modelled * modelled), _product);
        }

        _matrix.Scale(scale);
        if (!Factor.TryFactor(_matrix))
        {
            Reset();
            Factor.TryFactor(_matrix);
        }
    }

    /// <summary>½ dᵀ B d.</summary>
    public double QuadraticTerm(ReadOnlySpan<double> step)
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
            > MostAsymmetry * Math.Sqrt(Math.Abs(Spans.Dot(step, change) * Spans.Dot(old.Step, old.Change)));
        secants.RemoveAll(IsStale);
    }

    // The root mean square of yᵢ over that of sᵢ: exact for a sum of parabolas, and
    // near zero for a variable that enters linearly.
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

        // The derivative of a variable that has hardly moved has changed through the others, so its move has a floor.
        for (var i = 0; i < size; i++)
        {
            _diagonal[i] = Math.Max(floor, Math.Sqrt(_diagonal[i] / (_stepSquares[i] + (LeastMoveShare / size))));
        }
    }

    // BFGS mends too little curvature far sooner than too much, so the diagonal leans towards the flattest secant.
    // Among many variables most directions stay unexplored, and must not be taken for flat.
    private double Softening(List<(double[] Step, double[] Change)> secants)
    {
        var least = 1.0;
        foreach (var (step, change) in secants)
        {
            var modelled = 0.0;
            for (var i = 0; i < size; i++)
            {
                modelled += _diagonal[i] * step[i] * step[i];
            }

            least = Spans.Dot(step, change) / modelled is > 0 and var ratio ? Math.Min(least, ratio) : least;
        }

        least = Math.Max(least, MostSoftening);
        return Math.Pow(least, (isPrecise ? 1 : 0.5) * Math.Min(1, (isPrecise ? MostPreciselySoftened : MostSoftened) / size));
    }

    private void Reset()
    {
        _matrix.Clear();
        for (var i = 0; i < size; i++)
        {
            _matrix[i, i] = _diagonal[i];
        }

        if (_known is not null)
        {
            _matrix.Add(1, _known);
        }
    }

    private double[] KnownProduct(double[] step)
    {
        Array.Clear(_product);
        _known?.Multiply(step, _product);
        return _product;
    }

    private void Update(double[] step, double[] change, double floor)
    {
        Spans.AddScaled(change, floor, step);
        _matrix.Multiply(step, _product);
        var modelled = Spans.Dot(_product, step);
        var measured = Spans.Dot(change, step);
        if (!(modelled > 0) || !double.IsFinite(measured))
        {
            return;
        }

        // Too little curvature is mended by the rank-one update, which is exact on a quadratic after one step a variable.
        Spans.AddScaled(change, -1, _product);
        if (!isPrecise && measured - modelled > RankOneCosine * Spans.Norm(change) * Spans.Norm(step))
        {
            _matrix.AddOuter(1 / (measured - modelled), change);
            return;
        }

        // BFGS: B += y yᵀ / sᵀy − Bs sᵀB / sᵀBs. Where sᵀy is slight or negative, y is first moved towards Bs.
        var damped = Math.Max(measured, (measured <= 0 ? Damping : isPrecise ? PreciseDamping : PositiveDamping) * modelled);
        Spans.Scale(change, damped > measured ? (modelled - damped) / (modelled - measured) : 1);
        Spans.AddScaled(change, 1, _product);
        Assertions.Require(!(damped < 0), "The damped secant has positive curvature.");
        _matrix.AddOuter(1 / damped, change);
        _matrix.AddOuter(-1 / modelled, _product);
    }
}
