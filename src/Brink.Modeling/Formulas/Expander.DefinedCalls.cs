using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using static System.FormattableString;

namespace Brink.Modeling.Formulas;

internal sealed partial class Expander
{
    // The call whose function's body this formula is.
    private Caller? _caller;

    // The body gets an expander of its own, so it sees its parameters and the file's names, but no counter of the caller's.
    private Value CallDefined(DefinedFunction function, CallSyntax call)
    {
        var body = new Expander(scope, function.Formula)
        {
            _caller = new(this, function, call.At, _caller?.Active ?? []),
            _sureRepeats = _sureRepeats,
        };
        var arguments = Arguments(call, function.Parameters.Length, function);
        for (var i = 0; i < arguments.Count; i++)
        {
            body._locals.Add(new(function.Parameters[i], 0, ValueOf(arguments[i])));
        }

        var active = body._caller.Active;
        if (!active.Add(function.Name))
        {
            throw Error(call, $"{Location.Quote(function.Name)} is circular: a function cannot call itself, even through others. "
                + "For a recurrence write an array, as in \"if(i == 1, 1, i * a[i - 1]) for i in 1..n\".");
        }

        var value = active.Count <= InputLimits.FormulaNesting ? body.ValueOf(function.Body) : throw Error(
            call, $"Functions call each other too deeply: the limit is {InputLimits.Show(InputLimits.FormulaNesting)} levels.");
        active.Remove(function.Name);
        return value;
    }

    // A template's formula is in another file, whose reader names the place.
    private string CallNote() => _caller?.Expander.Place(_caller.At) is { } at && at.Source == formula.Start.Source
        ? Invariant($" This is in the call of {Location.Quote(_caller.Function.Name)} on line {at.Line}.") : "";

    /// <summary>One call. <paramref name="Active"/> names the functions of all calls that have led to it.</summary>
    private sealed record Caller(Expander Expander, DefinedFunction Function, int At, HashSet<string> Active);
}
