using Brink.Results;
using Brink.Searching;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>One stretch of work on a run: its first solve, or a resumption.</summary>
/// <param name="Number">Its place among the sessions, from 1.</param>
/// <param name="Opening">What it was asked to do.</param>
/// <param name="Seconds">How long it has run.</param>
/// <param name="Ending">Null while it runs, and for ever if it was killed.</param>
internal sealed record Session(long Number, SessionOpening Opening, double Seconds, SessionEnding? Ending);

/// <summary>A stretch of the search that can be replayed. Each later one starts from all the evaluations before it.</summary>
/// <param name="Number">From 0.</param>
/// <param name="After">The highest number of an evaluation before it.</param>
internal sealed record Leg(int Number, long After);

/// <summary>The <see cref="Limits"/> of a session, with no budget as null.</summary>
internal sealed record StoredLimits(long From, long? MaxEvals, bool IsDefault, double? Target)
{
    public static StoredLimits Of(Limits limits) =>
        new(limits.From, limits.MaxEvaluations < long.MaxValue ? limits.MaxEvaluations : null, limits.IsDefault, limits.Target);

    public Limits ToLimits() => new(From, MaxEvals ?? long.MaxValue, IsDefault, Target);
}

internal sealed record SessionOpening
{
    public required DateTimeOffset Started { get; init; }

    /// <summary>The version of Brink.</summary>
    public required string Release { get; init; }

    /// <summary>The options, by the names of their flags. The solver and the seed are always there.</summary>
    public required IReadOnlyDictionary<string, string> Settings { get; init; }

    public required IReadOnlyDictionary<string, string> Identity { get; init; }

    /// <summary>The problem file's full path; null for a built-in problem and for one written in C#.</summary>
    public string? Source { get; init; }

    /// <summary>The problem file's path from the run file's folder, which finds it when the two have moved together.</summary>
    public string? RelativeSource { get; init; }

    /// <summary>Each NAME=VALUE of --set; null if there is none.</summary>
    public IReadOnlyList<string>? Set { get; init; }

    public required Leg Leg { get; init; }

    public required StoredLimits Limits { get; init; }
}

/// <summary>What only the session knew of its result.</summary>
internal sealed record SessionEnding
{
    /// <summary>As in the result's JSON.</summary>
    public required string Status { get; init; }

    public string? Error { get; init; }

    public long Rejected { get; init; }

    /// <summary>The last evaluation that is part of the result, where other workers had gone on past it.</summary>
    public long? Through { get; init; }

    public IReadOnlyDictionary<string, double>? ShadowPrices { get; init; }

    public Fit? Fit { get; init; }

    public SearchEnds? Ends { get; init; }
}
