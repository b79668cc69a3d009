using Brink.Numerics;
using MathNet.Numerics;

namespace Brink.Surrogates;

/// <summary>
/// A belief about one smooth piece of a boundary: a normal distribution over the polynomials that are negative at the passes
/// and positive at this wall's failures, kept by expectation propagation (Minka).
/// </summary>
internal sealed class ProbitClassifier(PolynomialBasis basis)
{
    // The prior's deviation of a square's coefficient, for slopes of 1 and a bend of 1.
    private const double Squares = 2;

    // A verdict that the others predict by this many deviations teaches nothing.
    private const double Far = 2.5;

    // The normal density over the distribution function, from −6 to 4 in steps of 1/32.
    private static readonly double[] Hazards = [.. Enumerable.Range(0, 322).Select(k => (k / 32.0) - 6)
        .Select(t => Math.Exp(-t * t / 2) * Math.Sqrt(2 / Math.PI) / SpecialFunctions.Erfc(-t / Math.Sqrt(2)))];

    private readonly double[] _gain = new double[PaddedMatrix.Pad(basis.Count)];
    private double _bend = 1;

    public PolynomialBasis Basis => basis;

    public long LastUsed { get; set; }

    public double[] Mean { get; } = new double[basis.Count];

    public PaddedMatrix Covariance { get; } = new(basis.Count);

    public List<Site> Sites { get; } = [];

    public int Failures => Sites.Count(site => site.Sign > 0);

    /// <summary>The deviation of what the polynomial leaves out, at a distance from the origin.</summary>
    public double Misfit(double distance) => distance * (1e-5 + (_bend * distance * (0.1 + (0.5 * _bend * distance))));

    /// <summary>Starts again from the prior, after the origin has moved.</summary>
    public void Rebuild(double radius)
    {
        Sites.RemoveAll(site => site.Point.IsForgotten);
        var nearest = double.PositiveInfinity;
        foreach (var site in Sites)
        {
            nearest = site.Sign > 0 ? Math.Min(nearest, site.Point.Local.Distance) : nearest;
        }

        if (Covariance[0, 0] > 0)
        {
            LearnBend();
        }

        var offset = 2 * Math.Max(radius, double.IsFinite(nearest) ? nearest : 0);
        Array.Clear(Mean);
        Covariance.Clear();
        for (var k = 0; k < Mean.Length; k++)
        {
            var deviation = k == 0 ? offset : k <= basis.Dimensions ? 1 : _bend * Squares;
            Covariance[k, k] = deviation * deviation;
        }

        foreach (var site in Sites)
        {
            if (site.Precision > 0)
            {
                var (mean, variance) = Predict(site.Point.Local, _gain);
                Absorb(mean, variance, site.Precision, site.Shift);
            }
        }
    }

    /// <summary>
    /// The polynomial's mean and variance at a point. It leaves the covariance times the point's terms in the gain.
    /// </summary>
    public (double Mean, double Variance) Predict(LocalPoint point, Span<double> gain)
    {
        Covariance.Multiply(point.Terms, gain);
        return (Spans.Dot(Mean, point.Terms), Math.Max(1e-300, Spans.Dot(gain[..Mean.Length], point.Terms)));
    }

    /// <summary>By how many deviations the point is expected to lie beyond the wall.</summary>
    public double Score(LocalPoint point)
    {
        var (mean, variance) = Predict(point, _gain);
        var misfit = Misfit(point.Distance);
        return mean / Math.Sqrt(variance + (misfit * misfit));
    }

    public Site Add(Observation point, bool fails)
    {
        var site = new Site(point, fails ? 1 : -1);
        Sites.Add(site);
        Refine(site);
        return site;
    }

    public void Remove(Site site)
    {
        var (mean, variance) = Predict(site.Point.Local, _gain);
        if (site.Precision * variance < 1 - 1e-9)
        {
            Absorb(mean, variance, -site.Precision, -site.Shift);
        }

        Sites.Remove(site);
    }

    /// <summary>
    /// Refines the sites that count now, newest first, and perhaps also all that lie near enough to come to count.
    /// </summary>
    public void Sweep(bool all)
    {
        for (var i = Sites.Count - 1; i >= 0; i--)
        {
            var site = Sites[i];
            if (site.Precision > 0 || (all && site.Sign * Spans.Dot(Mean, site.Point.Local.Terms) <= Far * site.Deviation))
            {
                Refine(site);
            }
        }
    }

    // MacKay's evidence rule, damped: the prior follows how curved the wall has proved.
    private void LearnBend()
    {
        var (size, learnt, prior) = (0.5, 0.5, _bend * Squares * _bend * Squares);
        for (var k = basis.Dimensions + 1; k < Mean.Length; k++)
        {
            size += Mean[k] * Mean[k] / prior;
            learnt += 1 - (Covariance[k, k] / prior);
        }

        _bend = Math.Pow(size / learnt, 0.25) is > 0 and var factor ? Math.Clamp(_bend * factor, 0.01, 100) : 1;
    }

    // Takes the site's old effect out, and puts in the one that matches the moments of the rest cut off by its verdict.
    private void Refine(Site site)
    {
        var (mean, variance) = Predict(site.Point.Local, _gain);
        var kept = 1 - (site.Precision * variance);
        if (kept < 1e-9)
        {
            return;
        }

        var (otherMean, otherVariance) = ((mean - (site.Shift * variance)) / kept, variance / kept);
        var misfit = Misfit(site.Point.Local.Distance);
        var total = otherVariance + (misfit * misfit);
        var deviation = site.Deviation = Math.Sqrt(total);
        var score = site.Score = site.Sign * otherMean / deviation;
        var (precision, shift) = (0.0, 0.0);
        if (score < Far)
        {
            var hazard = Hazard(score);
            var cut = Math.Min(hazard * (hazard + score), 0.999);
            precision = cut / (total - (cut * otherVariance));
            shift = (precision * otherMean) + (site.Sign * hazard / deviation * (1 + (precision * otherVariance)));
        }

        if (precision > 0 || site.Precision > 0)
        {
            Absorb(mean, variance, precision - site.Precision, shift - site.Shift);
            (site.Precision, site.Shift) = (precision, shift);
        }
    }

    private static double Hazard(double t)
    {
        if (t < -6)
        {
            return -t - (1 / (t + (2 / t)));
        }

        var place = (t + 6) * 32;
        var k = (int)place;
        return Hazards[k] + ((place - k) * (Hazards[k + 1] - Hazards[k]));
    }

    private void Absorb(double mean, double variance, double precision, double shift)
    {
        var share = 1 / (1 + (precision * variance));
        Spans.AddScaled(Mean, share * (shift - (precision * mean)), _gain);
        Covariance.AddOuter(-share * precision, _gain);
    }

    /// <summary>One verdict, and the normal factor that stands in for it.</summary>
    internal sealed class Site(Observation point, int sign)
    {
        public Observation Point => point;

        /// <summary>1 for a failure and −1 for a pass.</summary>
        public int Sign => sign;

        public double Precision { get; set; }

        public double Deviation { get; set; } = double.PositiveInfinity;

        public double Shift { get; set; }

        /// <summary>By how many deviations the other sites agreed with this one when last asked.</summary>
        public double Score { get; set; }
    }
}
