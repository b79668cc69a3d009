using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.BundleParameters.Detecting;

namespace Brink.Solvers.Local;

/// <summary>Gathers signs that one descent is caught on a kink, along which its steps would only zigzag and shrink.</summary>
internal sealed class KinkDetector(Row[] rows)
{
    private Evaluation? _measuredAt;
    private int _signs;

    public bool HasSeenEnough => _signs >= SignsNeeded;

    /// <summary>Takes each measuring of gradients, with their change since the last one.</summary>
    public void TakeGradients(QuadraticModel model, Secant? secant)
    {
        if (_measuredAt is { } before && secant is not null && Spans.Norm(secant.Step) is > ShortestSecant and < LongestSecant)
        {
            _signs += Array.Exists(model.Measured, j => Jumps(model, j, secant, before)) ? 1 : 0;
        }

        _measuredAt = model.Centre;
    }

    /// <summary>On a smooth function, a short step on measured gradients seldom fails after two longer ones have.</summary>
    public void TakeRejection(TrialStep step, int rejections) =>
        _signs += rejections == TellingRejection
            && step is { IsRestoring: false, Length: > ShortestRejected and < LongestRejected } ? 1 : 0;

    // Over a short step a smooth function obeys the trapezoid rule, Δf = (∇f₀ + ∇f₁)ᵀs / 2. Across a kink it need not.
    private bool Jumps(QuadraticModel model, int j, Secant secant, Evaluation before)
    {
        var length = Spans.Norm(secant.Step);
        var slope = Spans.Norm(model.Gradients[j]);
        var jump = Spans.Norm(secant.Changes[j]);
        var curvature = Spans.Dot(secant.Changes[j], secant.Step);
        var miss = model.Centre.Values[j] - before.Values[j] - Spans.Dot(model.Gradients[j], secant.Step) + (curvature / 2);
        var isNear = j == 0 || rows[j - 1].Excess(model.Centre.Values[j]) > -length * slope;
        return isNear && jump > LeastJump * slope && curvature > LeastCosine * jump * length
            && Math.Abs(miss) > (LeastMiss * curvature) + (MissInRoundings * model.RoundingErrors[j]);
    }
}
