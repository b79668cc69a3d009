using Brink.Judging;
using static System.FormattableString;

namespace Brink.Results;

/// <summary>What to know about a front before choosing from it.</summary>
internal static class FrontWarnings
{
    public static IEnumerable<string> Of(Result result, FrontKeeper keeper)
    {
        if (result.Noise is not null && result.Front.Count > 0)
        {
            yield return "The front is made of estimates: each point's numbers are means of its replicates, so neighbours may "
                + "differ by chance alone.";
        }
        else if (keeper.IsThinned)
        {
            yield return Invariant($"The front had more than {keeper.Limit:N0} points, and has been thinned evenly.");
        }

        if (result.Front.Count == 1)
        {
            yield return result is { Status: Status.Converged or Status.Exhausted, Noise: null }
                ? "The objectives do not conflict: one point is the best in all of them."
                : "The front has one point: the objectives have not been seen to conflict.";
        }
        else if (result.Front.Count == 0 && result.Feasible && result.Problem.Objectives.Any(each => each.Worst is not null))
        {
            yield return "The front is empty, since every feasible point is beyond the worst value of some objective. "
                + "The point shown is the best in the first objective.";
        }
    }
}
