using Brink.Numerics;
using static Brink.Solvers.Local.SparseParameters.Modelling;

namespace Brink.Solvers.Local;

/// <summary>
/// B as a diagonal plus the BFGS updates of the latest secants, unrolled into vectors so that no matrix is formed (Nocedal and
/// Wright, Numerical Optimization, 2006, procedure 7.6).
/// </summary>
internal sealed class LimitedMemoryHessian(int size)
{
    private readonly List<(double[] Step, double[] Change)> _secants = [];
    private readonly List<(double Weight, double[] Direction)> _terms = [];

    public double[] Diagonal { get; } = new double[size];

    /// <summary>The cost of one product.</summary>
    public long Operations => (1 + (2L * _terms.Count)) * size;

    /// <summary>Takes a step s, and the change y in the Lagrangian's gradient over it.</summary>
    public void Add(double[] step, double[] change)
    {
        if (Spans.Dot(step, change) > 0)
        {
            _secants.Add((step, change));
            _secants.RemoveRange(0, Math.Max(0, _secants.Count - MostSecants));
        }
    }

    /// <param name="unit">The steepest slope over the radius, from which an unknown curvature is guessed.</param>
    /// <param name="measured">Second derivatives, or 0 where they are not known.</param>
    public void Build(double unit, double[] measured)
    {
        _terms.Clear();
        ChooseDiagonal(unit, measured);
        foreach (var (step, change) in _secants)
        {
            var product = new double[size];
            Multiply(step, product);
            if (Spans.Dot(step, product) is > 0 and var modelled)
            {
                _terms.Add((-1 / modelled, product));
                _terms.Add((1 / Spans.Dot(step, change), change));
            }
        }
    }

    /// <summary>product ← B v.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (var i = 0; i < size; i++)
        {
            product[i] = Diagonal[i] * vector[i];
        }

        foreach (var (weight, direction) in _terms)
        {
            Spans.AddScaled(product, weight * Spans.Dot(direction, vector), direction);
        }
    }

    // The root mean square of yᵢ over that of sᵢ, which is exact for a sum of parabolas, then scaled to fit the latest secant.
    private void ChooseDiagonal(double unit, double[] measured)
    {
        var changes = new double[size];
        var steps = new double[size];
        foreach (var (step, change) in _secants)
        {
            var weight = 1 / Spans.Dot(step, step);
            for (var i = 0; i < size; i++)
            {
                changes[i] = (SqpParameters.Hessians.Fading * changes[i]) + (weight * change[i] * change[i]);
                steps[i] = (SqpParameters.Hessians.Fading * steps[i]) + (weight * step[i] * step[i]);
            }
        }

        var usual = _secants.Count == 0 ? FirstCurvature * unit : Math.Sqrt(changes.Sum() / steps.Sum());
        var least = LeastMoveShare / size;
        for (var i = 0; i < size; i++)
        {
            var learnt = Math.Sqrt((changes[i] + (least * usual * usual)) / (steps[i] + least));
            Diagonal[i] = Math.Max(LeastCurvature * unit, measured[i] > 0 && steps[i] < least ? measured[i] : learnt);
        }

        if (_secants is [.., var (s, y)])
        {
            Spans.Scale(Diagonal, Math.Min(1, Spans.Dot(s, y) / y.Select((value, i) => value * value / Diagonal[i]).Sum()));
        }
    }
}
