using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// Finds the values of single variables at which the cost jumps, as at a price break. An optimum often lies right at the
/// edge, which slopes cannot show.
/// </summary>
internal sealed class JumpLocator(ScaledProblem problem)
{
    private const double Precision = 1e-11;

    private readonly List<(int Variable, double Near, double Far)> _known = [];

    /// <summary>The last value before the jump between two points; null unless one real variable alone causes it.</summary>
    public async Work<(int Variable, double Edge)?> Locate(Evaluation centre, Evaluation beyond)
    {
        foreach (var (i, near, far) in _known)
        {
            if (far > near ? centre.X[i] <= near && beyond.X[i] >= far : centre.X[i] >= near && beyond.X[i] <= far)
            {
                return (i, near);
            }
        }

        async Work<bool> Jumps(int[] variables, Func<int, double> valueOf)
        {
            double[] x = [.. centre.X];
            Array.ForEach(variables, i => x[i] = valueOf(i));
            return !((await problem.Evaluate(x)).Cost - centre.Cost < (beyond.Cost - centre.Cost) / 2);
        }

        int[] suspects =
            [.. Enumerable.Range(0, centre.X.Length).Where(i => beyond.X[i] != centre.X[i] && !problem.Box.IsDiscrete(i))];
        while (suspects.Length > 1)
        {
            var half = suspects[..(suspects.Length / 2)];
            suspects = await Jumps(half, i => beyond.X[i]) ? half : suspects[half.Length..];
        }

        if (suspects is not [var culprit] || !await Jumps(suspects, i => beyond.X[i]))
        {
            return null;
        }

        var (safe, past) = (centre.X[culprit], beyond.X[culprit]);
        while (Math.Abs(past - safe) > Precision * Math.Max(1, problem.Box.Magnitude(culprit, safe)))
        {
            var middle = (safe + past) / 2;
            (safe, past) = await Jumps(suspects, _ => middle) ? (safe, middle) : (middle, past);
        }

        // A steep slope passes the halving too, but leaves no difference between the last two points.
        double[] edge = [.. centre.X[..culprit], safe, .. centre.X[(culprit + 1)..]];
        if ((await problem.Evaluate(edge)).Cost - centre.Cost > (beyond.Cost - centre.Cost) / 4)
        {
            return null;
        }

        _known.Add((culprit, safe, past));
        return (culprit, safe);
    }
}

/// <summary>Tells a jump in the cost from curvature, for one descent: a much shorter step loses just as much.</summary>
internal sealed class JumpDetector(JumpLocator cliffs)
{
    private (double Length, double Loss) _last;
    private bool _hasMissed;

    /// <summary>Takes each rejected trial, before the model learns from it.</summary>
    public bool Suspects(QuadraticModel model, Evaluation trial)
    {
        var (length, loss) = (model.Centre.DistanceTo(trial.X), trial.Cost - model.Centre.Cost);
        var isSuspect =
            !_hasMissed && model.IsFresh && length < 0.6 * _last.Length && loss > 0.8 * _last.Loss && loss < 1.25 * _last.Loss
            && loss > Math.Max(5 * length * Spans.Norm(model.Gradients[0]), 1e6 * model.Rounding[0]);
        _last = isSuspect || length < 0.6 * _last.Length || !(Math.Abs(loss - _last.Loss) < 0.2 * loss) ? (length, loss) : _last;
        return isSuspect;
    }

    /// <summary>Keeps the region on the near side of the jump, if it can be found.</summary>
    public async Work<bool> Fence(Evaluation centre, Evaluation beyond, TrustRegion region)
    {
        if (await cliffs.Locate(centre, beyond) is not var (i, edge))
        {
            _hasMissed = true;
            return false;
        }

        (beyond.X[i] > centre.X[i] ? region.Upper : region.Lower)[i] = edge;
        region.Reopen();
        return true;
    }
}
