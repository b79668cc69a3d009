using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>Gathers signs that one descent is caught on a kink, along which its steps would only zigzag and shrink.</summary>
internal sealed class KinkDetector(Row[] rows)
{
    private Evaluation? _measuredAt;
    private int _signs;

    public bool HasSeenEnough => _signs >= 2;

    /// <summary>Takes each measuring of slopes, with their change since the last one.</summary>
    public void Measured(QuadraticModel model, Secant? secant)
    {
        if (_measuredAt is { } before && secant is not null && Spans.Norm(secant.Step) is > 1e-5 and < 0.1)
        {
            _signs += Array.Exists(model.Functions, j => Jumps(model, j, secant, before)) ? 1 : 0;
        }

        _measuredAt = model.Centre;
    }

    /// <summary>On a smooth function, a short step on measured slopes seldom fails after two longer ones have.</summary>
    public void Rejected(TrialStep plan, int rejections) =>
        _signs += rejections == 3 && plan is { IsRestoring: false, Length: > 1e-6 and < 0.003 } ? 1 : 0;

    // Over a short step a smooth function changes by the mean of the slopes at both ends. Across a kink it need not.
    private bool Jumps(QuadraticModel model, int j, Secant secant, Evaluation before)
    {
        var (length, slope, jump) = (Spans.Norm(secant.Step), Spans.Norm(model.Gradients[j]), Spans.Norm(secant.Changes[j]));
        var bend = Spans.Dot(secant.Changes[j], secant.Step);
        var miss = model.Centre.Values[j] - before.Values[j] - Spans.Dot(model.Gradients[j], secant.Step) + (bend / 2);
        var isNear = j == 0 || rows[j - 1].Excess(model.Centre.Values[j]) > -length * slope;
        return isNear && jump > 0.1 * slope && bend > 0.05 * jump * length
            && Math.Abs(miss) > (0.2 * bend) + (100 * model.Rounding[j]);
    }
}
