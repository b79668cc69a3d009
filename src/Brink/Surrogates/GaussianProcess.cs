using Brink.Numerics;
using static Brink.Surrogates.ProcessParameters.Fitting;

namespace Brink.Surrogates;

/// <summary>
/// A Gaussian process on a warping of one quantity. It learns the warping, each feature's relevance and the noise by likelihood.
/// Its predictions are of warped values without their noise.
/// </summary>
internal sealed class GaussianProcess
{
    private readonly TrendKernel _kernel;
    private readonly KernelFactor _factor;
    private readonly KernelFit _fit;
    private readonly double[] _row;
    private double[] _alpha = [];
    private double _variance;
    private bool _isFitted;

    /// <param name="isLabel">For each feature, whether it has no order.</param>
    /// <param name="capacity">The most points, the pending ones included.</param>
    /// <param name="effort">Counts the arithmetic.</param>
    public GaussianProcess(bool[] isLabel, int capacity, Effort effort)
    {
        _kernel = new(isLabel, new FeatureTable(isLabel.Length, capacity));
        _factor = new(_kernel, capacity, effort);
        _fit = new(_kernel, isLabel.Length);
        _row = _kernel.Points.NewColumn();
    }

    public Warping Warping { get; private set; }

    /// <summary>The deviation of the noise, in warped values.</summary>
    public double Noise => Math.Sqrt(_variance * _kernel.Noise);

    public string Debug => $"c {Warping.Centre:G4} w {Warping.Width:G3} sd {Math.Sqrt(_variance):G2} " + string.Join(' ', _kernel.Parameters.Select(p => Math.Log(p).ToString("F0")));

    /// <summary>Conditions on values that are not all the same, after improving the parameters if asked to or new.</summary>
    public void Fit(IEnumerable<double[]> points, double[] values, bool tunes)
    {
        _kernel.Points.Count = 0;
        foreach (var point in points)
        {
            _kernel.Points.Add(point);
        }

        _factor.Refactor();
        _alpha = new double[values.Length];
        for (var round = _isFitted ? (tunes ? 1 : 0) : FirstRounds; round > 0; round--)
        {
            Warping = new WarpingFit(_factor, values).Improve(_isFitted ? Warping : null).Standardise(values, _alpha);
            _isFitted = true;
            for (var step = 0; step < StepsARound; step++)
            {
                _fit.Step(_factor.LikelihoodGradient(_alpha));
                _factor.Refactor();
            }
        }

        Warping = Warping.Standardise(values, _alpha);
        _factor.Solve(_alpha);
        _variance = Spans.Dot(_alpha, _alpha) / values.Length;
        _factor.SolveTransposed(_alpha);
    }

    /// <summary>
    /// Takes a pending point as if it had given its mean, which leaves every mean as it is and narrows the deviations
    /// (Ginsbourger, Le Riche and Carraro, 2010, "Kriging is well-suited to parallelize optimization").
    /// </summary>
    public void Believe(double[] x) => _factor.Append(x);

    public double Mean(ReadOnlySpan<double> x)
    {
        _kernel.Row(x, _kernel.Points.Count, _row);
        return Spans.Dot(_alpha, _row);
    }

    /// <summary>The mean and the variance. Their gradients are written unless the spans are empty.</summary>
    public (double Mean, double Variance) Predict(ReadOnlySpan<double> x, Span<double> meanSlope, Span<double> varianceSlope)
    {
        var mean = Mean(x);
        var row = _row.AsSpan(0, _kernel.Points.Count);
        _factor.Solve(row);
        var variance = _variance * Math.Max(0, _kernel.Variance(x) - Spans.Dot(row, row));
        if (!meanSlope.IsEmpty)
        {
            _factor.SolveTransposed(row);
            _kernel.Gradient(x, _alpha, ownShare: 0, meanSlope);
            _kernel.Gradient(x, row, ownShare: 0.5, varianceSlope);
            Spans.Scale(varianceSlope, -2 * _variance);
        }

        return (mean, variance);
    }
}
