using System.Text.Json;
using Brink.Cli.Results.Review;
using Brink.Modeling.Text;
using Brink.Runs.Reports;
using Brink.Runs.Settings;

namespace Brink.Cli.Checks;

/// <summary>A problem as it is understood, which takes no evaluation.</summary>
/// <param name="File">The problem.</param>
/// <param name="Options">What its [solver] section gives.</param>
internal sealed record ProblemSummary(ProblemFile File, SolveOptions Options)
{
    private const int LongestList = 200;
    private const int LongestFormula = 2000;

    private IReadOnlyList<string> Assignments => File.Problem.Parts.Origin?.Assignments ?? [];

    public IEnumerable<Block> Blocks() =>
    [
        new Facts([.. ObjectivesOf(File), .. Understanding()]),
        new Table(["Constraint", "Kind", "Rule"], [.. File.Problem.Constraints.Select((constraint, i) =>
            new[] { constraint.Name, KindOf(i), ValueText.OneLine(File.ConstraintTexts[i]) })]),
    ];

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("name", File.Problem.Name);
        WriteObjectives(json, File);
        if (Assignments.Count > 0)
        {
            json.Strings("set", Assignments);
        }
    }

    /// <summary>The formula of the objective, or of the first and then of all.</summary>
    public static void WriteObjectives(Utf8JsonWriter json, ProblemFile file)
    {
        json.WriteString(KeyOf(file.Problem.IsMaximized), file.ObjectiveTexts[0]);
        if (file.Problem.Objectives.Count > 0)
        {
            json.WriteStartObject("objective_formulas");
            foreach (var (objective, text) in file.Problem.Objectives.Zip(file.ObjectiveTexts))
            {
                json.WriteStartObject(objective.Name);
                json.WriteString(KeyOf(objective.IsMaximized), text);
                json.Number("worst", objective.Worst);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }
    }

    private static string KeyOf(bool isMaximized) => isMaximized ? "maximize" : "minimize";

    /// <summary>Each objective's direction and formula.</summary>
    public static IEnumerable<(string, string)> ObjectivesOf(ProblemFile file) => file.ObjectiveTexts.Select((text, k) =>
    {
        var objective = file.Problem.Objectives.ElementAtOrDefault(k);
        var formula = PlainText.Shorten(ValueText.OneLine(text), LongestFormula);
        return ((objective?.IsMaximized ?? file.Problem.IsMaximized) ? "Maximise" : "Minimise",
            (objective is null || objective.Name == formula ? "" : $"{objective.Name} = ") + formula
            + (objective?.Worst is { } worst ? $", no worse than {Figures.Number(worst)}" : ""));
    });

    private IEnumerable<(string, string)> Understanding()
    {
        var space = File.Problem.Layout.Space;
        var free = Array.FindAll(space.Axes, axis => !axis.IsFixed);
        (int Count, string Kind)[] kinds =
        [
            (free.Count(axis => !axis.IsDiscrete), "real"),
            (free.Count(axis => axis.IsDiscrete && !axis.IsUnordered), "discrete"),
            (free.Count(axis => axis.IsUnordered), "unordered"), (space.Axes.Length - free.Length, "fixed"),
        ];
        yield return ("Variables",
            string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{Figures.Count(kind.Count)} {kind.Kind}")));
        if (space.Equalities is { Dependents: [_, ..] dependents })
        {
            var names = string.Join(", ", dependents.Select(dependent => space.Axes[dependent.Place].Variable.Name));
            yield return ("Computed", $"{PlainText.Shorten(names, LongestList)}, from the hard equalities");
        }

        yield return ("Constraints", Figures.Count(File.Problem.Constraints.Count));
        if (Assignments.Count > 0)
        {
            yield return ("Set", PlainText.Shorten(string.Join(", ", Assignments), LongestFormula));
        }

        if (File.SolverSettings.Count > 0)
        {
            yield return ("Settings",
                string.Join(", ", SettingTable.ToText(Options).Select(setting => $"{setting.Key} {setting.Value}")));
        }

        var known = File.Reference switch
        {
            { Objective: { } objective } => Figures.Number(objective),
            { Hypervolume: { } hypervolume } => $"a front with the hypervolume {Figures.Number(hypervolume)}",
            _ => null,
        };
        if (known is not null)
        {
            yield return ("Best known", known + (File.Reference?.Source is { } source ? $" ({ValueText.OneLine(source)})" : ""));
        }
    }

    private string KindOf(int index)
    {
        var (constraint, layout) = (File.Problem.Constraints[index], File.Problem.Layout);
        var rows = layout.RowsOf[index].GetOffsetAndLength(layout.Rows.Length).Length;
        var kind = constraint.Kind switch
        {
            ConstraintKind.Equality when constraint.Hard => "equality",
            ConstraintKind.Equality =>
                $"equality within {TypedNumber.Text(constraint.Tolerance ?? File.Problem.EqualityTolerance)}",
            ConstraintKind.PassFail => "pass/fail",
            _ => "inequality",
        };
        return (constraint.Hard ? "hard " : "") + kind + (rows == 1 ? "" : $", {Figures.Count(rows)} parts");
    }
}
