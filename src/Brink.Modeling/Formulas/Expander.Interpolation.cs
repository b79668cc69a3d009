using Brink.Modeling.Formulas.Parsing;
using static System.FormattableString;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    // About how many operations one interpolation takes, beside its look-ups.
    private const int InterpolationSize = 10;

    private Value Interpolate(CallSyntax call)
    {
        var arguments = Arguments(call, 3);
        var (x, xs, ys) = (ValueOf(arguments[0]), ListOf(arguments[1]), ListOf(arguments[2]));
        if (xs.Length != ys.Length)
        {
            throw Error(arguments[2], Invariant($"interp needs one y for each x, and has {xs.Length} xs and {ys.Length} ys."));
        }

        var table = scope.TableOf(xs)
            ?? throw Error(arguments[1], "The xs of interp cannot depend on a variable or an output. Only the ys can.");
        if (table.Rising < xs.Length)
        {
            throw Error(arguments[1], Invariant($"The xs of interp must be finite and rise, and number {table.Rising + 1} ")
                + "does not. Sort the table by x, and give each x once.");
        }

        return Map([x], call.At, nodes => Interpolate(nodes[0], table, xs, ys, call.At));

        Value[] ListOf(Syntax syntax) => ValueOf(syntax) is { Depth: 1, Items: { Length: > 1 } items, Labels: null }
            ? scope.TableOf(items) is not null ? items : Array.ConvertAll(items, item => new Value(NumberOf(item, syntax.At)))
            : throw Error(syntax, "Write interp(x, xs, ys), in which xs and ys are lists of at least two numbers.");
    }

    private int Interpolate(int x, ConstantTable table, Value[] xs, Value[] ys, int at)
    {
        Spend(InterpolationSize, at);
        var within = _graph.Apply(Op.Min, _graph.Apply(Op.Max, x, xs[0].Node), xs[^1].Node);
        var first = _graph.Read(Op.Segment, table.Number, within);
        var second = _graph.Apply(Op.Add, first, _graph.Constant(1));
        var (x1, x2, y1, y2) = (Entry(xs, first), Entry(xs, second), Entry(ys, first), Entry(ys, second));
        var share = _graph.Apply(Op.Divide, _graph.Apply(Op.Subtract, within, x1), _graph.Apply(Op.Subtract, x2, x1));
        var between = _graph.Apply(Op.Add, y1, _graph.Apply(Op.Multiply, share, _graph.Apply(Op.Subtract, y2, y1)));

        // y1 + (y2 − y1) need not round to y2.
        return _graph.Select(_graph.Apply(Op.Equal, within, x2), y2, between);

        int Entry(Value[] list, int index)
        {
            if (_graph.ConstantOf(index) is { } known)
            {
                return double.IsNaN(known) ? index : list[(int)known - 1].Node;
            }

            if (scope.TableOf(list) is { } constants)
            {
                return _graph.Read(Op.Lookup, constants.Number, index);
            }

            Spend(LookUpSize * list.Length, at);
            return _graph.Lookup(Array.ConvertAll(list, item => item.Node), index);
        }
    }
}
