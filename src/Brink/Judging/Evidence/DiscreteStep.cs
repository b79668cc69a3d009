using Brink.Problems;

namespace Brink.Judging;

/// <summary>A move of one ordered, discrete variable to its next value.</summary>
/// <param name="Variable">Its place.</param>
/// <param name="Direction">1 or −1.</param>
internal sealed record DiscreteStep(int Variable, int Direction)
{
    // Real variables that differ by less, relatively, are the same but for polish.
    private const double SameValue = 1e-3;

    /// <summary>The step that leads from one point to another; null if they differ otherwise.</summary>
    public static DiscreteStep? Between(ProblemLayout layout, double[] from, double[] to)
    {
        DiscreteStep? step = null;
        for (var i = 0; i < from.Length; i++)
        {
            var axis = layout.Space.Axes[i];
            if (Math.Abs(to[i] - from[i]) <= (axis.IsDiscrete ? 0 : SameValue * Math.Abs(from[i])))
            {
                continue;
            }

            var move = axis.Nearest(to[i]) - axis.Nearest(from[i]);
            if (step is not null || !axis.IsDiscrete || axis.IsUnordered || Math.Abs(move) != 1)
            {
                return null;
            }

            step = new(i, (int)move);
        }

        return step;
    }
}
