using static Brink.Results.ExplainingParameters.Outlooks;
using static Brink.Results.Wording;
using static System.FormattableString;

namespace Brink.Results;

/// <summary>What more evaluations are likely to bring. The names are those in the JSON.</summary>
internal enum Prospect
{
    /// <summary>The run was gaining when it stopped.</summary>
    Improving,

    /// <summary>It was not gaining, but nothing shows that there is no better point.</summary>
    Open,

    /// <summary>The search has ended by itself, or several starts agree.</summary>
    Settled,

    /// <summary>There is nothing left to do.</summary>
    Complete,

    /// <summary>The problem or its model must be mended first.</summary>
    Blocked,
}

/// <summary>Whether to go on, from the evidence.</summary>
/// <param name="Prospect">The verdict.</param>
/// <param name="Statement">The evidence for it, as a phrase.</param>
internal sealed record Outlook(Prospect Prospect, string Statement)
{
    /// <summary>Whether the run ended before any search could.</summary>
    public bool IsPremature { get; private init; }

    public static Outlook Of(Result result) => result switch
    {
        { Status: Status.Exhausted } => new(Prospect.Complete, "nothing is left to try"),
        { Status: Status.Target } => new(Prospect.Complete, "the target is met; nothing better was looked for"),
        { Status: Status.Diverging } => new(Prospect.Blocked, "more evaluations will not help until the problem has a limit"),
        { Status: Status.Flat } => new(Prospect.Blocked, "more evaluations will not help from this start"),
        { Evidence.AnsweredCount: 0 } => new(result.Failed + result.Rejected > 0 ? Prospect.Blocked : Prospect.Open,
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

    private static Outlook UnderNoise(Result result) => new(Prospect.Open, result.Feasible
        ? "under noise a search never settles; more evaluations would refine the point and narrow its intervals"
        : "no point is confirmed yet; more evaluations may find or confirm one");

    private static Outlook WhileInfeasible(Result result) =>
        result.Status == Status.Converged ? new(Prospect.Settled, "a long search has found no feasible point")
        : Earlier(result) is not { } earlier || result.Violation < (1 - TellingViolationGain) * earlier.Violation
            ? new(Prospect.Improving, $"still improving: the violation fell {Lately(result)}")
        : new(Prospect.Open, $"no nearer to a feasible point {Lately(result)}");

    private static Outlook OfOptimum(Result result)
    {
        var isConverged = result.Status == Status.Converged;
        if (!isConverged && RecentGain(result) is { } gain)
        {
            return new(Prospect.Improving, $"still improving: {gain} {Lately(result)}");
        }

        var isShort = result.Evidence.AnsweredCount < FewestPointsAVariable * (result.Problem.Layout.Space.Count + 1);
        var quiet = isConverged ? "" : $"no gain to speak of {Lately(result)}; ";
        if (!isConverged && !result.Problem.Parts.HasConstantObjective && (isShort || result.Ends is { Starts: 0, GivenUp: 0 }))
        {
            return new(Prospect.Open, isShort ? "too early to tell: the search has hardly begun"
                : $"{quiet}the first search has not ended, so a better optimum may exist")
            {
                IsPremature = true,
            };
        }

        if (result.Ends is not { Starts: > 1 } ends)
        {
            return new(Prospect.Open, quiet + (result.Ends is not null
                ? "no second start was followed to its end, so a better optimum may exist"
                : result.Solver == Solver.Auto.Name ? "there is no record of other starts, so a better optimum may exist"
                : "a better point may exist, since this search neither checks its point nor compares starts"));
        }

        var starts = Invariant($"{ends.StartsAtBest:N0} of {ends.Starts:N0} starts")
            + (ends.GivenUp > 0 ? Invariant($" ({ends.GivenUp:N0} more given up early)") : "");
        var untried = Array.Exists(result.Evidence.Labels, label => label.Tried == 0);
        return ends.StartsAtBest < 2
            ? new(Prospect.Open, $"{quiet}a better optimum may exist, as this one came from {starts}")
            : untried ? new(Prospect.Open, $"the same optimum from {starts}, but some choices were never tried")
            : isConverged || ends.StartsAtBest >= FewestStarts ? new(Prospect.Settled, $"the same optimum from {starts}")
            : new(Prospect.Open, $"{quiet}the same optimum from only {starts}");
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

    private static Outlook OfFront(Result result)
    {
        if (result.Status == Status.Converged)
        {
            return new(Prospect.Settled, "the front has stopped growing, though a separate piece of it could be missing");
        }

        if (result.Noise is not null)
        {
            return new(Prospect.Open, "under noise a search never settles; more evaluations would add points to the front");
        }

        var advance = FrontAdvance(result);
        return double.IsInfinity(advance) ? new(Prospect.Improving, $"still improving: the front first formed {Lately(result)}")
            : advance > TellingFrontGain
                ? new(Prospect.Improving, $"still improving: the front moved by {Percent(advance)} of its range {Lately(result)}")
            : new(Prospect.Open, $"the front hardly moved {Lately(result)}; more evaluations would fill its gaps");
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
