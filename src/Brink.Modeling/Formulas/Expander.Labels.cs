using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using static System.FormattableString;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    /// <summary>The node of a single value that is to be computed with, which a label cannot be.</summary>
    public int NumberOf(Value value, int at) => value.Labels switch
    {
        null => value.Node,
        { NotNumbers: { } cell } => throw cell,
        { Variable: { } name, Texts: var texts } => throw Error(at,
            $"{Location.Quote(name)} is a choice, which has no size and no order. Look a number up by it, as in price[{name}], "
            + $"or compare it, as in {name} == {Location.Quote(texts[0])}."),
        _ => throw Error(at, "A label in quotes is not a number. It can be compared with a choice by == or !=."),
    };

    /// <summary>The truth of a comparison of two single values, of which at least one is a label.</summary>
    public int CompareLabels(Link link, Value left, Value right)
    {
        if (link.Operator is not (TokenKind.Equal or TokenKind.Unequal) || left.Labels is null || right.Labels is null)
        {
            return NumberOf(left.Labels is null ? right : left, link.At);
        }

        var (varying, other) = _graph.ConstantOf(left.Node) is null ? (left, right) : (right, left);
        var (known, given) = (varying.Labels!, other.Labels!);
        if (_graph.ConstantOf(varying.Node) is null && !Overlap(known, given, link.At))
        {
            throw given.Count == 1 ? Error(other == right ? link.Operand.At : link.At, known.Lacks(given.Texts[0]))
                : Error(link.At, $"These can never be equal: one is among {known}, and the other among {given}.");
        }

        var areEqual = _graph.Apply(Op.Equal, varying.Node, PlaceAmong(known, other, link.At));
        return link.Operator == TokenKind.Equal ? areEqual : _graph.Apply(Op.Not, areEqual);
    }

    private Value Label(string text) => Constant(1) with { Labels = new([text]) };

    private bool Overlap(Labels first, Labels second, int at)
    {
        var apart = second.Texts.TakeWhile(text => first.PlaceOf(text) == 0).Count();
        Spend(apart, at);
        return apart < second.Count;
    }

    // The node that gives a label's place in another list, or 0 where that lacks it.
    private int PlaceAmong(Labels others, Value label, int at)
    {
        var own = label.Labels!;
        if (own == others)
        {
            return label.Node;
        }

        if (_graph.ConstantOf(label.Node) is { } place)
        {
            return double.IsNaN(place) ? label.Node : _graph.Constant(others.PlaceOf(own.Texts[(int)place - 1]));
        }

        Spend(own.Count, at);
        return _graph.Lookup([.. own.Texts.Select(text => _graph.Constant(others.PlaceOf(text)))], label.Node);
    }

    /// <summary>Picks among single values that are all numbers or all labels, by a function of their nodes.</summary>
    private Value OneOf(Value[] options, int at, Func<int[], int> pick)
    {
        if (options.Length == 0 || Array.Exists(options, option => option.Labels is null))
        {
            return new(pick(Array.ConvertAll(options, option => NumberOf(option, at))));
        }

        Labels[] lists = [.. options.Select(option => option.Labels!).Distinct()];
        Spend(lists.Length > 1 ? lists.Sum(list => (long)list.Count) : 0, at);
        var all = lists is [var only] ? only : Joined(lists);
        return new(pick(Array.ConvertAll(options, option => PlaceAmong(all, option, at)))) { Labels = all };
    }

    // A variable's order is kept where it covers the rest, and no other variable orders them otherwise.
    private static Labels Joined(Labels[] lists)
    {
        var all = new Labels(lists.SelectMany(list => list.Texts));
        return Array.FindAll(lists, list => list.Variable is not null) is [var first, ..] declared && first.Count == all.Count
            && Array.TrueForAll(declared, list => list.Texts.SequenceEqual(first.Texts)) ? first : all;
    }

    /// <summary>The node of the position that an index names in an array.</summary>
    private int PositionIn(Value array, Value index, IndexSyntax syntax, Syntax at)
    {
        if (index.Items is not null)
        {
            throw NotSingle(at, index);
        }

        if (array.Labels is { } keys)
        {
            var wanted = index.Labels ?? throw Error(at, $"{Subject(syntax)} is a table by label, so its index is a choice or "
                + $"a label in quotes: one of {keys}.");
            var possible = _graph.ConstantOf(index.Node) is { } place && !double.IsNaN(place) ? [wanted.Texts[(int)place - 1]]
                : wanted.Texts;
            return possible.FirstOrDefault(text => keys.PlaceOf(text) == 0) is { } lacking
                ? throw Error(at, $"{Subject(syntax)} has no entry for {Location.Quote(lacking)}. It has {keys}.")
                : PlaceAmong(keys, index, at.At);
        }

        return index.Labels switch
        {
            null => index.Node,
            { NotNumbers: { } cell } => throw cell,
            { Variable: null } => throw Error(at, $"{Subject(syntax)} is a plain list, so it has no labels. "
                + "Write it as a table, as in { steel = 3, titanium = 30 }."),
            { Variable: var name, Count: var count } when count != array.Items!.Length => throw Error(at,
                Invariant($"{Subject(syntax)} has length {array.Items.Length}, but {Location.Quote(name)} has {count} choices. ")
                + $"Give one entry for each, in their order: {index.Labels}."),
            _ => index.Node,
        };
    }

    /// <summary>Puts tables that are paired element by element into the order of the first, and gives its keys.</summary>
    private Labels? Align(Value[] operands, int at)
    {
        if (Array.Find(operands, operand => operand is { Items: not null, Labels: not null }).Labels is not { } keys)
        {
            return null;
        }

        for (var k = 0; k < operands.Length; k++)
        {
            if (operands[k] is { Items: { } items, Labels: var own } && own != keys)
            {
                operands[k] = own?.Count == keys.Count && keys.Texts.All(text => own.PlaceOf(text) > 0)
                    ? Value.Array([.. keys.Texts.Select(text => items[own.PlaceOf(text) - 1])])
                    : throw Error(at, "A table by label can only be paired with a table of the same labels. "
                        + "Index each by the choice, as in price[material] * density[material].");
            }
        }

        return keys;
    }
}
