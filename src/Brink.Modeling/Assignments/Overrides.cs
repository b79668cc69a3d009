using Brink.Modeling.Formulas;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Modeling.Assignments;

/// <summary>What --set changes while a problem file is read: the numbers of [let], and variables that it fixes.</summary>
internal sealed class Overrides(IEnumerable<string> texts, Graph graph)
{
    private const string Lead = "Cannot set";

    private readonly Assignment[] _all = Assignment.ParseAll(texts);
    private readonly SortedDictionary<string, string> _values = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Texts => [.. _all.Select(assignment => assignment.Text)];

    /// <summary>Each changed definition and each fixed element, in one spelling however it was typed.</summary>
    public IReadOnlyDictionary<string, string> Values => _values;

    /// <summary>Refuses a name that is none of these.</summary>
    public void RequireAmong(string[] names)
    {
        if (Array.Find(_all, each => !names.Contains(each.Name) && !Array.Exists(names, each.IsFor)) is { } unknown)
        {
            throw new InvalidInputException($"{Lead} {Location.Quote(unknown.Text)}: The problem has no variable or [let] "
                + $"number {Location.Quote(unknown.Root)}.{Spelling.Hint(unknown.Root, names)}");
        }
    }

    /// <summary>A definition's value, with what is set in it.</summary>
    /// <param name="name">Its key in [let].</param>
    /// <param name="value">As the file gives it.</param>
    /// <param name="isComputed">Whether it is a computed array, whose elements other definitions may have read already.</param>
    public Value Apply(string name, Value value, bool isComputed)
    {
        foreach (var assignment in _all.Where(each => each.IsFor(name)))
        {
            value = assignment.Locate(Lead, () => !isComputed && value.Singles.All(IsNumber)
                ? Replace(value, assignment, depth: 0)
                : throw new InvalidInputException(
                    $"{Location.Quote(name)} is a formula in [let], not a number. Set what it is computed from."));
            _values[name] = Spell(value);
        }

        return value;
    }

    /// <summary>Gives each variable that is set equal bounds. Those of a choice are its label's place.</summary>
    public void Fix(List<Variable> variables)
    {
        if (_all.Length == 0)
        {
            return;
        }

        Variable[] declared = [.. variables];
        var names = new NameTable(declared, []);
        foreach (var assignment in _all)
        {
            assignment.Locate(Lead, () => assignment.SlotIn(names) is { } slot && Fix(assignment, slot, declared, variables));
        }

        foreach (var slot in names.Variables.Where(slot => declared[slot.Start].Distinct))
        {
            Array.FindLast(_all, each => each.IsFor(slot.Name))?.Locate(Lead, () => KeepDistinct(slot, variables));
        }
    }

    // The other elements' starts may hold a value that is now taken.
    private static bool KeepDistinct(Slot slot, List<Variable> variables)
    {
        for (var i = slot.Start; i < slot.Start + slot.Length; i++)
        {
            variables[i] = variables[i] with { Start = null };
        }

        VariableRules.CheckArray([.. variables.GetRange(slot.Start, slot.Length)]);
        return true;
    }

    private bool Fix(Assignment assignment, Slot slot, Variable[] declared, List<Variable> variables)
    {
        foreach (var (k, typed) in assignment.ValuesFor(slot, declared).Index())
        {
            var axis = Axis.Of(declared[slot.Start + k]);
            var value = axis.FaultOf(typed) is { } fault ? throw new InvalidInputException(fault) : axis.Allowed(typed);
            variables[slot.Start + k] = axis.Variable with { Min = value, Max = value, Start = null };
            _values[axis.Variable.Name] = TypedNumber.Text(value);
        }

        return true;
    }

    private bool IsNumber(Value single) => single.Labels is null && graph.ConstantOf(single.Node) is not null;

    private Value Replace(Value value, Assignment assignment, int depth)
    {
        if (depth < assignment.Indices.Length)
        {
            var label = Assignment.Unquoted(assignment.Indices[depth]);
            var position = value.Labels is not { } keys ? assignment.PositionOf(label, value.Items?.Length ?? 0)
                : keys.PlaceOf(label) is > 0 and var place ? place - 1
                : throw new InvalidInputException(keys.Lacks(label));
            Value[] items = [.. value.Items!];
            items[position] = Replace(items[position], assignment, depth + 1);
            return value with { Items = items };
        }

        // A plain list may change its length. Anything else keeps its shape.
        if (assignment.IsList && value is { Depth: 1, Labels: null })
        {
            return Value.Array(Array.ConvertAll(assignment.Items(), Constant));
        }

        return Fill(value, new(assignment.Items(value.Singles.Count())));
    }

    private Value Fill(Value shape, Queue<string> texts) => shape.Items is null ? Constant(texts.Dequeue())
        : shape with { Items = Array.ConvertAll(shape.Items, item => Fill(item, texts)) };

    private Value Constant(string text) => new(graph.Constant(Assignment.NumberOf(text)));

    // As a simulator's identity spells a definition, so that setting a number and editing it in the file are the same change.
    private string Spell(Value value) => value switch
    {
        { Items: null } => TypedNumber.Text(graph.ConstantOf(value.Node).GetValueOrDefault()),
        { Labels: { } keys } => $"{{{string.Join(',', keys.Texts.Zip(value.Items, (key, item) => $"{key}={Spell(item)}"))}}}",
        _ => $"[{string.Join(',', value.Items.Select(Spell))}]",
    };
}
