using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Stepping;

namespace Brink.Solvers.Local;

/// <summary>
/// Rows that leave no interior, as x ≤ 0 does beside the bound x ≥ 0, are met only exactly. So a very short step is also tried
/// with its end moved onto the bounds beside it, once in a round.
/// </summary>
internal sealed class Landing(TrustRegion region)
{
    private int _lastRound;

    /// <summary>That end; null if there is nothing to try.</summary>
    public double[]? EndOf(Evaluation centre, TrialStep step, int round)
    {
        if (step.Length >= LandingDistance || _lastRound == round)
        {
            return null;
        }

        var x = region.EndOf(centre.X, step.Move, LandingDistance);
        if (x.SequenceEqual(region.EndOf(centre.X, step.Move)))
        {
            return null;
        }

        _lastRound = round;
        return x;
    }
}
