using Brink.Modeling.Formulas.Parsing;
using static System.FormattableString;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    public Value ArrayOf(Value[] items, Syntax syntax) =>
        Value.Array(items) is { Depth: <= InputLimits.FileNesting } array ? array : throw Error(syntax, Value.TooDeepCause);

    /// <summary>Applies a function to arrays of one shape, element by element. A single number goes with every element.</summary>
    public Value Map(Value[] operands, int at, Func<int[], int> apply)
    {
        if (CommonLength(operands, at) is not { } length)
        {
            return new(apply(Array.ConvertAll(operands, operand => operand.Node)));
        }

        var (items, parts) = (new Value[length], new Value[operands.Length]);
        for (var i = 0; i < length; i++)
        {
            Spend(operands.Length, at);
            for (var k = 0; k < parts.Length; k++)
            {
                parts[k] = operands[k].Items?[i] ?? operands[k];
            }

            items[i] = Map(parts, at, apply);
        }

        return Value.Array(items) with { IsRenumbered = Array.Exists(operands, operand => operand.IsRenumbered) };
    }

    private int? CommonLength(Value[] operands, int at)
    {
        var (length, depth) = ((int?)null, 0);
        foreach (var operand in operands)
        {
            if (operand.Items is not { } items)
            {
                continue;
            }

            // NumPy would pair a list with each row, and MATLAB would take a product of matrices.
            if (length is not null && operand.Depth != depth)
            {
                throw Error(at, "A matrix and a list cannot be paired element by element. "
                    + "Write the indices, as in A[i][j] * x[j], or dot(A, x) for their product.");
            }

            (length, depth) = length is null || length == items.Length ? (items.Length, operand.Depth) : throw Error(at,
                Invariant($"These arrays differ in length: {length} and {items.Length}. They are paired element by element, ")
                + "so make them equally long, or index them with a 'for' part.");
        }

        return length;
    }

    private Value Apply(Op op, Value a, int at) => a.Items is null ? new(_graph.Apply(op, a.Node)) : ApplyToEach(op, [a], at);

    private Value Apply(Op op, Value a, Value b, int at) =>
        (a.Items ?? b.Items) is null ? new(_graph.Apply(op, a.Node, b.Node)) : ApplyToEach(op, [a, b], at);

    private Value Select(Value condition, Value a, Value b, int at) => (condition.Items ?? a.Items ?? b.Items) is null
        ? new(_graph.Select(condition.Node, a.Node, b.Node))
        : ApplyToEach(Op.Select, [condition, a, b], at);

    private Value ApplyToEach(Op op, Value[] operands, int at) => Map(operands, at, nodes => nodes.Length switch
    {
        1 => _graph.Apply(op, nodes[0]),
        2 => _graph.Apply(op, nodes[0], nodes[1]),
        _ => _graph.Select(nodes[0], nodes[1], nodes[2]),
    });
}
