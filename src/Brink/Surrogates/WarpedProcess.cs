using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>A process for a <see cref="Surrogates.Warping"/> of a quantity, which it learns too.</summary>
internal sealed class WarpedProcess(bool[] isLabel, int capacity, Effort effort)
    : GaussianProcess(isLabel, capacity, ProcessParameters.Warps.Priors, effort)
{
    private double[] _values = [];

    public Warping Warping { get; private set; }

    /// <summary>
    /// Takes a pending point as if it had given its mean, which leaves every mean as it is and narrows the deviations
    /// (Ginsbourger, Le Riche and Carraro, 2010, "Kriging is well-suited to parallelize optimization").
    /// </summary>
    public void Believe(double[] x) => Factor.Append(x);

    protected override void Take(double[][] points, double[] values)
    {
        _values = values;
        Factor.Refactor();
    }

    protected override double[] Targets(bool tunes)
    {
        var images = new double[_values.Length];
        var shape = tunes ? new WarpingFit(Factor, _values).Improve(Warping) : Warping;
        Warping = shape.Standardise(_values, images);
        return images;
    }

    protected override double VarianceOf(double[] whitened) => Spans.Dot(whitened, whitened) / whitened.Length;
}
