namespace Brink;

/// <summary>Whether more evaluations are likely to help, judged from those that a run has made.</summary>
public sealed class RunOutlook
{
    internal RunOutlook(OutlookVerdict verdict, string statement)
    {
        Verdict = verdict;
        Statement = statement;
    }

    /// <summary>The judgement, for programs.</summary>
    public OutlookVerdict Verdict { get; }

    /// <summary>The evidence, for people, such as "the same optimum from 6 of 7 starts". The words may change.</summary>
    public string Statement { get; }

    /// <summary>Whether the run ended before any search could.</summary>
    internal bool IsPremature { get; init; }

    /// <summary>The <see cref="Statement"/>.</summary>
    public override string ToString() => Statement;
}

/// <summary>What more evaluations are likely to bring.</summary>
public enum OutlookVerdict
{
    /// <summary>The run was gaining when it stopped.</summary>
    Improving,

    /// <summary>It was not gaining, but nothing shows that there is no better point.</summary>
    Open,

    /// <summary>Several starts agree, or a search for a front or for a feasible point has ended by itself.</summary>
    Settled,

    /// <summary>The target is met, or every point has been tried.</summary>
    Complete,

    /// <summary>The problem or its model must be mended first.</summary>
    Blocked,
}
