using Brink.Problems;
using Brink.Searching;

namespace Brink.Running;

/// <summary>What run files and reports add to a plain run.</summary>
internal sealed record RunSetup
{
    public static RunSetup Plain { get; } = new();

    public IJournal? Journal { get; init; }

    /// <summary>Every change of limits, oldest first and the first from 0; null for those of the options.</summary>
    public IReadOnlyList<Limits>? Limits { get; init; }

    /// <summary>Evaluations that were paid for before this run's first, which count against its budget.</summary>
    public long EvaluationsBefore { get; init; }

    /// <summary>How many of those failed.</summary>
    public long FailedBefore { get; init; }

    /// <summary>How often the search has begun anew from its stored evaluations. Each time draws other random numbers.</summary>
    public int Leg { get; init; }

    public ModelContext Model { get; init; } = new();

    /// <summary>Whether solvers record their inner state over time.</summary>
    public bool Trace { get; init; }
}
