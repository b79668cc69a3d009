using Brink.Modeling.Formulas.Parsing;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    private Value Reduce(Fold fold, CallSyntax call)
    {
        var total = new Total(_graph, fold);
        if (call.Loops.Count > 0)
        {
            var term = call.Arguments.Count == 1 ? call.Arguments[0]
                : throw DecimalComma(call) ?? Error(call, $"{call.Function.Name} takes one formula before 'for'.");
            Repeat(call.Loops, step => total.Include(NodeOf(term), step.Condition));
        }
        else
        {
            RefuseDecimalComma(call);
            foreach (var argument in call.Arguments)
            {
                var value = ValueOf(argument);
                if (value.Items is not null && call.Arguments.Count > 1)
                {
                    CheckArrayAmongOthers(fold, call, argument);
                }

                Include(total, value, call);
            }
        }

        return call.Arguments.Count > 0 && total.Result() is { } node ? new(node)
            : throw Error(call, $"{call.Function.Name} has no values here.");
    }

    private void Include(Total total, Value value, CallSyntax call)
    {
        if (value.Items is null)
        {
            total.Include(NumberOf(value, call.At));
            return;
        }

        Spend(value.Items.Length, call.At);
        foreach (var item in value.Items)
        {
            Include(total, item, call);
        }
    }

    // Elsewhere max(x, 0) works on each element, and the 1 of norm(x, 1) or mean(A, 1) is an option.
    private void CheckArrayAmongOthers(Fold fold, CallSyntax call, Syntax argument)
    {
        var name = call.Function.Name;
        if (fold is Fold.Mean or Fold.Norm)
        {
            throw Error(call, $"{name} takes one array and nothing else. " + (fold == Fold.Norm
                ? "It is the 2-norm: for others write sum(abs(x)) or max(abs(x))."
                : "For each row's mean write [mean(row) for row in A]."));
        }

        if (fold is Fold.Min or Fold.Max)
        {
            var remark = $"With an array among its arguments, {name} gives one number, not one for each element. "
                + $"To say so write {name}({name}(x), y), and for one each [{name}(v, y) for v in x] or clamp(x, low, high).";

            // Released files may name an array here.
            if (argument is NameSyntax or IndexSyntax || (argument is CallSyntax inner && IsIndex(inner)))
            {
                scope.Warn(formula.At(call.At), remark);
                return;
            }

            throw Error(call, remark);
        }
    }

    private Value Dot(CallSyntax call)
    {
        var arguments = Arguments(call, 2);
        var (left, right) = (ValueOf(arguments[0]), ValueOf(arguments[1]));
        return (left, right.Depth) switch
        {
            ({ Depth: 1 }, 1) => WithRight(left),
            ({ Depth: 2, Items: { } rows }, 1) =>
                Value.Array(Array.ConvertAll(rows, WithRight)) with { IsRenumbered = left.IsRenumbered, Labels = left.Labels },
            _ => throw Error(call, $"{call.Function.Name} takes two lists, or a matrix and then a list. "
                + "For the sum of all products of two matrices' elements write sum(A * B)."),
        };

        Value WithRight(Value row)
        {
            var total = new Total(_graph, Fold.Sum);
            Include(total, Apply(Op.Multiply, row, right, call.At), call);
            return new(total.Result().GetValueOrDefault());
        }
    }

    private Value Hypotenuse(CallSyntax call)
    {
        RefuseDecimalComma(call);
        return Map([.. Arguments(call, Math.Max(2, call.Arguments.Count)).Select(ValueOf)], call.At, sides =>
        {
            var total = new Total(_graph, Fold.Norm);
            Array.ForEach(sides, side => total.Include(side));
            return total.Result().GetValueOrDefault();
        });
    }

    // max(0,1 - x) is plainly two arguments, but max(x, 0,5) may be two or three.
    private void RefuseDecimalComma(CallSyntax call)
    {
        if (call.Arguments.Count > 2
            && DecimalComma(call, " If these are two arguments, put a space after the comma.") is { } error)
        {
            throw error;
        }
    }
}
