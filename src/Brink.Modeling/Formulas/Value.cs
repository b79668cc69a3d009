namespace Brink.Modeling.Formulas;

/// <summary>What a name or a formula stands for: one node of the graph, or an array of such values.</summary>
internal readonly record struct Value(int Node, Value[]? Items = null)
{
    /// <summary>How many levels of arrays there are.</summary>
    public short Depth { get; private init; }

    /// <summary>Whether positions differ from the counter that made the items, so that an index could mean either.</summary>
    public bool IsRenumbered { get; init; }

    /// <summary>For a single value, the labels of which it is one; null for a number. For an array, its items' keys.</summary>
    public Labels? Labels { get; init; }

    /// <summary>Every node, row by row.</summary>
    public IEnumerable<int> Nodes => Singles.Select(single => single.Node);

    /// <summary>Every single value, row by row.</summary>
    public IEnumerable<Value> Singles => Items is null ? [this] : Items.SelectMany(item => item.Singles);

    public static string TooDeepCause =>
        $"Arrays are nested too deeply: the limit is {InputLimits.Show(InputLimits.FileNesting)} levels.";

    public static Value Array(Value[] items) =>
        new(-1, items) { Depth = (short)(1 + (items.Length == 0 ? 0 : items.Max(item => item.Depth))) };
}
