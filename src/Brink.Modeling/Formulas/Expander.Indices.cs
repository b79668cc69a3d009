using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    // A look-up by a variable compares and selects for each entry.
    private const long LookUpSize = 3;

    private static string? NameOf(Syntax syntax) => (syntax as NameSyntax ?? (syntax as IndexSyntax)?.Array as NameSyntax)?.Name;

    private static string Subject(IndexSyntax syntax) => NameOf(syntax) is { } name ? Location.Quote(name) : "This";

    private ComputedArray? Unfinished(Syntax syntax) => syntax is NameSyntax { Name: var name }
        && scope.Unfinished.TryGetValue(name, out var array) && PlaceOfLocal(name) < 0 ? array : null;

    private Value Index(IndexSyntax syntax) => Unfinished(syntax.Array) is { } array ? PickEarlier(array, array, syntax, 0)
        : Pick(syntax.Array is NameSyntax name ? Find(name) : ValueOf(syntax.Array), syntax, 0);

    private Value Pick(Value array, IndexSyntax syntax, int level)
    {
        if (level == syntax.Indices.Count)
        {
            return array;
        }

        var at = syntax.Indices[level];
        var items = array.IsRenumbered ? throw Renumbered(syntax, level) : array.Items ?? throw Error(at, level == 0
            ? $"{Subject(syntax)} is one {(array.Labels is null ? "number" : "label")}, not an array, so it takes no index."
            : $"{Subject(syntax)} has too many indices here.");
        var index = PositionIn(array, ValueOf(at), syntax, at);
        return _graph.ConstantOf(index) switch
        {
            null => LookUp(items, index, syntax, level),
            { } i when i >= 1 && i <= items.Length && double.IsInteger(i) => Pick(items[(int)i - 1], syntax, level + 1),
            { } i => throw Error(at, NoElement(syntax, level, i)
                + $" The array runs from {Element(syntax, level, 1)} to {Element(syntax, level, items.Length)}."),
        };
    }

    private Value LookUp(Value[] items, int index, IndexSyntax syntax, int level)
    {
        Spend(LookUpSize * items.Length, syntax.At);
        return MapValues(Array.ConvertAll(items, item => Pick(item, syntax, level + 1)), syntax.At,
            row => OneOf(row, syntax.At, nodes => _graph.Lookup(nodes, index)));
    }

    // Lets the array grow as far as the element, unless it is itself waiting for this formula.
    private Value PickEarlier(ComputedArray array, ComputedArray part, IndexSyntax syntax, int level)
    {
        var at = syntax.Indices[level];
        var i = _graph.ConstantOf(NodeOf(at)) ?? throw Error(
            at, $"{Subject(syntax)} is not complete here, so its index cannot depend on a variable or an output.");
        if (!part.IsRenumbered && (i < 1 || !double.IsInteger(i)))
        {
            throw Error(at, NoElement(syntax, level, i)
                + (i < 1 ? $" Give the first element its own value, as in if(i == 1, 0, {NameOf(syntax)}[i - 1])." : ""));
        }

        while (!part.IsRenumbered && part.Items.Count < i && part.Whole is null)
        {
            if (part.Row is { } row && part.Items.Count + 1 == i && level + 1 < syntax.Indices.Count)
            {
                return PickEarlier(array, row, syntax, level + 1);
            }

            if (array.IsBusy)
            {
                throw Error(at, $"{Element(syntax, level, i)}{AtCounters()} is not known yet, so this is circular. "
                    + $"An element can only depend on earlier ones, as in {NameOf(syntax)}[i - 1].");
            }

            array.Advance();
        }

        return part.Whole is { } whole ? Pick(whole, syntax, level)
            : part.IsRenumbered ? throw Renumbered(syntax, level)
            : Pick(part.Items[(int)i - 1], syntax, level + 1);
    }

    private ProblemFileException Renumbered(IndexSyntax syntax, int level) => Error(syntax.Indices[level],
        $"{Subject(syntax)} comes from a range that does not start at 1, or from a filter, so an index could mean the counter "
        + "or the position. Define it over 1..n with no filter, or use it whole.");

    private string NoElement(IndexSyntax syntax, int level, double index) => $"{Element(syntax, level, index)}{AtCounters()} "
        + (index == 0 ? "does not exist: indices start at 1." : double.IsInteger(index) ? "is out of range."
            : "has an index that is not whole.");

    private static string Element(IndexSyntax syntax, int level, double index) =>
        $"{NameOf(syntax)}{string.Concat(Enumerable.Repeat("[...]", level))}[{TypedNumber.Text(index)}]";

    private string AtCounters()
    {
        var counters = string.Join(", ",
            from local in _locals
            let number = local.Value is { } value ? ConstantOf(value) : local.Counter
            where number is not null
            select $"{local.Name} = {TypedNumber.Text(number.GetValueOrDefault())}");
        return counters.Length > 0 ? $", at {counters}," : "";
    }
}
