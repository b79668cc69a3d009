using Brink.Cli.Results.Fronts;
using Brink.Runs.Reports;
using Brink.Runs.Statistics;

namespace Brink.Cli.Results;

/// <summary>A result, with what its table, JSON and report say beside it.</summary>
internal sealed record RunOutcome(Result Result)
{
    /// <summary>What to call a problem that has no name, such as its file.</summary>
    public string? Source { get; init; }

    /// <summary>The best objective known for the problem.</summary>
    public double? Reference { get; init; }

    /// <summary>The front's hypervolume as a share of the best known, where the problem file gives that.</summary>
    public double? HypervolumeShare { get; init; }

    /// <summary>Null unless the user's rule chose the point.</summary>
    public Picking? Picking { get; init; }

    /// <summary>What --set changed in the problem, each as NAME=VALUE.</summary>
    public IReadOnlyList<string> Assignments { get; init; } = Result.Problem.Parts.Origin?.Assignments ?? [];

    /// <summary>The run file's path, if one is kept.</summary>
    public string? RunFile { get; init; }

    /// <summary>Whether someone else measures. Such a run never ends, and its estimates come from a model.</summary>
    public bool IsOfExperiments { get; init; }

    /// <summary>Why the run could not go on.</summary>
    public string? Error { get; init; }

    /// <summary>Further lines for people, such as how to resume.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string Title => PlainText.Shorten(Result.Problem.Name ?? Source ?? "Unnamed problem", 120);

    /// <summary>What to call the point of a front that the result describes.</summary>
    public string ChosenAs => Picking switch
    {
        null or { Miss: double.NaN } => "compromise",
        { IsMet: true } => "picked point",
        _ => "nearest miss",
    };

    /// <summary>Adds how the result stands against the best that is known.</summary>
    public RunOutcome Against(Reference? reference) => this with
    {
        Reference = reference?.Objective,
        HypervolumeShare = reference is { Ideal: { } ideal, Nadir: { } nadir, Hypervolume: { } best }
            ? new HypervolumeScale(ideal, nadir, best).ShareOf(Result.Front.Select(point => point.Objectives))
            : null,
    };
}
