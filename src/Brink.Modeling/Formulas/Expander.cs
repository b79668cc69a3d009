using System.Runtime.CompilerServices;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;

namespace Brink.Modeling.Formulas;

/// <summary>
/// Turns one formula's syntax into nodes of the graph: looks up its names, and writes out its loops, indices and calls.
/// </summary>
internal sealed partial class Expander(Scope scope, LocatedText formula)
{
    private readonly Graph _graph = scope.Graph;
    private readonly List<Local> _locals = [];
    private long _localReads;

    /// <summary>Expands a formula that stands alone. It may give an array.</summary>
    public static Value Expand(Scope scope, LocatedText formula) =>
        new Expander(scope, formula).ValueOf(Parser.ParseDefinition(formula));

    /// <summary>Parses a formula that must give one number.</summary>
    public static Syntax ParseAlone(LocatedText formula) => Parser.Parse(formula) switch
    {
        (_, [var loop, ..]) => throw formula.At(loop.Counter.At).Error(
            "One number is needed here, so a 'for' part belongs inside sum, prod, min, max, mean or norm: "
            + "sum(x[i] for i in 1..n)."),
        var (body, _) => body,
    };

    /// <summary>The node of one number.</summary>
    public int NodeOf(Syntax syntax) => NumberOf(SingleOf(syntax), syntax.At);

    /// <summary>One number or one label.</summary>
    public Value SingleOf(Syntax syntax) =>
        ValueOf(syntax) is var value && value.Items is null ? value : throw NotSingle(syntax, value);

    public Value ValueOf(Syntax syntax)
    {
        Spend(1, syntax.At);
        return syntax switch
        {
            NumberSyntax number => Constant(number.Value),
            NameSyntax name => Find(name),
            LabelSyntax label => Label(label.Text),
            _ when !RuntimeHelpers.TryEnsureSufficientExecutionStack() => throw Error(syntax, Parser.TooDeepCause),
            IndexSyntax index => Index(index),
            ChainSyntax chain => Chain(chain),
            PowerSyntax power => Apply(Op.Pow, ValueOf(power.Base), ValueOf(power.Exponent), power.Exponent.At),
            UnarySyntax unary => Apply(unary.Op, ValueOf(unary.Operand), unary.At),
            CallSyntax call => Call(call),
            ListSyntax list => ArrayOf([.. list.Items.Select(ValueOf)], list),
            ComputedArraySyntax array => new ComputedArray(this, array).Complete(),
            _ => Comparison((ComparisonSyntax)syntax),
        };
    }

    public ProblemFileException Error(Syntax syntax, string cause) => Error(syntax.At, cause);

    private ProblemFileException Error(int at, string cause) => formula.At(at).Error(cause + CallNote());

    private Location Place(int at) => formula.At(at);

    private Value Constant(double number) => new(_graph.Constant(number));

    private double? ConstantOf(Value value) => value is { Items: null, Labels: null } ? _graph.ConstantOf(value.Node) : null;

    private ProblemFileException NotSingle(Syntax syntax, Value array) => Error(syntax, array.Labels is { } keys
        ? $"This is a table with the labels {keys}, and one number is needed. Index it by a choice, as in price[material]."
        : NameOf(syntax) is { } name
        ? $"{Location.Quote(name)} is an array here, and one number is needed. "
            + $"Index it, as in {name}{(syntax is IndexSyntax ? "[i][j]" : "[1]")}, or join its elements with sum or max."
        : "This is an array, and one number is needed. Index the arrays in it, or put it inside sum(...) or max(...).");

    private void Spend(long size, int at)
    {
        if (!scope.Spend(size))
        {
            throw TooLarge(at);
        }
    }

    // The outermost loop or call is the place to look, since the innermost only happened to be last.
    private ProblemFileException TooLarge(int at) => _caller?.Expander.TooLarge(_caller.At) ?? Error(_outermostLoop ?? at,
        "The formulas are too large once their sums, arrays and calls are written out: "
        + $"the limit is {InputLimits.Show(InputLimits.ExpandedSize)} names, numbers and operations, "
        + $"of which {InputLimits.Show(InputLimits.Operations)} may differ.");

    private int PlaceOfLocal(string name)
    {
        var place = _locals.Count - 1;
        while (place >= 0 && _locals[place].Name != name)
        {
            place--;
        }

        return place;
    }

    private Value Find(NameSyntax name)
    {
        if (PlaceOfLocal(name.Name) is >= 0 and var place)
        {
            _localReads++;
            return _locals[place].Value ?? Constant(_locals[place].Counter);
        }

        return scope.Find(name.Name, formula.At(name.At)) ?? Constant(Functions.Constant(name.Name) ?? throw Unknown(name));
    }

    private ProblemFileException Unknown(NameSyntax name) => Error(name, Functions.Names.Contains(Functions.Plain(name.Name))
        ? $"'{name.Name}' is a function. Put its argument in round brackets, as in {name.Name}(x), or define the name in [let]."
        : $"Unknown name {Location.Quote(name.Name)}." + (_caller?.Expander.PlaceOfLocal(name.Name) >= 0
            ? " A function sees no counter or parameter of its caller. Pass it as an argument."
            : scope.Hint(name.Name, ["pi", .. _locals.Select(local => local.Name)])));

    private Value Chain(ChainSyntax chain)
    {
        var result = ValueOf(chain.First);
        foreach (var link in chain.Links)
        {
            Op? op = link.Operator switch
            {
                TokenKind.Plus => Op.Add,
                TokenKind.Minus => Op.Subtract,
                TokenKind.Times => Op.Multiply,
                TokenKind.Divide => Op.Divide,
                _ => null,
            };
            result = op is null ? Join(link.Operator == TokenKind.Or, result, link.Operand)
                : Apply(op.Value, result, ValueOf(link.Operand), link.At);
        }

        return result;
    }

    // Where the left side settles the matter the right is not expanded, so "i > 1 and x[i - 1] > 0" is safe.
    private Value Join(bool isOr, Value left, Syntax right)
    {
        var settled = Constant(isOr ? 1 : 0);
        if (ConstantOf(left) is { } known && !double.IsNaN(known) && (known != 0) == isOr)
        {
            return settled;
        }

        var truth = Branch(right);
        truth = right is ComparisonSyntax ? truth : Select(truth, Constant(1), Constant(0), right.At);
        return isOr ? Select(left, settled, truth, right.At) : Select(left, truth, settled, right.At);
    }

    // A part that other values of the counters may rule out.
    private Value Branch(Syntax syntax)
    {
        (var repeatsBefore, _sureRepeats) = (_sureRepeats, 1);
        var value = ValueOf(syntax);
        _sureRepeats = repeatsBefore;
        return value;
    }

    private Value Comparison(ComparisonSyntax comparison)
    {
        var (left, all) = (ValueOf(comparison.First), Constant(1));
        foreach (var link in comparison.Links)
        {
            var right = ValueOf(link.Operand);
            (left, all) = (right, Apply(Op.Multiply, all, Compare(link, left, right), link.At));
        }

        return all;
    }

    private Value Compare(Link link, Value left, Value right) => link.Operator switch
    {
        _ when (left.Items ?? right.Items) is not null =>
            MapValues([left, right], link.At, pair => Compare(link, pair[0], pair[1])),
        _ when (left.Labels ?? right.Labels) is not null => new(CompareLabels(link, left, right)),
        TokenKind.Less => Apply(Op.Less, left, right, link.At),
        TokenKind.AtMost => Apply(Op.AtMost, left, right, link.At),
        TokenKind.Greater => Apply(Op.Less, right, left, link.At),
        TokenKind.AtLeast => Apply(Op.AtMost, right, left, link.At),
        TokenKind.Equal => Apply(Op.Equal, left, right, link.At),
        _ => Apply(Op.Not, Apply(Op.Equal, left, right, link.At), link.At),
    };

    /// <summary>A name that only this formula sees: a range's counter, or else a parameter or an array's element.</summary>
    private readonly record struct Local(string Name, int Counter, Value? Value);
}
