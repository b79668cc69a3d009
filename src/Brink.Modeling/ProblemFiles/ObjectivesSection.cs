using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Formulas.Tapes;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads what is to be optimised: minimize or maximize at the top of the file, or else [objectives].</summary>
internal sealed class ObjectivesSection
{
    public static readonly string[] Senses = ["minimize", "maximize", "minimise", "maximise"];

    private readonly ProblemDraft _draft;
    private readonly List<Goal> _goals;

    /// <summary>Finds the objectives, but reads no formula yet.</summary>
    public ObjectivesSection(ProblemDraft draft, TomlTable root, TomlTable? section)
    {
        _draft = draft;
        var plain = root.Entries.Where(IsSense).ToList();
        if (plain.Count > (section is null ? 1 : 0))
        {
            throw plain[^1].At.Error(section is null
                ? "There is one objective here: give either minimize or maximize, once. Several go under [objectives]."
                : $"[objectives] takes the place of {plain[^1].Word}. Keep only one of the two.");
        }

        _goals = section is not null ? GoalsIn(section) : plain is [var only] ? [new(null, only, null)] : throw Missing(root);
    }

    /// <summary>Whether the first objective is maximised.</summary>
    public bool IsMaximized => _goals[0].IsMaximized;

    /// <summary>Each objective's formula as it was written.</summary>
    public List<string> Texts { get; } = [];

    /// <summary>Empty if there is only one.</summary>
    public List<Objective> Several { get; } = [];

    /// <summary>Adds the formulas to the draft. With several objectives, their costs are the first rows.</summary>
    public void Read()
    {
        foreach (var (row, goal) in _goals.Index())
        {
            var node = NodeOf(goal.Sense);
            if (row == 0)
            {
                _draft.Scored.Add(new(node, Tape.Objective));
            }

            if (goal.Name is not { } name)
            {
                continue;
            }

            // Later objectives and the constraints can use the name, unless it already means something.
            if (!_draft.Scope.Defines(Names.KeyOf(name.Key)))
            {
                _draft.Scope.Define(name.Key, name.At, _ => new(node));
            }

            if (_goals.Count > 1)
            {
                AddRow(name, goal, node, row);
            }
        }
    }

    private static bool IsSense(TomlEntry entry) => Senses.Contains(entry.Word);

    private static ProblemFileException Missing(TomlTable root) =>
        root.Entries.SelectMany(entry => (entry.Value as TomlTable)?.Entries ?? []).FirstOrDefault(IsSense) is { } astray
            ? astray.Astray()
            : root.At.Error("The problem has no objective. Begin the file with minimize = \"...\" or maximize = \"...\".");

    private static List<Goal> GoalsIn(TomlTable section)
    {
        if (section.Entries.Count > ProblemParts.MostObjectives)
        {
            throw section.Entries[ProblemParts.MostObjectives].At.Error(
                Invariant($"There are too many objectives: the limit is {ProblemParts.MostObjectives}."));
        }

        return section.Entries.Select(GoalOf).ToList() switch
        {
            [] => throw section.At.Error("[objectives] is empty. Write one a line, as in cost = { minimize = \"2 * x\" }."),
            [{ Worst: { } worst }] => throw worst.At.Error(
                "'worst' trims a front, and one objective has none. Add another objective, or put the limit in [constraints]."),
            var goals => goals,
        };
    }

    private static Goal GoalOf(TomlEntry entry)
    {
        if (entry.Value is not TomlTable settings)
        {
            throw IsSense(entry)
                ? entry.At.Error($"Here each objective has a name, as in cost = {{ {entry.Word} = \"...\" }}.")
                : entry.Value.At.Error("An objective is written { minimize = \"...\" } or { maximize = \"...\" }.");
        }

        Names.Require(entry.Key, entry.At);
        settings.AllowOnly("an objective", [.. Senses, "worst"]);
        return settings.Entries.Where(IsSense).ToList() switch
        {
            [] => throw settings.At.Error($"Say whether to minimize or to maximize {Location.Quote(entry.Key)}, and what."),
            [var sense] => new(entry, sense, settings.FindEntry("worst")),
            var senses => throw senses[1].At.Error("An objective has either minimize or maximize, once."),
        };
    }

    private int NodeOf(TomlEntry sense)
    {
        var formula = sense.Value is TomlNumber number ? new(number.Text, number.At)
            : (sense.Value as TomlString)?.Value ?? throw sense.Value.Expected(sense.Key, "one formula in quotes");
        var syntax = Expander.ParseAlone(formula);
        if (syntax is ComparisonSyntax comparison)
        {
            throw formula.At(comparison.Links[0].At).Error(
                "The objective is a quantity, not an equation or a comparison. "
                + "Leave out any 'f =', and put limits in [constraints].");
        }

        Texts.Add(formula.Text.Trim());
        return new Expander(_draft.Scope, formula).NodeOf(syntax);
    }

    private void AddRow(TomlEntry name, Goal goal, int node, int row)
    {
        var graph = _draft.Scope.Graph;
        double? worst = goal.Worst is { } given ? _draft.FiniteConstantOf(given.Value, "worst") : null;
        Several.Add(new(name.Key, goal.IsMaximized, worst) { IsFormula = true });
        _draft.Scored.Add(new(goal.IsMaximized ? graph.Apply(Op.Negate, node) : node, row));
        if (graph.InputsOf(node) == Inputs.None)
        {
            _draft.Scope.Warn(
                name.At, $"No variable affects the objective {Location.Quote(name.Key)}, so it is the same at every point.");
        }
    }

    /// <param name="Name">Null at the top of the file.</param>
    /// <param name="Sense">The key minimize or maximize, with the formula.</param>
    /// <param name="Worst">Null if it is not given.</param>
    private sealed record Goal(TomlEntry? Name, TomlEntry Sense, TomlEntry? Worst)
    {
        public bool IsMaximized => Sense.Word.StartsWith("max", StringComparison.Ordinal);
    }
}
