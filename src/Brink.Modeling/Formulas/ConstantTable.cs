namespace Brink.Modeling.Formulas;

/// <summary>A list of constants among the graph's tables.</summary>
/// <param name="Number">Its place in <see cref="Graph.Tables"/>.</param>
/// <param name="Rising">How many of its first entries are finite and each above the last.</param>
internal sealed record ConstantTable(int Number, int Rising)
{
    /// <summary>Adds a plain list to the graph's tables; null if an item is not a constant.</summary>
    public static ConstantTable? Of(Value[] items, Graph graph)
    {
        if (!Array.TrueForAll(items, item => item.Labels is null && graph.ConstantOf(item.Node) is not null))
        {
            return null;
        }

        var numbers = Array.ConvertAll(items, item => graph.ConstantOf(item.Node).GetValueOrDefault());
        var rising = numbers.TakeWhile((number, i) => double.IsFinite(number) && (i == 0 || number > numbers[i - 1])).Count();
        return new(graph.AddTable(numbers), rising);
    }
}
