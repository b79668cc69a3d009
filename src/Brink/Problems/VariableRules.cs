using static System.FormattableString;

namespace Brink.Problems;

/// <summary>What makes a variable's settings usable.</summary>
internal static class VariableRules
{
    /// <summary>The variable as a problem holds it, which is as an integer from 0 to 1 if it is binary.</summary>
    /// <exception cref="InvalidInputException">It has a fault, which the message names.</exception>
    public static Variable Checked(Variable variable)
    {
        if (variable is { Binary: true, Choices: null })
        {
            variable = variable with
            {
                Min = double.IsNegativeInfinity(variable.Min) ? 0 : variable.Min,
                Max = double.IsPositiveInfinity(variable.Max) ? 1 : variable.Max,
                Integer = true,
            };
        }

        Check(variable);
        return variable;
    }

    /// <summary>Throws an <see cref="InvalidInputException"/> if checked elements that must differ cannot.</summary>
    public static void CheckArray(Variable[] elements)
    {
        if (elements[0].Distinct && DistinctFault(elements) is { } fault)
        {
            throw new InvalidInputException($"Variable '{elements[0].ArrayName ?? elements[0].Name}': {fault}.");
        }
    }

    /// <summary>Throws an <see cref="InvalidInputException"/> that names the variable and its fault, if it has one.</summary>
    public static void Check(Variable variable)
    {
        if (string.IsNullOrWhiteSpace(variable.Name))
        {
            throw new InvalidInputException("A variable needs a name.");
        }

        if ((ChoiceFault(variable) ?? BoundsFault(variable) ?? KindFault(variable) ?? ValuesFault(variable)) is { } fault)
        {
            throw new InvalidInputException($"Variable '{variable.Name}': {fault}.");
        }
    }

    private static string? ChoiceFault(Variable v) => v switch
    {
        { Choices: null } => null,
        { Choices.Count: 0 } => "the list of choices is empty",
        _ when v.Choices.Any(string.IsNullOrWhiteSpace) => "a choice needs a label that is not blank",
        _ when v.Choices.Any(label => label.Any(char.IsControl)) => "a label cannot have a line break or other control character",
        _ when v.Choices.CountBy(label => label).FirstOrDefault(count => count.Value > 1).Key is { } twice =>
            $"the choice '{twice}' is listed twice",
        _ when NumericSetting(v) is { } setting => $"choices have no order and no size, so they take no {setting}",
        { Start: { } start } when !(double.IsInteger(start) && start >= 1 && start <= v.Choices.Count) =>
            Invariant($"start ({start}) must be a label's place in the list, from 1 to {v.Choices.Count}"),
        _ => null,
    };

    private static string? NumericSetting(Variable v) => v switch
    {
        { Min: not double.NegativeInfinity } => "min",
        { Max: not double.PositiveInfinity } => "max",
        { Binary: true } => "'binary'",
        { Integer: true } => "'integer'",
        { Increment: not null } => "increment",
        { Values: not null } => "values",
        { Series: not ESeries.None } => "series",
        { Scale: not Scale.Linear } => "scale",
        { InitialStep: not null } => "initial step",
        _ => null,
    };

    private static string? BoundsFault(Variable v) => v switch
    {
        { Min: double.NaN or double.PositiveInfinity } => "min must be a number",
        { Max: double.NaN or double.NegativeInfinity } => "max must be a number",
        _ when v.Min > v.Max => Invariant($"min ({v.Min}) is above max ({v.Max})"),
        { Start: { } start } when !double.IsFinite(start) => "start must be a finite number",
        { Start: { } start } when start < v.Min || start > v.Max =>
            Invariant($"start ({start}) is outside the bounds, {v.Min} to {v.Max}"),
        { InitialStep: { } step } when !(step > 0 && double.IsFinite(step)) => "the initial step must be a positive number",
        _ => null,
    };

    private static string? KindFault(Variable v) => v switch
    {
        { Increment: { } step } when !(step > 0 && double.IsFinite(step)) => "the increment must be a positive number",
        { Binary: true } when v.Values is not null || v.Increment is not null || v.Series != ESeries.None || v.Scale == Scale.Log
            => "it is binary, so it takes no values, increment, series or log scale",
        { Binary: true } when v.Min is not (0 or 1) || v.Max is not (0 or 1) => "it is binary, so a bound can only be 0 or 1",
        { Series: not ESeries.None } when !Enum.IsDefined(v.Series) => "the series must be E6, E12, E24, E48, E96 or E192",
        { Series: not ESeries.None } when v.Values is not null || v.Increment is not null || v.Integer =>
            "a series gives the values, so it takes no values, increment or 'integer'",
        { Series: not ESeries.None } when !(v.Min > 0 && double.IsFinite(v.Max)) => "a series needs a min above 0, and a max",
        { Distinct: true, Integer: false, Increment: null, Listed: null } =>
            "real numbers cannot be kept distinct; it needs 'integer', an increment, values, a series or choices",
        { Values: not null, Increment: not null } => "give either values or an increment, not both",
        { Values.Count: 0 } => "the list of values is empty",
        { Values: { } values } when !values.All(double.IsFinite) => "every listed value must be a finite number",
        { Values: { } values, Integer: true } when !values.All(double.IsInteger) => "it is an integer, but a listed value is not",
        { Increment: { } step, Integer: true } when !double.IsInteger(step) => "it is an integer, but its increment is not",
        { Scale: Scale.Log, Values: null, Min: <= 0 } => "a log scale needs a min above 0",
        _ => null,
    };

    private static string? ValuesFault(Variable v)
    {
        var axis = Axis.Of(v);
        if (axis.IsEmpty)
        {
            var kind = v.Series != ESeries.None ? $"value of {v.Series}"
                : v.Values is not null ? "listed value"
                : v.Integer ? "integer"
                : "value that survives rounding";
            return Invariant($"no {kind} lies between min ({v.Min}) and max ({v.Max})");
        }

        return v.Start is { } start && axis.IsDiscrete && !axis.Allows(start)
            ? Invariant($"start ({start}) is not an allowed value; the nearest is {axis.ValueAt(axis.Nearest(start))}")
            : null;
    }

    private static string? DistinctFault(Variable[] elements)
    {
        if (elements[0].ArrayName is null)
        {
            return "'distinct' is for the elements of an array, so it needs a size";
        }

        var axes = Array.ConvertAll(elements, Axis.Of);
        var group = DistinctGroup.Of(axes, k => k);
        var (first, count) = (elements[0], axes[0].Upper - axes[0].Lower + 1);
        if (count < axes.Length
            && Array.TrueForAll(elements, v => (v.Min, v.Max, v.Increment) == (first.Min, first.Max, first.Increment)))
        {
            return Invariant($"{axes.Length} elements cannot all differ with only {count} to choose from");
        }

        // Any point would do, and this one has no repeat to move if the elements are alike.
        double[] x = [.. axes.Select((axis, k) =>
            double.IsFinite(axis.Lower) ? Math.Min(axis.Lower + k, axis.Upper) : axis.Nearest(0) - k)];
        if (group.FixedValues.Distinct().Count() < group.FixedValues.Count || !group.Separate(x))
        {
            return "its elements cannot all differ within their bounds";
        }

        var repeat = axes.Where(axis => axis.Variable.Start is not null || axis.IsFixed)
            .GroupBy(axis => axis.Allowed(axis.Variable.Start ?? axis.ValueAt(axis.Lower)), axis => axis.Variable.Name)
            .FirstOrDefault(holders => holders.Count() > 1);
        return repeat?.ToArray() is [var one, var other, ..]
            ? $"its elements must differ, but {one} and {other} have the same start. Give one start each, or none"
            : null;
    }
}
