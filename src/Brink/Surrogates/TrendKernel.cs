using System.Numerics;
using Brink.Numerics;
using static Brink.Surrogates.FeatureTable;

namespace Brink.Surrogates;

/// <summary>
/// A covariance k(x, y) = 1 + Σ wᵢ xᵢ yᵢ + a (1 + r²/4)⁻², with r² = Σ θᵢ (xᵢ − yᵢ)²: a linear trend and a rational quadratic
/// (Rasmussen and Williams, Gaussian Processes for Machine Learning, 2006, section 4.2). For a label, xᵢ yᵢ is 1 where the two
/// are equal, and (xᵢ − yᵢ)² is 1 where they differ.
/// </summary>
internal sealed class TrendKernel
{
    private readonly bool[] _isLabel;
    private readonly int _n;
    private readonly double[] _slopes;
    private readonly double[] _smooth;
    private readonly double[] _scratch;

    public TrendKernel(bool[] isLabel, FeatureTable points)
    {
        _isLabel = isLabel;
        _n = isLabel.Length;
        _slopes = points.NewColumn();
        _smooth = points.NewColumn();
        _scratch = points.NewColumn();
        Points = points;
        Parameters = new double[(2 * _n) + 2];
    }

    public FeatureTable Points { get; }

    /// <summary>Each θ, each w, a, and the variance of the noise.</summary>
    public double[] Parameters { get; }

    public double Noise => Parameters[^1];

    private double Amplitude => Parameters[^2];

    /// <summary>k(x, x).</summary>
    public double Variance(ReadOnlySpan<double> x)
    {
        var variance = 1 + Amplitude;
        for (var f = 0; f < _n; f++)
        {
            variance += Parameters[_n + f] * (_isLabel[f] ? 1 : x[f] * x[f]);
        }

        return variance;
    }

    /// <summary>k(x, y).</summary>
    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var trend = 1.0;
        var square = 0.0;
        for (var f = 0; f < _n; f++)
        {
            var difference = !_isLabel[f] ? x[f] - y[f] : x[f] == y[f] ? 0 : 1;
            square += Parameters[f] * difference * difference;
            trend += Parameters[_n + f] * (_isLabel[f] ? 1 - difference : x[f] * y[f]);
        }

        var q = 1 / (1 + (square * 0.25));
        return trend + (q * q * Amplitude);
    }

    /// <summary>Writes the covariances of x with the first points. The derivatives below are then those of this row.</summary>
    public void Row(ReadOnlySpan<double> x, int count, double[] row)
    {
        var sums = Vectors(row, count);
        var squares = Vectors(_scratch, count);
        var one = Vector<double>.One;
        sums.Fill(one);
        squares.Clear();
        for (var f = 0; f < _n; f++)
        {
            var column = Vectors(Points.Column(f), count);
            var value = new Vector<double>(x[f]);
            var theta = new Vector<double>(Parameters[f]);
            var weight = new Vector<double>(Parameters[_n + f] * (_isLabel[f] ? 1 : x[f]));
            for (var k = 0; _isLabel[f] && k < column.Length; k++)
            {
                var isEqual = Vector.AsVectorDouble(Vector.Equals(column[k], value));
                squares[k] += Vector.AndNot(theta, isEqual);
                sums[k] += weight & isEqual;
            }

            for (var k = 0; !_isLabel[f] && k < column.Length; k++)
            {
                var difference = column[k] - value;
                squares[k] += theta * difference * difference;
                sums[k] += weight * column[k];
            }
        }

        var smooth = Vectors(_smooth, count);
        var slopes = Vectors(_slopes, count);
        for (var k = 0; k < sums.Length; k++)
        {
            var q = one / (one + (squares[k] * 0.25));
            smooth[k] = q * q * Amplitude;
            slopes[k] = smooth[k] * q * -0.5;
            sums[k] += smooth[k];
        }
    }

    /// <summary>Writes the gradient in x of the row's weighted sum, less this share of that of k(x, x).</summary>
    public void Gradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, double ownShare, Span<double> gradient)
    {
        var weighted = WeighSlopes(weights, _scratch);
        var total = Spans.Dot(weights, _slopes);
        for (var f = 0; f < _n; f++)
        {
            var column = Points.Column(f);
            gradient[f] = _isLabel[f] ? 0
                : (2 * Parameters[f] * ((x[f] * total) - Spans.Dot(weighted, column)))
                    + (Parameters[_n + f] * (Spans.Dot(weights, column) - (2 * ownShare * x[f])));
        }
    }

    /// <summary>Adds the gradient of the row's weighted sum in the parameters. The noise is not part of a row.</summary>
    public void AddParameterGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        var count = weights.Length;
        gradient[^2] += Spans.Dot(weights, _smooth) / Amplitude;
        var weighted = WeighSlopes(weights, _smooth);
        var squares = Vectors(_scratch, count);
        var total = 0.0;
        foreach (var weight in weights)
        {
            total += weight;
        }

        for (var f = 0; f < _n; f++)
        {
            var column = Vectors(Points.Column(f), count);
            var value = new Vector<double>(x[f]);
            for (var k = 0; k < column.Length; k++)
            {
                var square = (column[k] - value) * (column[k] - value);
                squares[k] = _isLabel[f] ? Vector.MinNative(square, Vector<double>.One) : square;
            }

            gradient[f] += Spans.Dot(weighted, _scratch);
            gradient[_n + f] += _isLabel[f] ? total - Spans.Dot(weights, _scratch) : x[f] * Spans.Dot(weights, Points.Column(f));
        }
    }

    private Span<double> WeighSlopes(ReadOnlySpan<double> weights, double[] products)
    {
        for (var k = 0; k < weights.Length; k++)
        {
            products[k] = weights[k] * _slopes[k];
        }

        return products.AsSpan(0, weights.Length);
    }
}
