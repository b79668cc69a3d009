using Brink.Numerics;
using static Brink.Surrogates.ProcessParameters.Fitting;

namespace Brink.Surrogates;

/// <summary>A Gaussian process that learns each feature's relevance and the noise by likelihood.</summary>
internal abstract class GaussianProcess
{
    private readonly KernelFit _fit;
    private readonly double[] _row;
    private readonly int _firstRounds;
    private double[] _alpha = [];
    private double _variance;

    /// <param name="isLabel">For each feature, whether it has no order.</param>
    /// <param name="capacity">The most points, the pending ones included.</param>
    /// <param name="tuning">How the kernel's parameters are found.</param>
    /// <param name="effort">Counts the arithmetic.</param>
    protected GaussianProcess(bool[] isLabel, int capacity, ProcessTuning tuning, Effort effort)
    {
        Kernel = new(isLabel, new FeatureTable(isLabel.Length, capacity));
        Factor = new(Kernel, capacity, effort);
        _fit = new(Kernel, isLabel.Length, tuning.Priors);
        _firstRounds = tuning.Rounds;
        _row = Kernel.Points.NewColumn();
    }

    protected TrendKernel Kernel { get; }

    protected KernelFactor Factor { get; }

    /// <summary>Conditions on values that are not all the same, after improving the parameters if asked to or new.</summary>
    public void Fit(double[][] points, double[] values, bool tunes)
    {
        Kernel.Points.Count = 0;
        Array.ForEach(points, point => Kernel.Points.Add(point));
        Take(points, values);
        for (var round = _alpha is [] ? _firstRounds : tunes ? 1 : 0; round > 0; round--)
        {
            var targets = Targets(tunes: true);
            for (var step = 0; step < StepsARound; step++)
            {
                _fit.Step(Factor.LikelihoodGradient(targets, VarianceOf));
                Factor.Refactor();
            }
        }

        Condition();
    }

    public double Mean(ReadOnlySpan<double> x)
    {
        Kernel.Row(x, Kernel.Points.Count, _row);
        return Spans.Dot(_alpha, _row);
    }

    /// <summary>The mean and the variance, without noise. Their gradients are written unless the first span is empty.</summary>
    public virtual (double Mean, double Variance) Predict(
        ReadOnlySpan<double> x, Span<double> meanSlope, Span<double> varianceSlope)
    {
        var mean = Mean(x);
        var row = _row.AsSpan(0, Kernel.Points.Count);
        Factor.Solve(row);
        var variance = _variance * Math.Max(0, Kernel.Variance(x) - Spans.Dot(row, row));
        if (!meanSlope.IsEmpty)
        {
            Factor.SolveTransposed(row);
            Kernel.Gradient(x, _alpha, ownShare: 0, meanSlope);
            Kernel.Gradient(x, row, ownShare: 0.5, varianceSlope);
            Spans.Scale(varianceSlope, -2 * _variance);
        }

        return (mean, variance);
    }

    /// <summary>The process at a point, given the fitted values and no pending point.</summary>
    public Posterior At(double[] x)
    {
        var mean = Mean(x);
        var whitened = _row[.._alpha.Length];
        Factor.Solve(whitened);
        return new(x, mean, whitened);
    }

    /// <summary>Without noise (Rasmussen and Williams, 2006, equation 2.24).</summary>
    public double Covariance(Posterior one, Posterior other) =>
        _variance * (Kernel.Between(one.X, other.X) - Spans.Dot(one.Whitened, other.Whitened));

    /// <summary>Solves for the weights, with the factor as it is.</summary>
    protected void Condition()
    {
        _alpha = [.. Targets(tunes: false)];
        Factor.Solve(_alpha);
        _variance = VarianceOf(_alpha);
        Factor.SolveTransposed(_alpha);
    }

    /// <summary>Takes the values at the kernel's new points, and refactors.</summary>
    protected abstract void Take(double[][] points, double[] values);

    /// <summary>The numbers that the process is fitted to, which stand for the values.</summary>
    protected abstract double[] Targets(bool tunes);

    /// <summary>The factor on the whole kernel, given L⁻¹ times the targets.</summary>
    protected abstract double VarianceOf(double[] whitened);
}

/// <summary>A point, a process's mean there, and L⁻¹ times its covariances with the fitted points.</summary>
internal sealed record Posterior(double[] X, double Mean, double[] Whitened);
