using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>A process for a <see cref="Surrogates.Warping"/> of a quantity, which it learns too.</summary>
internal sealed class WarpedProcess(bool[] isLabel, int capacity, Effort effort, ProcessTuning? tuning = null)
    : GaussianProcess(isLabel, capacity, tuning ?? new(ProcessParameters.Warps.Priors), effort)
{
    private readonly bool _warps = tuning?.Warps ?? true;
    private double[] _values = [];

    public Warping Warping { get; private set; }

    /// <summary>
    /// Takes a pending point as if it had given its mean, which leaves every mean as it is and narrows the deviations
    /// (Ginsbourger, Le Riche and Carraro, 2010, "Kriging is well-suited to parallelize optimization").
    /// </summary>
    public void Believe(double[] x) => Factor.Append(x);

    /// <summary>
    /// Takes the greatest noise that lowers the log likelihood by at most so much. A few points can be fitted with almost no
    /// noise, and intervals that took that for granted would be far too narrow.
    /// </summary>
    public void AssumeMostNoise(double drop)
    {
        var least = LogLikelihood() - drop;
        for (var step = 0; step < ProcessParameters.Warps.MostNoiseDoublings && LogLikelihood() > least; step++)
        {
            Kernel.Parameters[^1] *= 2;
            Factor.Refactor();
        }

        Condition();
    }

    protected override void Take(double[][] points, double[] values)
    {
        _values = values;
        Factor.Refactor();
    }

    protected override double[] Targets(bool tunes)
    {
        var images = new double[_values.Length];
        var shape = !tunes ? Warping
            : _warps ? new WarpingFit(Factor, _values).Improve(Warping)
            : new(_values.Average(), ProcessParameters.Warps.StraightWidth * (_values.Max() - _values.Min()));
        Warping = shape.Standardise(_values, images);
        return images;
    }

    protected override double VarianceOf(double[] whitened) => Spans.Dot(whitened, whitened) / whitened.Length;

    // Without its constant, and with the factor on the whole kernel at its best.
    private double LogLikelihood()
    {
        var whitened = Targets(tunes: false);
        Factor.Solve(whitened);
        return -(whitened.Length * Math.Log(VarianceOf(whitened)) / 2) - Factor.LogDeterminant;
    }
}
