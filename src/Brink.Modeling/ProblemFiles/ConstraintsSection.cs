using Brink.Modeling.Formulas;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [constraints], whose rows follow those of the objectives.</summary>
internal sealed class ConstraintsSection(ProblemDraft draft, double equalityTolerance, int firstRow)
{
    private readonly WholeNumbers _wholeNumbers = new(draft.Scope.Graph, draft.Variables);
    private readonly HardEqualityRules _hardEqualities = new(draft.Scope.Graph);
    private int _rowCount;

    /// <summary>Each constraint's formula as it was written.</summary>
    public List<string> Texts { get; } = [];

    /// <summary>Each constraint's comparisons.</summary>
    public List<IReadOnlyList<RuleSides?>> Sides { get; } = [];

    public static double ToleranceOf(ProblemDraft draft, TomlValue value, string key) =>
        draft.ConstantOf(value, key) is >= 0 and < double.PositiveInfinity and var tolerance ? tolerance
            : throw value.Expected(key, "a number from 0");

    public void Add(TomlEntry entry)
    {
        var settings = entry.Value as TomlTable;
        settings?.AllowOnly("a constraint", "rule", "tolerance", "hard");
        var formula = ((settings is null ? entry.Value : settings.Find("rule")) as TomlString)?.Value
            ?? throw entry.Value.At.Error(
            "A constraint is a comparison in quotes, such as \"x + y <= 1\", or { rule = \"x + y == 1\", tolerance = 1e-3 }.");
        if (string.IsNullOrWhiteSpace(entry.Key))
        {
            throw entry.At.Error("A constraint needs a name.");
        }

        double? own = settings?.Find("tolerance") is { } given ? ToleranceOf(draft, given, "tolerance") : null;
        var rule = new ConstraintRule(
            draft.Scope, formula, _wholeNumbers, InputLimits.Constraints - _rowCount, own ?? equalityTolerance);
        var inputs = rule.Nodes.Aggregate(Inputs.None, (all, node) => all | draft.Scope.Graph.InputsOf(node));
        var (tolerance, hard) = (settings?.FindEntry("tolerance"), settings?.FindEntry("hard"));
        var isHard = hard?.Value.AsBoolean("hard") ?? false;
        if (hard is not null && isHard && inputs.HasFlag(Inputs.Outputs))
        {
            throw hard.At.Error("A hard constraint is checked before the simulator runs, so it cannot use an output.");
        }

        if (tolerance is not null && rule.Kind != ConstraintKind.Equality && !rule.HasEqualityAlternative)
        {
            throw tolerance.At.Error("Only an equality has a tolerance. An inequality holds exactly, so move its limit instead.");
        }

        var equations = isHard && rule.Kind == ConstraintKind.Equality ? _hardEqualities.Read(rule, formula, tolerance) : null;
        var constraint = new Constraint(entry.Key, rule.Kind)
        {
            Hard = isHard,
            Equations = equations,
            Tolerance = equations is not null ? 0 : rule.Kind == ConstraintKind.Equality ? own : null,
            FormulaRows = rule.Labels,
        };
        if (inputs == Inputs.None)
        {
            draft.Scope.Warn(
                entry.At, $"No variable affects the constraint {Location.Quote(entry.Key)}, so it is the same at every point.");
        }

        draft.Constraints.Add(constraint);
        Sides.Add(rule.Sides);
        Texts.Add(formula.Text.Trim());
        rule.Nodes.ForEach(node => (isHard ? draft.Screened : draft.Scored).Add(new(node, firstRow + _rowCount++)));
    }
}
