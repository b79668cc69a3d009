namespace Brink.Problems;

/// <summary>
/// What a model is told when it is opened for a run. Most of it comes from the run's file, if it has one.
/// </summary>
internal sealed record ModelContext
{
    public int Workers { get; init; } = 1;

    /// <summary>Whether the user has said that the model is random.</summary>
    public bool IsNoisy { get; init; }

    /// <summary>The same in every session of one run, and in no other run.</summary>
    public string? RunId { get; init; }

    /// <summary>0 but where failed points are tried again: then it is a number that no earlier such pass has had.</summary>
    public long Attempt { get; init; }

    /// <summary>Where files that belong to the run can be kept.</summary>
    public string? Folder { get; init; }

    /// <summary>Whether the model has given outputs earlier in the run, and so cannot be plainly broken.</summary>
    public bool HasWorked { get; init; }

    /// <summary>Whether an answer can never be withdrawn, as when it leaves a cluster's worker.</summary>
    public bool AnswersAreFinal { get; init; }

    /// <summary>Hears which of the stored answers are provisional.</summary>
    public IAnswerLedger? Ledger { get; init; }

    /// <summary>Takes a line for the user, on any thread.</summary>
    public Action<string>? Warn { get; init; }
}
