using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>One factor of a point's promise, as a score in deviations: higher is better.</summary>
internal abstract class AcquisitionFactor(int n)
{
    public double Score { get; protected set; }

    public double[] Gradient { get; } = new double[n];

    /// <summary>Sets the score and its gradient.</summary>
    public abstract void Evaluate(LocalPoint point);

    /// <summary>Adds the weight times the score's negated Hessian, roughly, at the point evaluated last.</summary>
    public abstract void AddCurvature(SymmetricMatrix hessian, double weight);

    /// <summary>
    /// The negated logarithm of the factor, with its first two derivatives. For a chance, a cubic that is ln 2 at a score of 0
    /// and vanishes from 3 on stands in for the normal curve.
    /// </summary>
    public virtual (double Value, double Slope, double Bend) Loss(double score)
    {
        const double c = 0.0257;
        var gap = Math.Clamp(3 - score, 0, 6);
        var slope = -3 * c * gap * gap;
        var (beyond, bend) = (Math.Min(score + 3, 0), 6 * c * gap);
        return ((c * gap * gap * gap) + (beyond * (slope + (bend * beyond / 2))), slope + (bend * beyond), bend);
    }
}

/// <summary>The chance of passing a wall that is taken to lie some deviations farther off than is likeliest.</summary>
internal sealed class PassFactor(ProbitClassifier wall, double daring) : AcquisitionFactor(wall.Basis.Dimensions)
{
    private readonly double[] _gain = new double[wall.Covariance.Stride];
    private double _deviation;
    private double _misfitCurvature;

    public override void Evaluate(LocalPoint point)
    {
        var (mean, variance) = wall.Predict(point, _gain);
        var misfit = wall.Misfit(point.Distance);
        _deviation = Math.Sqrt(variance + (misfit * misfit));
        Score = -mean / _deviation;
        Spans.Scale(_gain, -Score / _deviation / _deviation);
        Spans.AddScaled(_gain.AsSpan(0, wall.Mean.Length), -1 / _deviation, wall.Mean);
        wall.Basis.Gradient(_gain, point.U, Gradient);
        _misfitCurvature = point.Distance > 0 ? 2 * misfit * misfit / (point.Distance * point.Distance) : 0;
        Spans.AddScaled(Gradient, -Score / _deviation / _deviation * _misfitCurvature, point.U);
        Score += daring;
    }

    public override void AddCurvature(SymmetricMatrix hessian, double weight)
    {
        wall.Basis.AddHessian(hessian, weight / _deviation, wall.Mean);
        var widening = weight * Math.Abs(Score) / _deviation / _deviation;
        for (var i = 0; i < hessian.Size; i++)
        {
            Spans.AddScaled(hessian.Row(i), widening, wall.Covariance.Row(i + 1)[1..]);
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
    /// <summary>The power. A higher one risks more failures for a longer step.</summary>
    public const double Greed = 2.5;

    public override (double Value, double Slope, double Bend) Loss(double score)
    {
        // (s + √(s² + 4)) / 2 is a smooth positive part.
        var root = Math.Sqrt((score * score) + 4);
        var bend = Greed * Math.Max(score, 1) / (root * root * root);
        return score >= 0 ? (-Greed * Math.Log((score + root) / 2), -Greed / root, bend) : (-Greed * score / 2, -Greed / 2, bend);
    }
}
