using Brink.Numerics;

namespace Brink.Surrogates;

/// <summary>A chance whose score is costly to compute, and is therefore optimised on its tangent.</summary>
internal class TangentFactor(int n) : AcquisitionFactor(n)
{
    private double _intercept;

    /// <summary>The true score at the point computed last.</summary>
    public double LatestScore { get; set; }

    public double[] LatestGradient { get; } = new double[n];

    /// <summary>Becomes the tangent at the point computed last.</summary>
    public void Linearise(ReadOnlySpan<double> u)
    {
        LatestGradient.CopyTo(Gradient);
        _intercept = LatestScore - Spans.Dot(Gradient, u);
    }

    public override void Evaluate(LocalPoint point) => Score = _intercept + Spans.Dot(Gradient, point.U);

    public override void AddCurvature(SymmetricMatrix hessian, double weight)
    {
    }
}

/// <summary>The expected improvement in deviations, φ(s) + s Φ(s).</summary>
internal sealed class ImprovementFactor(int n) : TangentFactor(n)
{
    // It is Φ(s) times the mean excess, which (s + √(s² + 8/π)) / 2 matches at 0 and far above.
    public override (double Value, double Slope, double Bend) Loss(double score)
    {
        var (value, slope, bend) = base.Loss(score);
        var root = Math.Sqrt((score * score) + (8 / Math.PI));
        var excess = score > 0 ? (score + root) / 2 : 4 / Math.PI / (root - score);
        return (value - Math.Log(excess), slope - (1 / root), bend + (score / (root * root * root)));
    }
}

/// <summary>The deviation by which an <see cref="ImprovementFactor"/> is multiplied. Its score is the logarithm.</summary>
internal sealed class DeviationFactor(int n) : TangentFactor(n)
{
    public override (double Value, double Slope, double Bend) Loss(double score) => (-score, -1, 0);
}
