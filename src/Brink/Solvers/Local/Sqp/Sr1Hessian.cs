using Brink.Numerics;
using static Brink.Solvers.Local.SqpParameters.Modelling;

namespace Brink.Solvers.Local;

/// <summary>
/// A step between two points whose gradients were measured, and the change in each function's gradient over it.
/// </summary>
internal sealed record Secant(double[] Step, double[][] Changes);

/// <summary>
/// One function's second derivatives, as a diagonal plus symmetric rank-one (SR1) updates (Nocedal and Wright, 2006, section
/// 6.2). Many real functions are nearly separable, and the diagonal learns those from two steps, whatever the number of
/// variables.
/// </summary>
internal sealed class Sr1Hessian(int size)
{
    private readonly double[] _diagonal = new double[size];
    private readonly List<(double Weight, double[] Direction)> _terms = [];
    private int _termCount;
    private bool _isZero = true;

    public bool IsZero => _isZero;

    public double Diagonal(int i) => _diagonal[i];

    /// <summary>½ dᵀ H d.</summary>
    public double QuadraticTerm(ReadOnlySpan<double> step)
    {
        if (_isZero)
        {
            return 0;
        }

        var sum = 0.0;
        for (var i = 0; i < size; i++)
        {
            sum += _diagonal[i] * step[i] * step[i];
        }

        for (var k = 0; k < _termCount; k++)
        {
            var projection = Spans.Dot(_terms[k].Direction, step);
            sum += _terms[k].Weight * projection * projection;
        }

        return sum / 2;
    }

    /// <summary>target += factor × H d.</summary>
    public void AddProduct(Span<double> target, double factor, ReadOnlySpan<double> step)
    {
        for (var i = 0; !_isZero && i < size; i++)
        {
            target[i] += factor * _diagonal[i] * step[i];
        }

        for (var k = 0; k < _termCount; k++)
        {
            Spans.AddScaled(target, factor * _terms[k].Weight * Spans.Dot(_terms[k].Direction, step), _terms[k].Direction);
        }
    }

    /// <summary>H += weight × v vᵀ.</summary>
    public void Add(double weight, ReadOnlySpan<double> direction)
    {
        if (_termCount == _terms.Count)
        {
            _terms.Add((0, new double[size]));
        }

        direction.CopyTo(_terms[_termCount].Direction);
        _terms[_termCount] = (weight, _terms[_termCount].Direction);
        _termCount++;
        _isZero = false;
    }

    /// <summary>Starts afresh from a function's secants, oldest first: H += r rᵀ / rᵀs, where r = y − Hs.</summary>
    public void Fit(ReadOnlySpan<Secant> secants, int function, Span<double> scratch)
    {
        _termCount = 0;
        _isZero = true;
        Array.Clear(_diagonal);
        if (secants.IsEmpty || !secants[^1].Changes[function].AsSpan().ContainsAnyExcept(0.0))
        {
            return;
        }

        _isZero = false;
        FitDiagonal(secants, function);
        foreach (var (step, changes) in secants)
        {
            changes[function].CopyTo(scratch);
            AddProduct(scratch, -1, step);
            var along = Spans.Dot(scratch, step);
            var error = Spans.Norm(scratch);
            if (error > LeastSecantError * Spans.Norm(changes[function])
                && Math.Abs(along) > LeastCosine * error * Spans.Norm(step))
            {
                Add(1 / along, scratch);
            }
        }
    }

    // An element is kept only where the last two steps roughly agree on it.
    private void FitDiagonal(ReadOnlySpan<Secant> secants, int function)
    {
        if (secants is not [.., var older, var newer])
        {
            return;
        }

        for (var i = 0; i < size; i++)
        {
            var before = older.Changes[function][i] / older.Step[i];
            var now = newer.Changes[function][i] / newer.Step[i];
            _diagonal[i] = now / before is > 1 / DiagonalAgreement and < DiagonalAgreement ? now : 0;
        }
    }
}
