namespace Brink.Modeling.Formulas.Structures;

/// <summary>
/// Writes a row as the greatest of several: max(a, b) − c becomes a − c and b − c. It passes only through operations that keep or
/// reverse order, as their rounding does too, so the row holds exactly where all the parts do.
/// </summary>
internal sealed class RowSplitter(Graph graph, KinkMap kinks, Allowance allowance)
{
    /// <summary>The parts, less constant ones that hold; the row itself if it cannot be split.</summary>
    public List<int> Split(int row) =>
        Split(row, sign: 1, depth: 0).FindAll(part => !(graph.ConstantOf(part) <= 0)) is { Count: > 1 } parts ? parts : [row];

    // The node is the greatest of the parts for a sign of 1, and the least for −1.
    private List<int> Split(int number, int sign, int depth)
    {
        if (!kinks.HasKink(number) || depth > Allowance.DeepestPiece || !allowance.Spend(1))
        {
            return [number];
        }

        var (op, a, b, _) = graph[number];
        List<int> Each(IEnumerable<int> arguments) => [.. arguments.SelectMany(argument => Split(argument, sign, depth + 1))];
        List<int> Through(int operand, int direction, Converter<int, int> rebuild) =>
            Split(operand, sign * direction, depth + 1) is var parts && allowance.Spend(parts.Count)
                ? parts.ConvertAll(rebuild)
                : [number];
        List<int> Left(int direction) => Through(a, direction, part => graph.Apply(op, part, b));
        List<int> Right(int direction) => Through(b, direction, part => graph.Apply(op, a, part));
        return op switch
        {
            Op.Max or Op.Min when op == Op.Max == sign > 0 =>
                kinks.ArgumentsOf(number) is var arguments && allowance.Spend(arguments.Count) ? Each(arguments) : [number],
            Op.Abs when sign > 0 => Each([a, graph.Apply(Op.Negate, a)]),
            Op.Negate => Through(a, -1, part => graph.Apply(Op.Negate, part)),
            Op.Add or Op.Subtract or Op.Excess when !kinks.HasKink(b) => Left(1),
            Op.Add or Op.Subtract or Op.Excess when !kinks.HasKink(a) => Right(op == Op.Add ? 1 : -1),
            Op.Multiply or Op.Divide when SignOf(b) is not 0 and var direction => Left(direction),
            Op.Multiply when SignOf(a) is not 0 and var direction => Right(direction),
            _ => [number],
        };
    }

    private int SignOf(int node) => graph.ConstantOf(node) is { } value && double.IsFinite(value) ? Math.Sign(value) : 0;
}
