using Brink.Cli.Results.Fronts;
using Brink.Modeling.ProblemFiles;
using Brink.Results;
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

    /// <summary>The command line that goes on with the run; null where that would not help.</summary>
    public string? Extension { get; init; }

    /// <summary>Reads the problem's formulas, if they can be had. Only a report and the JSON call it.</summary>
    public Lazy<ProblemFile?>? FormulaSource { get; init; }

    public ProblemFile? Formulas => FormulaSource?.Value;

    /// <summary>Each constraint's value and limit at the point, where it has one comparison.</summary>
    public ComparedSides?[] ReadSides() =>
        Formulas?.Workings?.SidesAt(Result.Variables, Result.Constraints.Select(constraint => constraint.WorstRow))
        ?? new ComparedSides?[Result.Constraints.Count];

    public Influence InfluenceOn(int objective) => Result.InfluenceOn(objective, Formulas?.Problem);

    /// <summary>The values of [let] at the point.</summary>
    public NamedValue[] ReadDefinitions() => Formulas?.Workings?.DefinitionsAt(Result.Variables) ?? [];

    public string Title => PlainText.Shorten(Result.Problem.Name ?? Source ?? "Unnamed problem", 120);

    /// <summary>What to call the point of a front that the result describes.</summary>
    public string ChosenAs => Picking switch
    {
        null or { Miss: double.NaN } => "compromise",
        { IsMet: true } => "picked point",
        _ => "nearest miss",
    };

    /// <summary>Adds the file's formulas, and how the result stands against the best that it knows.</summary>
    public RunOutcome Against(ProblemFile file) => this with
    {
        FormulaSource = new(file),
        Reference = file.Reference?.Objective,
        HypervolumeShare = file.Reference is { Ideal: { } ideal, Nadir: { } nadir, Hypervolume: { } best }
            ? new HypervolumeScale(ideal, nadir, best).ShareOf(Result.Front.Select(point => point.Objectives))
            : null,
    };
}
