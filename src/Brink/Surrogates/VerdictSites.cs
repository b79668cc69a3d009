using static Brink.Surrogates.ProcessParameters.Verdicts;

namespace Brink.Surrogates;

/// <summary>
/// Expectation propagation (Minka, 2001; Rasmussen and Williams, 2006, section 3.6). A verdict tells only the sign of a hidden
/// value, and is replaced by a site: the noisy measurement of that value that has the same effect on its mean and variance.
/// </summary>
internal sealed class VerdictSites(KernelFactor factor)
{
    // A point's site is kept, so a few sweeps after each new point are enough.
    private Dictionary<double[], (double Precision, double Shift)> _sites = [];
    private double[][] _points = [];
    private double[] _signs = [];

    /// <summary>The sites' means. Their variances are the factor's.</summary>
    public double[] Means { get; private set; } = [];

    /// <summary>Takes points, which are known by reference, and a sign for each.</summary>
    public void Take(double[][] points, double[] signs)
    {
        _sites = points.Index().ToDictionary(each => each.Item,
            each => _sites.GetValueOrDefault(each.Item, (FirstPrecision, FirstPrecision * signs[each.Index])));
        _points = points;
        _signs = signs;
        Means = new double[points.Length];
        Publish();
    }

    /// <summary>Updates all sites at once, each against what the others say of its point.</summary>
    public void Sweep()
    {
        var inverse = factor.Inverse();
        var alpha = new double[Means.Length];
        inverse.Multiply(Means, alpha);
        foreach (var (k, point) in _points.Index())
        {
            var mean = Means[k] - (alpha[k] / inverse[k, k]);
            var variance = (1 / inverse[k, k]) - factor.SiteVariances[k];
            if (!(variance > 0))
            {
                continue;
            }

            // The moments of a normal distribution that is cut off at zero.
            var score = Math.Min(_signs[k] * mean / Math.Sqrt(variance), SureScore);
            var ratio = ProbitClassifier.InverseMillsRatio(score);
            var narrowing = Math.Min(ratio * (score + ratio), MostNarrowing);
            var precision = narrowing / (variance * (1 - narrowing));
            var shift = precision * (mean + (_signs[k] * Math.Sqrt(variance) / (score + ratio)));
            var old = _sites[point];
            _sites[point] = (double.Lerp(old.Precision, precision, Damping), double.Lerp(old.Shift, shift, Damping));
        }

        Publish();
    }

    private void Publish()
    {
        foreach (var (k, point) in _points.Index())
        {
            var (precision, shift) = _sites[point];
            Means[k] = shift / precision;
            factor.SiteVariances[k] = 1 / precision;
        }

        factor.Refactor();
    }
}
