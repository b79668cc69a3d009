namespace Brink.Problems;

/// <summary>Finds variables and outputs by name.</summary>
internal sealed class NameTable
{
    private readonly Dictionary<string, Slot> _slots = [];
    private readonly IReadOnlyList<string>?[] _choices;

    public NameTable(IReadOnlyList<Variable> variables, IReadOnlyList<Output> outputs)
    {
        _choices = [.. variables.Select(variable => variable.Choices)];
        List<Slot> groups = [];
        for (var i = 0; i < variables.Count; i += groups[^1].Length)
        {
            groups.Add(new(variables[i].ArrayName ?? variables[i].Name, i, ShapeAt(variables, i)));
        }

        Variables = [.. groups];
        Count = VariableCount = variables.Count;
        foreach (var output in outputs)
        {
            groups.Add(new(output.Name, Count, output.Size is { } size ? [size] : []));
            Count += output.Size ?? 1;
        }

        Outputs = groups[Variables.Count..];
        groups.ForEach(Add);
    }

    /// <summary>The variables in order, with each array as one slot.</summary>
    public IReadOnlyList<Slot> Variables { get; }

    /// <summary>The outputs in order. Their places follow the variables'.</summary>
    public IReadOnlyList<Slot> Outputs { get; }

    public int VariableCount { get; }

    public int OutputCount => Count - VariableCount;

    public int Count { get; }

    public static ArgumentOutOfRangeException NoVariableAt(int index) =>
        new(nameof(index), $"The problem has no variable at position {index}. Positions count from 0.");

    public Slot Find(string name) => _slots.TryGetValue(name, out var slot) ? slot
        : throw new InvalidInputException($"No variable or output is named '{name}'.{Spelling.Hint(name, _slots.Keys)}");

    public int PlaceOf(string name) => Find(name) is { IsArray: false } slot ? slot.Start
        : throw new InvalidInputException(
            $"'{name}' is an array: name one element, such as '{Find(name).Elements.First().Name}', or use Array(\"{name}\").");

    /// <summary>The output's slot, counted from the first output.</summary>
    public Slot FindOutput(string name) => Find(name) is var slot && slot.Start >= VariableCount
        ? slot with { Start = slot.Start - VariableCount }
        : throw new InvalidInputException($"'{name}' is a variable, not an output.");

    /// <summary>The label that a value stands for at a place; null unless that is a choice.</summary>
    public string? LabelOf(int place, double value) => place < VariableCount && _choices[place] is { } labels
        && value >= 1 && value <= labels.Count ? labels[(int)value - 1] : null;

    /// <summary>The name of the single value at a place, such as stress[3].</summary>
    public string NameAt(int place) => _slots.Values.First(slot => !slot.IsArray && slot.Start == place).Name;

    private static int[] ShapeAt(IReadOnlyList<Variable> variables, int start)
    {
        var (first, length) = (variables[start], 0);
        while (first.ArrayName is not null && start + length < variables.Count
            && variables[start + length].ArrayName == first.ArrayName)
        {
            length++;
        }

        return length == 0 ? [] : first.MatrixShape is [_, ..] shape && Slot.CountOf(shape) == length ? shape : [length];
    }

    private void Add(Slot slot)
    {
        if (!_slots.TryAdd(slot.Name, slot))
        {
            throw new InvalidInputException($"The name '{slot.Name}' is given to two variables or outputs.");
        }

        foreach (var part in slot.IsArray ? slot.Parts : [])
        {
            Add(part);
        }
    }
}
