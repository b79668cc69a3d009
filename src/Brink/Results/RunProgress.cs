namespace Brink;

/// <summary>How far a run has come.</summary>
public sealed record RunProgress
{
    internal RunProgress()
    {
    }

    /// <summary>How many points the front has; null with one objective.</summary>
    public int? FrontSize { get; internal init; }

    /// <summary>The evaluations finished so far.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The budget; null when only time or generations limit the run.</summary>
    public long? MaxEvals { get; internal init; }

    /// <summary>How many evaluations failed.</summary>
    public long Failed { get; internal init; }

    /// <summary>The best point's objective, or NaN while there is none.</summary>
    public double Objective { get; internal init; }

    /// <summary>The best point's summed violation.</summary>
    public double Violation { get; internal init; }

    /// <summary>Whether the best point is feasible, and under noise confirmed to be.</summary>
    public bool Feasible => Violation == 0 && !IsUnconfirmed;

    /// <summary>The time since the run began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    internal bool IsUnconfirmed { get; init; }
}
