using Brink.Numerics;
using static Brink.Solvers.Boundary.BoundaryParameters.Adapting;

namespace Brink.Solvers.Boundary;

/// <summary>
/// A root A of a covariance C = A Aᵀ, kept with its inverse so that each change of rank one costs only n² (Suttorp, Hansen
/// and Igel, 2009, "Efficient covariance matrix update for variable metric evolution strategies").
/// </summary>
internal sealed class CovarianceFactor(int n)
{
    private readonly double[][] _root = Identity(n);
    private readonly double[][] _inverse = Identity(n);
    private readonly double[] _whitened = new double[n];
    private readonly double[] _back = new double[n];

    /// <summary>step ← A normal.</summary>
    public void Apply(ReadOnlySpan<double> normal, Span<double> step)
    {
        for (var i = 0; i < n; i++)
        {
            step[i] = Spans.Dot(_root[i], normal);
        }
    }

    /// <summary>A copy of A⁻¹ for steps that are still to be divided by their units.</summary>
    public double[][] Whitening(double[] units) =>
        Array.ConvertAll(_inverse, row => row.Select((item, j) => item / units[j]).ToArray());

    /// <summary>C ← C + rate v vᵀ, scaled back to the same volume. The rate may be negative.</summary>
    public void Blend(ReadOnlySpan<double> v, double rate)
    {
        Array.Clear(_back);
        for (var i = 0; i < n; i++)
        {
            _whitened[i] = Spans.Dot(_inverse[i], v);
            Spans.AddScaled(_back, _whitened[i], _inverse[i]);
        }

        var square = Spans.Dot(_whitened, _whitened);
        if (!double.IsNormal(square))
        {
            return;
        }

        // A ← scale × A (I + stretch × w wᵀ / ‖w‖²), where A w = v. A long v counts as a shorter one, or narrowing would
        // make the next v longer still, and so run away.
        var longest = rate < 0 ? MissLengthADimension * n : HitLengthADimension * (n + 2);
        var stretch = Math.Sqrt(1 + Math.Max(-MostNarrowing, rate * Math.Min(square, longest))) - 1;
        var scale = Math.Pow(1 + stretch, -1.0 / n);
        for (var i = 0; i < n; i++)
        {
            Spans.AddScaled(_root[i], stretch * v[i] / square, _whitened);
            Spans.AddScaled(_inverse[i], -stretch / (1 + stretch) * _whitened[i] / square, _back);
            Spans.Scale(_root[i], scale);
            Spans.Scale(_inverse[i], 1 / scale);
        }
    }

    private static double[][] Identity(int n) =>
        [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Select(j => i == j ? 1.0 : 0).ToArray())];
}
