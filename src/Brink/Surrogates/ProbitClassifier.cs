using Brink.Numerics;
using MathNet.Numerics;

namespace Brink.Surrogates;

/// <summary>
/// One smooth piece of a boundary: a normal distribution over the polynomials that are negative at the passes and positive at the
/// piece's failures. It is kept by expectation propagation (Minka, 2001, "Expectation propagation for approximate Bayesian
/// inference"). The numbers were tuned on the suites passfail and failing.
/// </summary>
internal sealed class ProbitClassifier(PolynomialBasis basis, Effort? effort = null)
{
    // The prior's deviations: of the constant, in distances to the nearest failure, and of a square's coefficient, in bends.
    private const double OffsetPrior = 2;
    private const double SquarePrior = 2;

    // What the polynomial leaves out at a distance r, for a bend b: these times r, b r² and b² r³.
    private const double LinearMisfit = 1e-5;
    private const double QuadraticMisfit = 0.1;
    private const double CubicMisfit = 0.5;

    // The bend follows the evidence rule (MacKay, 1992), with this added to both sums, to this power, between these limits.
    private const double EvidencePrior = 0.5;
    private const double EvidencePower = 0.25;
    private const double LeastBend = 0.01;
    private const double MostBend = 100;

    // A verdict that the others predict by this many deviations teaches nothing.
    private const double Far = 2.5;

    // These keep the covariance positive definite against rounding.
    private const double LeastVariance = 1e-300;
    private const double LeastCavityShare = 1e-9;
    private const double MostCut = 0.999;

    // φ(t) / Φ(t), the inverse Mills ratio, as a table from −6 to 4.
    private const int TableStart = -6;
    private const int TableDensity = 32;
    private static readonly double[] MillsRatios = [.. Enumerable.Range(0, (10 * TableDensity) + 2)
        .Select(k => ((double)k / TableDensity) + TableStart)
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
    public double Misfit(double distance) =>
        distance * (LinearMisfit + (_bend * distance * (QuadraticMisfit + (CubicMisfit * _bend * distance))));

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

        var offset = OffsetPrior * Math.Max(radius, double.IsFinite(nearest) ? nearest : 0);
        Array.Clear(Mean);
        Covariance.Clear();
        for (var k = 0; k < Mean.Length; k++)
        {
            var deviation = k == 0 ? offset : k <= basis.Dimensions ? 1 : _bend * SquarePrior;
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
        effort?.Spend(basis.Count * basis.Count);
        Covariance.Multiply(point.Terms, gain);
        return (Spans.Dot(Mean, point.Terms), Math.Max(LeastVariance, Spans.Dot(gain[..Mean.Length], point.Terms)));
    }

    /// <summary>By how many deviations the point is expected to lie beyond the boundary.</summary>
    public double Score(LocalPoint point)
    {
        var (mean, variance) = Predict(point, _gain);
        var misfit = Misfit(point.Distance);
        return mean / Math.Sqrt(variance + (misfit * misfit));
    }

    public Site Add(TrainingPoint point, bool fails)
    {
        var site = new Site(point, fails ? 1 : -1);
        Sites.Add(site);
        Refine(site);
        return site;
    }

    public void Remove(Site site)
    {
        var (mean, variance) = Predict(site.Point.Local, _gain);
        if (site.Precision * variance < 1 - LeastCavityShare)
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

    // The prior follows how curved the boundary has proved.
    private void LearnBend()
    {
        var size = EvidencePrior;
        var learnt = EvidencePrior;
        var prior = _bend * SquarePrior * _bend * SquarePrior;
        for (var k = basis.Dimensions + 1; k < Mean.Length; k++)
        {
            size += Mean[k] * Mean[k] / prior;
            learnt += 1 - (Covariance[k, k] / prior);
        }

        _bend = Math.Pow(size / learnt, EvidencePower) is > 0 and var factor
            ? Math.Clamp(_bend * factor, LeastBend, MostBend)
            : 1;
    }

    // Takes the site's old effect out, and puts in the one that matches the moments of the rest cut off by its verdict.
    private void Refine(Site site)
    {
        var (mean, variance) = Predict(site.Point.Local, _gain);
        var kept = 1 - (site.Precision * variance);
        if (kept < LeastCavityShare)
        {
            return;
        }

        var cavityMean = (mean - (site.Shift * variance)) / kept;
        var cavityVariance = variance / kept;
        var misfit = Misfit(site.Point.Local.Distance);
        var total = cavityVariance + (misfit * misfit);
        var deviation = site.Deviation = Math.Sqrt(total);
        var score = site.Score = site.Sign * cavityMean / deviation;
        var precision = 0.0;
        var shift = 0.0;
        if (score < Far)
        {
            var ratio = InverseMillsRatio(score);
            var cut = Math.Min(ratio * (ratio + score), MostCut);
            precision = cut / (total - (cut * cavityVariance));
            shift = (precision * cavityMean) + (site.Sign * ratio / deviation * (1 + (precision * cavityVariance)));
        }

        if (precision > 0 || site.Precision > 0)
        {
            Absorb(mean, variance, precision - site.Precision, shift - site.Shift);
            site.Precision = precision;
            site.Shift = shift;
        }
    }

    /// <summary>φ(t) / Φ(t), for t up to 4.</summary>
    public static double InverseMillsRatio(double t)
    {
        if (t < TableStart)
        {
            // Laplace's continued fraction.
            return -t - (1 / (t + (2 / t)));
        }

        var place = (t - TableStart) * TableDensity;
        var k = (int)place;
        return MillsRatios[k] + ((place - k) * (MillsRatios[k + 1] - MillsRatios[k]));
    }

    private void Absorb(double mean, double variance, double precision, double shift)
    {
        var share = 1 / (1 + (precision * variance));
        Assertions.Require(!(share < 0), "The covariance stays positive definite.");
        Spans.AddScaled(Mean, share * (shift - (precision * mean)), _gain);
        Covariance.AddOuter(-share * precision, _gain);
    }

    /// <summary>One verdict, and the normal factor that stands in for it.</summary>
    internal sealed class Site(TrainingPoint point, int sign)
    {
        public TrainingPoint Point => point;

        /// <summary>1 for a failure and −1 for a pass.</summary>
        public int Sign => sign;

        public double Precision { get; set; }

        public double Deviation { get; set; } = double.PositiveInfinity;

        public double Shift { get; set; }

        /// <summary>By how many deviations the other sites agreed with this one when last asked.</summary>
        public double Score { get; set; }
    }
}
