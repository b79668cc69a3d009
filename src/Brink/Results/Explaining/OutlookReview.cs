using static System.FormattableString;
using static Brink.OutlookVerdict;
using static Brink.Results.ExplainingParameters.Outlooks;
using static Brink.Results.Wording;

namespace Brink.Results;

/// <summary>Judges from the evidence whether to go on.</summary>
internal static class OutlookReview
{
    public static RunOutlook Of(Result result) => result switch
    {
        { Status: Status.Exhausted } => new(Complete, "nothing is left to try"),
        { Status: Status.Target } => new(Complete, "the target is met; nothing better was looked for"),
        { Status: Status.Diverging } => new(Blocked, "more evaluations will not help until the problem has a limit"),
        { Status: Status.Flat } => new(Blocked, "more evaluations will not help from this start"),
        { Evidence.AnsweredCount: 0 } => new(result.Failed + result.Rejected > 0 ? Blocked : Open,
            "no evaluation has given an answer to judge by"),
        { Noise: not null, Front: [] } => UnderNoise(result),
        { Feasible: false } => WhileInfeasible(result),
        { Front: [_, ..] } => OfFront(result),
        _ => OfOptimum(result),
    };

    private static long RecentOf(Result result) => (long)Math.Ceiling(RecentShare * result.Evaluations);

    // The best point before the recent evaluations; null if there was none.
    private static Improvement? Earlier(Result result)
    {
        var index = result.History.Count - 1;
        while (index >= 0 && result.History[index].Evaluation > result.Evaluations - RecentOf(result))
        {
            index--;
        }

        return index < 0 ? null : result.History[index];
    }

    private static string Lately(Result result) =>
        RecentOf(result) == 1 ? "in the last evaluation" : $"in the last {Count(RecentOf(result), "evaluation")}";

    private static RunOutlook UnderNoise(Result result) => new(Open, result.Feasible
        ? "under noise a search never settles; more evaluations would refine the point and narrow its intervals"
        : "no point is confirmed yet; more evaluations may find or confirm one");

    private static RunOutlook WhileInfeasible(Result result) =>
        result.Status == Status.Converged ? new(Settled, "a long search has found no feasible point")
        : Earlier(result) is not { } earlier || result.Violation < (1 - TellingViolationGain) * earlier.Violation
            ? new(Improving, $"still improving: the violation fell {Lately(result)}")
        : new(Open, $"no nearer to a feasible point {Lately(result)}");

    private static RunOutlook OfOptimum(Result result)
    {
        var isConverged = result.Status == Status.Converged;
        if (!isConverged && RecentGain(result) is { } gain)
        {
            return new(Improving, $"still improving: {gain} {Lately(result)}");
        }

        var isShort = result.Evidence.AnsweredCount < FewestPointsAVariable * (result.Problem.Layout.Space.Count + 1);
        var quiet = isConverged ? "" : $"no gain to speak of {Lately(result)}; ";
        if (!isConverged && !result.Problem.Parts.HasConstantObjective && (isShort || result.Ends is { Starts: 0, GivenUp: 0 }))
        {
            return new(Open, isShort ? "too early to tell: the search has hardly begun"
                : $"{quiet}the first search has not ended, so a better optimum may exist")
            {
                IsPremature = true,
            };
        }

        if (result.Ends is not { Starts: > 1 } ends)
        {
            return new(Open, quiet + (result.Ends is not null
                ? "no second start was followed to its end, so a better optimum may exist"
                : result.Solver == Solver.Auto.Name ? "there is no record of other starts, so a better optimum may exist"
                : "a better point may exist, since this search neither checks its point nor compares starts"));
        }

        var starts = Invariant($"{ends.StartsAtBest:N0} of {ends.Starts:N0} starts")
            + (ends.GivenUp > 0 ? Invariant($" ({ends.GivenUp:N0} more given up early)") : "");
        var untried = Array.Exists(result.Evidence.Labels, label => label.Tried == 0);
        return ends.StartsAtBest == 0
            ? new(Open, $"{quiet}none of {Count(ends.Starts, "start")} led straight here, so a better optimum may exist")
            : ends.StartsAtBest == 1
            ? new(Open, $"{quiet}only {starts} led straight here, so a better optimum may exist")
            : untried ? new(Open, $"the same optimum from {starts}, but some choices were never tried")
            : isConverged || ends.StartsAtBest >= FewestStarts ? new(Settled, $"the same optimum from {starts}")
            : new(Open, $"{quiet}the same optimum from only {starts}");
    }

    private static string? RecentGain(Result result)
    {
        if (result.Evaluations == 0 || result.Problem.Layout.Space.Count == 0 || result.Problem.Parts.HasConstantObjective)
        {
            return null;
        }

        if (Earlier(result) is not { Violation: 0 } earlier)
        {
            return "the first feasible point came";
        }

        var gain = Math.Abs(earlier.Objective - result.Objective);
        var whole = Math.Abs(result.History.First(step => step.Violation == 0).Objective - result.Objective);
        var size = Math.Max(Math.Abs(earlier.Objective), Math.Abs(result.Objective));

        // An objective that tends to 0 gains a large share of itself for ever.
        return gain <= TellingGain * size || gain <= NegligibleGain * whole ? null
            : gain < Math.Abs(earlier.Objective) ? $"the objective gained {Percent(gain / Math.Abs(earlier.Objective))}"
            : $"the objective gained {Amount(gain)}";
    }

    private static RunOutlook OfFront(Result result)
    {
        if (result.Status == Status.Converged)
        {
            return new(Settled, "the front has stopped growing, though a separate piece of it could be missing");
        }

        if (result.Noise is not null)
        {
            return new(Open, "under noise a search never settles; more evaluations would add points to the front");
        }

        var advance = FrontAdvance(result);
        return double.IsInfinity(advance) ? new(Improving, $"still improving: the front first formed {Lately(result)}")
            : advance > TellingFrontGain
                ? new(Improving, $"still improving: the front moved by {Percent(advance)} of its range {Lately(result)}")
            : new(Open, $"the front hardly moved {Lately(result)}; more evaluations would fill its gaps");
    }

    // The mean, over the front, of the additive ε by which the earlier points fall short (Zitzler and others, 2003).
    private static double FrontAdvance(Result result)
    {
        var evidence = result.Evidence;
        var count = evidence.Layout.ObjectiveRows;
        var before = result.Evaluations - RecentOf(result);
        double[][] earlier =
        [
            .. evidence.Answered.Where(point => point.IsFeasible && point.Place < evidence.AnsweredCount - RecentOf(result))
                .Select(point => point.Rows),
            .. result.Front.Where(point => point.Entry.Number <= before).Select(point => point.Entry.Rows),
        ];
        double[] ranges = [.. Enumerable.Range(0, count).Select(k =>
            result.Front.Max(point => point.Entry.Rows[k]) - result.Front.Min(point => point.Entry.Rows[k]) is > 0 and var range
                ? range
                : Math.Max(double.Epsilon, Math.Abs(result.Front[0].Entry.Rows[k])))];
        double Shortfall(double[] old, double[] rows)
        {
            var most = 0.0;
            for (var k = 0; k < count; k++)
            {
                most = Math.Max(most, (old[k] - rows[k]) / ranges[k]);
            }

            return Math.Min(1, most);
        }

        var spacing = 1 + (result.Front.Count / MostFrontPoints);
        return earlier is [] ? double.PositiveInfinity
            : result.Front.Where((_, i) => i % spacing == 0)
                .Average(point => earlier.Min(old => Shortfall(old, point.Entry.Rows)));
    }
}
