namespace Brink.Modeling.Formulas;

/// <summary>What a name or a formula stands for: one node of the graph, or an array of such values.</summary>
internal readonly record struct Value(int Node, Value[]? Items = null)
{
    /// <summary>How many levels of arrays there are.</summary>
    public short Depth { get; private init; }

    /// <summary>Whether positions differ from the counter that made the items, so that an index could mean either.</summary>
    public bool IsRenumbered { get; init; }

    /// <summary>Every node, row by row.</summary>
    public IEnumerable<int> Nodes => Items is null ? [Node] : Items.SelectMany(item => item.Nodes);

    public static string TooDeepCause =>
        $"Arrays are nested too deeply: the limit is {InputLimits.Show(InputLimits.FileNesting)} levels.";

    public static Value Array(Value[] items) =>
        new(-1, items) { Depth = (short)(1 + (items.Length == 0 ? 0 : items.Max(item => item.Depth))) };
}
