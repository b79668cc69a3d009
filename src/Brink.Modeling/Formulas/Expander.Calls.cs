using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    private Value Call(CallSyntax call)
    {
        var typed = call.Function.Name;
        if (IsIndex(call))
        {
            return IndexInRoundBrackets(call);
        }

        var name = Functions.Plain(typed);
        return scope.FunctionNamed(typed) is { } defined ? CallDefined(defined, call)
            : Functions.FoldOf(name) is { } fold ? Reduce(fold, call)
            : Functions.Simple(name) is { } op ? Simple(op, call)
            : Special(name, call);
    }

    private Value Special(string name, CallSyntax call) => name switch
    {
        "if" => Choose(Arguments(call, 3), call.At),
        "len" or "length" => Constant(Unfinished(Arguments(call, 1)[0])?.Length ?? ValueOf(call.Arguments[0]).Items?.Length
            ?? throw Error(call.Arguments[0], $"{call.Function.Name} needs an array, and this is one number.")),
        "and" or "or" when call.Arguments.Count > 1 && call.Loops.Count == 0 => JoinAll(name == "or", call.Arguments),
        "dot" => Dot(call),
        "hypot" => Hypotenuse(call),
        "clamp" or "clip" => Clamp(call),
        "interp" => Interpolate(call),
        "pi" when call.Arguments.Count == 0 => Constant(Math.PI),
        "pi" or "π" => throw MissingTimes(call),
        _ => throw UnknownFunction(call, name),
    };

    private Value JoinAll(bool isOr, List<Syntax> parts) =>
        parts.Skip(1).Aggregate(ValueOf(parts[0]), (left, right) => Join(isOr, left, right));

    private ProblemFileException UnknownFunction(CallSyntax call, string name)
    {
        var hint = Spelling.Hint(name, scope.FunctionNames.Concat(Functions.Names));
        var advice = hint.Length > 0 ? hint : $" The functions are {string.Join(", ", Functions.Names)}.";
        return Error(call, $"Unknown function {Location.Quote(call.Function.Name)}.{advice}");
    }

    // MATLAB and Fortran write x(1).
    private bool IsIndex(CallSyntax call) => PlaceOfLocal(call.Function.Name) >= 0
        || (scope.Defines(call.Function.Name) && scope.FunctionNamed(call.Function.Name) is null);

    private Value IndexInRoundBrackets(CallSyntax call) =>
        (Unfinished(call.Function) is not null || Find(call.Function).Items is not null)
            && call is { Arguments.Count: > 0, Loops.Count: 0 }
            ? Index(new(call.Function, call.Arguments))
            : throw MissingTimes(call);

    private ProblemFileException MissingTimes(CallSyntax call) => Error(call, Functions.Names.Contains(call.Function.Name)
        ? $"The file's own '{call.Function.Name}' hides the function of that name. Rename it, or write * to multiply by it."
        : $"{Location.Quote(call.Function.Name)} is not a function. To multiply, write * before the bracket.");

    private Value Simple(Op op, CallSyntax call)
    {
        if (call.Function.Name == "LOG")
        {
            throw Error(call, "LOG is ambiguous: it has base 10 in Excel and base e elsewhere. Write log10(x) or ln(x).");
        }

        if (call.Function.Name == "ATAN2")
        {
            scope.Warn(
                formula.At(call.At),
                "ATAN2 is read as atan2(y, x). Excel takes x first, so swap the arguments of a formula from there.");
        }

        var arguments = Arguments(call, Arithmetic.OperandCount(op));
        return arguments.Count == 1 ? Apply(op, ValueOf(arguments[0]), call.At)
            : Apply(op, ValueOf(arguments[0]), ValueOf(arguments[1]), call.At);
    }

    // A branch that is never taken is not expanded, so "if(i > 1, x[i - 1], 0)" is safe.
    private Value Choose(List<Syntax> arguments, int at)
    {
        var condition = ValueOf(arguments[0]);
        return ConstantOf(condition) is { } known && !double.IsNaN(known) ? Branch(arguments[known != 0 ? 1 : 2])
            : Select(condition, Branch(arguments[1]), Branch(arguments[2]), at);
    }

    private Value Clamp(CallSyntax call)
    {
        var arguments = Arguments(call, 3);
        var (x, low, high) = (ValueOf(arguments[0]), ValueOf(arguments[1]), ValueOf(arguments[2]));
        return ConstantOf(low) > ConstantOf(high)
            ? throw Error(arguments[1], "The lower limit is above the upper one. Write clamp(x, low, high).")
            : Apply(Op.Min, Apply(Op.Max, x, low, call.At), high, call.At);
    }

    private List<Syntax> Arguments(CallSyntax call, int count, DefinedFunction? defined = null)
    {
        if (call.Loops.Count > 0)
        {
            throw Error(call.Loops[0].Counter, "Only sum, prod, min, max, mean and norm take a 'for' part. "
                + "To pass an array, put it in square brackets: [x[i] for i in 1..n].");
        }

        var advice = Functions.Plain(call.Function.Name) switch
        {
            _ when call.Arguments.Count == count => "",
            _ when defined is not null => $" It is defined as {Location.Quote(defined.Heading)}.",
            "log" => " For another base write log(x) / log(base).",
            "round" => " To keep two decimals write round(100 * x) / 100.",
            "if" => " Write if(condition, a, b).",
            "clamp" => " Write clamp(x, low, high).",
            "interp" => " Write interp(x, xs, ys).",
            "hypot" => " For an array's length write norm(x).",
            _ => "",
        };
        return call.Arguments.Count == count ? call.Arguments
            : throw (call.Arguments.Count > count ? DecimalComma(call) : null) ?? Error(call, FormattableString.Invariant(
                $"{call.Function.Name} takes {count} argument{(count == 1 ? "" : "s")}, not {call.Arguments.Count}.{advice}"));
    }

    private ProblemFileException? DecimalComma(CallSyntax call, string advice = "") => call.TightComma < 0 ? null
        : formula.At(call.TightComma).Error(NumberText.DecimalCommaCause(formula.Text, call.TightComma) + advice);
}
