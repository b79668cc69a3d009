using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>A process for a hidden quantity of which only the signs are given. Its noise lets a verdict have a rate.</summary>
internal sealed class ProbitProcess : GaussianProcess
{
    private readonly VerdictSites _sites;

    public ProbitProcess(bool[] isLabel, int capacity, Effort effort)
        : base(isLabel, capacity, new(ProcessParameters.Verdicts.Priors), effort) => _sites = new(Factor);

    public double NoiseDeviation => Math.Sqrt(Kernel.Noise);

    /// <summary>With the noise, which is part of what decides a sign.</summary>
    public override (double Mean, double Variance) Predict(
        ReadOnlySpan<double> x, Span<double> meanSlope, Span<double> varianceSlope)
    {
        var (mean, variance) = base.Predict(x, meanSlope, varianceSlope);
        return (mean, variance + Kernel.Noise);
    }

    protected override void Take(double[][] points, double[] values) => _sites.Take(points, values);

    protected override double[] Targets(bool tunes)
    {
        for (var sweep = 0; sweep < ProcessParameters.Verdicts.Sweeps; sweep++)
        {
            _sites.Sweep();
        }

        return _sites.Means;
    }

    protected override double VarianceOf(double[] whitened) => 1;
}
