using Brink.Modeling.Formulas.Parsing;
using static System.FormattableString;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    public Value ArrayOf(Value[] items, Syntax syntax) =>
        Value.Array(items) is { Depth: <= InputLimits.FileNesting } array ? array : throw Error(syntax, Value.TooDeepCause);

    /// <summary>Applies a function to arrays of one shape, element by element. A single value goes with every element.</summary>
    /// <remarks>It may reorder the items of the operands that are tables.</remarks>
    public Value MapValues(Value[] operands, int at, Func<Value[], Value> apply)
    {
        var keys = Align(operands, at);
        if (CommonLength(operands, at) is not { } length)
        {
            return apply(operands);
        }

        var (items, parts) = (new Value[length], new Value[operands.Length]);
        for (var i = 0; i < length; i++)
        {
            Spend(operands.Length, at);
            for (var k = 0; k < parts.Length; k++)
            {
                parts[k] = operands[k].Items?[i] ?? operands[k];
            }

            items[i] = MapValues(parts, at, apply);
        }

        return Value.Array(items) with { IsRenumbered = Array.Exists(operands, operand => operand.IsRenumbered), Labels = keys };
    }

    /// <summary>The same for a function of numbers.</summary>
    private Value Map(Value[] operands, int at, Func<int[], int> apply) =>
        MapValues(operands, at, singles => new(apply(Array.ConvertAll(singles, single => NumberOf(single, at)))));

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

    private Value Apply(Op op, Value a, int at) => a.Items is null ? new(_graph.Apply(op, NumberOf(a, at)))
        : ApplyToEach(op, [a], at);

    private Value Apply(Op op, Value a, Value b, int at) => (a.Items ?? b.Items) is null
        ? new(_graph.Apply(op, NumberOf(a, at), NumberOf(b, at)))
        : ApplyToEach(op, [a, b], at);

    private Value ApplyToEach(Op op, Value[] operands, int at) =>
        Map(operands, at, nodes => nodes.Length == 1 ? _graph.Apply(op, nodes[0]) : _graph.Apply(op, nodes[0], nodes[1]));

    private Value Select(Value condition, Value a, Value b, int at) => MapValues([condition, a, b], at, singles =>
        OneOf(singles[1..], at, nodes => _graph.Select(NumberOf(singles[0], at), nodes[0], nodes[1])));
}
