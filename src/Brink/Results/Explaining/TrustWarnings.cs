using Brink.Problems;
using static System.FormattableString;
using static Brink.Results.Wording;

namespace Brink.Results;

/// <summary>What to know before trusting the point of any run.</summary>
internal static class TrustWarnings
{
    public static IEnumerable<string> Of(Result result)
    {
        string?[] warnings = [OfStop(result), result.Diagnosis?.Warning, OfBounds(result), OfLabels(result), OfFailures(result)];
        return warnings.OfType<string>();
    }

    // A run that is under way has not yet failed to do anything.
    private static string? OfStop(Result result) => result switch
    {
        { Status: Status.Diverging } => "The point is no optimum: the objective kept improving as a variable ran off.",
        { Status: Status.Flat } => "The point is no optimum: it is only the start, near which nothing changes.",
        { Status: Status.Stalled } => "The search stalled, so a better point may lie nearby.",
        { Status: Status.Failed } => "The run could not go on, so the point is only the best until then.",
        { Status: not Status.Running, Feasible: true, Outlook.Verdict: OutlookVerdict.Improving } =>
            "The run stopped while it was still improving, so better points are likely.",
        { Status: not Status.Running, Outlook.IsPremature: true } =>
            "The run stopped before its first search had ended, so a much better point may exist.",
        _ => null,
    };

    // Fits have their own words for it, and a front's report has each bound along it.
    private static string? OfBounds(Result result)
    {
        if (!result.Feasible || result.Objectives.Count > 0 || result.Problem.Parts.HasConstantObjective
            || result.Status == Status.Flat)
        {
            return null;
        }

        List<string> held = [];
        var axes = result.Problem.Layout.Space.Axes;
        for (var i = 0; i < axes.Length; i++)
        {
            if (result.Surroundings.BoundOf(i) is not 0 and var side && CanWiden(axes[i], side)
                && (axes[i].IsDiscrete || result.Fit?.StandardErrors is null) && !result.Surroundings.IsIdle(i))
            {
                held.Add(axes[i].Variable.Name);
            }
        }

        return held is [] ? null
            : held is [_] ? $"{Names(held)} is on a bound. If that can be widened, a better point may lie beyond."
            : $"{Names(held)} are on their bounds. If those can be widened, a better point may lie beyond.";
    }

    // A bound of 0 only gives a quantity its sign, a switch has no third value, and a permutation uses all of its values.
    private static bool CanWiden(Axis axis, int side) => axis.ValueAt(side < 0 ? axis.Lower : axis.Upper) != 0
        && !axis.Variable.Distinct && !(axis.IsDiscrete && axis.Upper - axis.Lower == 1);

    private static string? OfLabels(Result result)
    {
        var axes = result.Problem.Layout.Space.Axes;
        var untried = Array.FindAll(result.Evidence.Labels, label => label.Tried == 0 && !axes[label.Variable].Variable.Distinct);
        return untried is [] || result.Status is Status.Exhausted or Status.Target or Status.Running ? null
            : $"No evaluation had {List(untried.Select(label => $"{axes[label.Variable].Variable.Name} = '{label.Label}'"))}"
                + (result.Rejected > 0 && result.Problem.Layout.HasHardRows ? ", which a hard constraint may forbid." : ".");
    }

    private static string? OfFailures(Result result)
    {
        var evidence = result.Evidence;
        if (evidence.FailedCount == 0 || evidence.AnsweredCount == 0)
        {
            return evidence.FailedCount == 0 ? null : "The model failed at every point, so the one shown is no solution.";
        }

        // Noise has its own words for a point whose replicates fail.
        if (result.Noise is { FailedReplicates: > 0 })
        {
            return null;
        }

        var all = evidence.FailedCount + evidence.AnsweredCount;
        var failed = Invariant($"The model failed at {evidence.FailedCount:N0} of {all:N0} points");
        return result.Noise is null && result.Surroundings.TouchesFailure()
            ? $"{failed}, some of them right beside this one. The failures may be what holds it back."
            : evidence.FailedCount >= ExplainingParameters.Failures.TellingShare * all
                ? $"{failed}, so a better point may lie where it gave no answer."
            : null;
    }
}
