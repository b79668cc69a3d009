using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Jumping;

namespace Brink.Solvers.Local;

/// <summary>
/// Finds the values of single variables at which the cost jumps, as at a price break. An optimum often lies right at the
/// edge, which gradients cannot show.
/// </summary>
internal sealed class JumpLocator(ScaledProblem problem)
{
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

        var loss = beyond.Cost - centre.Cost;
        async Work<bool> Jumps(int[] variables, Func<int, double> valueOf)
        {
            double[] x = [.. centre.X];
            Array.ForEach(variables, i => x[i] = valueOf(i));
            return !((await problem.Evaluate(x, "jump")).Cost - centre.Cost < JumpedShare * loss);
        }

        // Bisection finds the variable, and then its value.
        int[] suspects =
            Arrays.Indices(centre.X.Length, i => beyond.X[i] != centre.X[i] && !problem.Box.IsDiscrete(i));
        while (suspects.Length > 1)
        {
            var half = suspects[..(suspects.Length / 2)];
            suspects = await Jumps(half, i => beyond.X[i]) ? half : suspects[half.Length..];
        }

        if (suspects is not [var culprit] || !await Jumps(suspects, i => beyond.X[i]))
        {
            return null;
        }

        var safe = centre.X[culprit];
        var past = beyond.X[culprit];
        while (Math.Abs(past - safe) > Precision * Math.Max(1, problem.Box.Magnitude(culprit, safe)))
        {
            var middle = (safe + past) / 2;
            (safe, past) = await Jumps(suspects, _ => middle) ? (safe, middle) : (middle, past);
        }

        // A steep slope passes the halving too, but leaves no difference between the last two points.
        double[] edge = [.. centre.X[..culprit], safe, .. centre.X[(culprit + 1)..]];
        if ((await problem.Evaluate(edge, "jump")).Cost - centre.Cost > SlopeShare * loss)
        {
            return null;
        }

        _known.Add((culprit, safe, past));
        return (culprit, safe);
    }
}
