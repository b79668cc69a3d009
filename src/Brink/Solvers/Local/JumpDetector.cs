using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Jumping;

namespace Brink.Solvers.Local;

/// <summary>Tells a jump in the cost from curvature, for one descent: a much shorter step loses just as much.</summary>
internal sealed class JumpDetector(JumpLocator locator)
{
    private (double Length, double Loss) _last;
    private bool _hasMissed;

    /// <summary>Takes each rejected trial, before the model learns from it.</summary>
    public bool Suspects(QuadraticModel model, Evaluation trial)
    {
        var length = model.Centre.DistanceTo(trial.X);
        var loss = trial.Cost - model.Centre.Cost;
        var isShorter = length < ShorterStep * _last.Length;
        var losesAsMuch = loss > LeastLossRatio * _last.Loss && loss < MostLossRatio * _last.Loss;
        var explained =
            Math.Max(LossInSlopes * length * Spans.Norm(model.Gradients[0]), LossInRoundings * model.RoundingErrors[0]);
        var isSuspect = !_hasMissed && model.IsFresh && isShorter && losesAsMuch && loss > explained;
        if (isShorter || !(Math.Abs(loss - _last.Loss) < SameLoss * loss))
        {
            _last = (length, loss);
        }

        return isSuspect;
    }

    /// <summary>Keeps the region on the near side of the jump, if it can be found.</summary>
    public async Work<bool> TryBound(Evaluation centre, Evaluation beyond, TrustRegion region)
    {
        if (await locator.Locate(centre, beyond) is not var (i, edge))
        {
            _hasMissed = true;
            return false;
        }

        (beyond.X[i] > centre.X[i] ? region.Upper : region.Lower)[i] = edge;
        region.Reopen();
        return true;
    }
}
