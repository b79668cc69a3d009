using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>One factor of the acquisition function, as a score in deviations: higher is better.</summary>
internal abstract class AcquisitionFactor(int n)
{
    // −ln Φ(s) ≈ c (3 − s)³ for s from −3 to 3, with c = ln 2 / 27. Below that it goes on as a parabola.
    private const double Certain = 3;
    private const double Cubic = 0.0257;

    public double Score { get; protected set; }

    public double[] Gradient { get; } = new double[n];

    /// <summary>Sets the score and its gradient.</summary>
    public abstract void Evaluate(LocalPoint point);

    /// <summary>Adds the weight times the score's negated Hessian, roughly, at the point evaluated last.</summary>
    public abstract void AddCurvature(SymmetricMatrix hessian, double weight);

    /// <summary>The negated logarithm of the factor, with its first two derivatives. By default it is a chance.</summary>
    public virtual (double Value, double Slope, double Bend) Loss(double score)
    {
        var gap = Math.Clamp(Certain - score, 0, 2 * Certain);
        var beyond = Math.Min(score + Certain, 0);
        var slope = -3 * Cubic * gap * gap;
        var bend = 6 * Cubic * gap;
        return ((Cubic * gap * gap * gap) + (beyond * (slope + (bend * beyond / 2))), slope + (bend * beyond), bend);
    }
}

/// <summary>The chance of passing a boundary that is taken to lie some deviations farther off than is likeliest.</summary>
internal sealed class PassFactor(ProbitClassifier classifier, double optimism) : AcquisitionFactor(classifier.Basis.Dimensions)
{
    private readonly double[] _gain = new double[classifier.Covariance.Stride];
    private double _deviation;
    private double _misfitCurvature;

    public override void Evaluate(LocalPoint point)
    {
        var (mean, variance) = classifier.Predict(point, _gain);
        var misfit = classifier.Misfit(point.Distance);
        _deviation = Math.Sqrt(variance + (misfit * misfit));
        Score = -mean / _deviation;
        Spans.Scale(_gain, -Score / _deviation / _deviation);
        Spans.AddScaled(_gain.AsSpan(0, classifier.Mean.Length), -1 / _deviation, classifier.Mean);
        classifier.Basis.Gradient(_gain, point.U, Gradient);
        _misfitCurvature = point.Distance > 0 ? 2 * misfit * misfit / (point.Distance * point.Distance) : 0;
        Spans.AddScaled(Gradient, -Score / _deviation / _deviation * _misfitCurvature, point.U);
        Score += optimism;
    }

    public override void AddCurvature(SymmetricMatrix hessian, double weight)
    {
        classifier.Basis.AddHessian(hessian, weight / _deviation, classifier.Mean);
        var widening = weight * Math.Abs(Score) / _deviation / _deviation;
        for (var i = 0; i < hessian.Size; i++)
        {
            Spans.AddScaled(hessian.Row(i), widening, classifier.Covariance.Row(i + 1)[1..]);
        }

        hessian.AddToDiagonal(widening * _misfitCurvature);
    }
}

/// <summary>The chance that a fitted quantity, times a sign, is at most a limit.</summary>
internal class LimitFactor(PolynomialBasis basis, double[] coefficients, double sign, double limit, double deviation)
    : AcquisitionFactor(basis.Dimensions)
{
    public override void Evaluate(LocalPoint point)
    {
        Score = (limit - (sign * Spans.Dot(coefficients, point.Terms))) / deviation;
        basis.Gradient(coefficients, point.U, Gradient);
        Spans.Scale(Gradient, -sign / deviation);
    }

    public override void AddCurvature(SymmetricMatrix hessian, double weight) =>
        basis.AddHessian(hessian, weight * sign / deviation, coefficients);
}

/// <summary>How far a fitted cost falls below a bar, to a power.</summary>
internal sealed class GainFactor(PolynomialBasis basis, double[] coefficients, double bar, double softness)
    : LimitFactor(basis, coefficients, 1, bar, softness)
{
    /// <summary>A higher one risks more failures for a longer step. Tuned on the suites passfail and failing.</summary>
    public const double Exponent = 2.5;

    public override (double Value, double Slope, double Bend) Loss(double score)
    {
        // (s + √(s² + 4)) / 2 is a smooth positive part.
        var root = Math.Sqrt((score * score) + 4);
        var bend = Exponent * Math.Max(score, 1) / (root * root * root);
        return score >= 0
            ? (-Exponent * Math.Log((score + root) / 2), -Exponent / root, bend)
            : (-Exponent * score / 2, -Exponent / 2, bend);
    }
}
