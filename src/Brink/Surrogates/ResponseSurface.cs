using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>The replicates of one function at one point.</summary>
/// <param name="Terms">The polynomial's terms there.</param>
/// <param name="SquaredDistance">From the origin, where 1 is typical of a design.</param>
/// <param name="Draws">At least one, with a finite mean.</param>
internal readonly record struct Observation(double[] Terms, double SquaredDistance, Moments Draws);

/// <summary>
/// A local quadratic of a noisy function, by Bayesian least squares. A mean of k replicates at a distance d has the variance
/// σ² / k + τ² (d⁶ + 0.05 d²), of noise and of misfit. Replicates give σ. The misfit and the priors of the coefficients are the
/// likeliest ones (MacKay, 1992, "Bayesian interpolation"), so a term that the noise hides stays near 0.
/// </summary>
internal sealed class ResponseSurface
{
    // Tuned on the suite noisy.
    private const int Iterations = 4;
    private const double NearMisfit = 0.05;
    private const double FirstMisfit = 0.1; // Of the values' spread, like the next four
    private const double LeastMisfit = 1e-6;
    private const double LeastNoise = 1e-9;
    private const double LeastPrior = 1e-6;
    private const double ConstantPrior = 100;
    private const double OwnPriorShare = 0.5; // The rest of a coefficient's prior is that of its kind
    private const double PriorCounts = 1; // The last estimate of a variance counts as so many observations
    private const double IndependentMisfitsATerm = 2;
    private const double SignificantDeviations = 4;

    // The diagonal is raised by this share, and then by this factor more, until the matrix can be factored.
    private const double FirstLift = 1e-13;
    private const double LiftGrowth = 100;

    private readonly PolynomialBasis _basis;
    private readonly CholeskyFactor _factor;
    private readonly double[] _terms;
    private readonly double _unit;

    /// <summary>Fits at least one observation.</summary>
    public ResponseSurface(PolynomialBasis basis, Observation[] observations, Effort effort)
    {
        _basis = basis;
        _factor = new(basis.Count);
        _terms = new double[basis.Count];
        Coefficients = new double[basis.Count];
        var level = observations.MinBy(each => each.SquaredDistance).Draws.Mean;
        var values = Array.ConvertAll(observations, each => each.Draws.Mean - level);
        var nearness = Array.ConvertAll(observations, each => 1 / (1 + MisfitAt(each)));
        double Pooled(Func<Moments, double> sum) => observations.Select((each, k) => nearness[k] * sum(each.Draws)).Sum();
        var freedom = Pooled(draws => draws.Count - 1);
        Noise = freedom > 0 ? Math.Sqrt(Pooled(draws => draws.Squares) / freedom) : 0;
        var skewness = Pooled(draws => draws.Cubes) / freedom / (Noise * Noise * Noise);
        Skewness = double.IsFinite(skewness) ? skewness : 0;
        _unit = double.Hypot(Noise, Math.Sqrt(values.Select((y, k) => nearness[k] * y * y).Sum() / nearness.Sum()));
        if (_unit > 0)
        {
            Spans.Scale(values, 1 / _unit);
            Fit(observations, values, effort);
            Spans.Scale(Coefficients, _unit);
        }

        Coefficients[0] += level;
        Variation = Spans.Norm(Coefficients.AsSpan(1));
    }

    public double[] Coefficients { get; }

    /// <summary>The deviation of one draw near the origin; 0 if replicates are equal.</summary>
    public double Noise { get; }

    public double Skewness { get; }

    /// <summary>How far the function's mean strays from the quadratic, at a distance of 1.</summary>
    public double Misfit { get; private set; }

    /// <summary>About how much it changes over a distance of 1.</summary>
    public double Variation { get; }

    /// <summary>Whether chance cannot explain that change.</summary>
    public bool IsSignificant { get; private set; }

    /// <summary>The mean and some standard errors of it. The gradient of that is written unless its span is empty.</summary>
    public double Bound(ReadOnlySpan<double> u, double errors, Span<double> gradient = default)
    {
        _basis.Fill(u, _terms);
        var mean = Spans.Dot(Coefficients, _terms);
        var error = errors == 0 ? 0 : Whiten();
        if (!gradient.IsEmpty)
        {
            _factor.SolveTransposed(_terms);
            Spans.Scale(_terms, error > 0 ? errors * _unit * _unit / error : 0);
            Spans.AddScaled(_terms, 1, Coefficients);
            _basis.Gradient(_terms, u, gradient);
        }

        return mean + (errors * error);
    }

    /// <summary>The standard error of the mean.</summary>
    public double Error(ReadOnlySpan<double> u)
    {
        _basis.Fill(u, _terms);
        return Whiten();
    }

    private static double MisfitAt(Observation observation) =>
        observation.SquaredDistance * (NearMisfit + (observation.SquaredDistance * observation.SquaredDistance));

    private double Whiten()
    {
        _factor.Solve(_terms);
        return _unit * Spans.Norm(_terms);
    }

    private void Fit(Observation[] observations, double[] values, Effort effort)
    {
        var noise = Math.Max(Noise / _unit, LeastNoise);
        var misfit = FirstMisfit;
        var priors = new double[_basis.Count];
        priors[0] = ConstantPrior * ConstantPrior;
        priors.AsSpan(1, _basis.Dimensions).Fill(1.0 / _basis.Dimensions);
        priors.AsSpan(1 + _basis.Dimensions).Fill(1.0 / priors.Length);

        double[] SolveFor(double misfitVariance)
        {
            effort.Spend((long)(observations.Length + priors.Length) * priors.Length * priors.Length);
            var weights = Array.ConvertAll(observations, each =>
                1 / ((noise * noise / each.Draws.Count) + (misfitVariance * MisfitAt(each))));
            Solve(observations, values, weights, priors);
            return weights;
        }

        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var weights = SolveFor(misfit * misfit);
            IsSignificant = Explains(observations, weights);
            misfit = NextMisfit(observations, values, weights, misfit);
            UpdatePriors(priors);
        }

        // Neighbours share their misfit, so more points do not average it away as they do the noise.
        SolveFor(misfit * misfit * Math.Max(1, observations.Length / (IndependentMisfitsATerm * priors.Length)));
        Misfit = misfit * _unit;
    }

    private void Solve(Observation[] observations, double[] values, double[] weights, double[] priors)
    {
        var precision = new SymmetricMatrix(priors.Length);
        Array.Clear(Coefficients);
        for (var k = 0; k < observations.Length; k++)
        {
            precision.AddOuter(weights[k], observations[k].Terms);
            Spans.AddScaled(Coefficients, weights[k] * values[k], observations[k].Terms);
        }

        var lift = 0.0;
        do
        {
            for (var k = 0; k < priors.Length; k++)
            {
                precision[k, k] += lift > 0 ? lift * precision[k, k] : 1 / priors[k];
            }

            lift = Math.Max(FirstLift, lift * LiftGrowth);
        }
        while (!_factor.TryFactor(precision) && lift < 1);

        _factor.Solve(Coefficients);
        _factor.SolveTransposed(Coefficients);
    }

    // The fixed point of the restricted likelihood, Σ m w² e² = Σ m w (1 − h), for misfit shapes m, residuals e and leverages h.
    private double NextMisfit(Observation[] observations, double[] values, double[] weights, double misfit)
    {
        var seen = 0.0;
        var expected = 0.0;
        for (var k = 0; k < observations.Length; k++)
        {
            var terms = observations[k].Terms;
            var residual = values[k] - Spans.Dot(Coefficients, terms);
            terms.CopyTo(_terms, 0);
            _factor.Solve(_terms);
            var share = misfit * misfit * MisfitAt(observations[k]) * weights[k];
            seen += share * weights[k] * residual * residual;
            expected += share * Math.Max(0, 1 - (weights[k] * Spans.Dot(_terms, _terms)));
        }

        var ratio = expected > 0 ? seen / expected : 1;
        return Math.Max(LeastMisfit, misfit * Math.Sqrt(ratio));
    }

    private void UpdatePriors(double[] priors)
    {
        var n = _basis.Dimensions;
        foreach (var (first, end) in (ReadOnlySpan<(int, int)>)[(1, 1 + n), (1 + n, 1 + (2 * n)), (1 + (2 * n), priors.Length)])
        {
            var variances = new double[end - first];
            var squares = 0.0;
            var determined = 0.0;
            var mean = 0.0;
            for (var k = first; k < end; k++)
            {
                Array.Clear(_terms);
                _terms[k] = 1;
                _factor.Solve(_terms);
                variances[k - first] = Spans.Dot(_terms, _terms);
                squares += Coefficients[k] * Coefficients[k];
                determined += Math.Max(0, 1 - (variances[k - first] / priors[k]));
                mean += priors[k] / variances.Length;
            }

            var common = (squares + (PriorCounts * mean)) / (determined + PriorCounts);
            for (var k = first; k < end; k++)
            {
                var own = (Coefficients[k] * Coefficients[k]) + variances[k - first];
                priors[k] = (LeastPrior * LeastPrior) + (OwnPriorShare * own) + ((1 - OwnPriorShare) * common);
            }
        }
    }

    // Without a trend, the weighted squares of the fitted values are at most a χ² with a degree of freedom for each slope.
    private bool Explains(Observation[] observations, double[] weights)
    {
        var fitted = Array.ConvertAll(observations, each => Spans.Dot(Coefficients, each.Terms));
        var mean = Spans.Dot(fitted, weights) / weights.Sum();
        var squares = fitted.Select((y, k) => weights[k] * (y - mean) * (y - mean)).Sum();
        return squares > _basis.Dimensions + (SignificantDeviations * Math.Sqrt(2 * _basis.Dimensions));
    }
}
