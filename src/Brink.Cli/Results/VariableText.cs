using Brink.Problems;
using Brink.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Results;

/// <summary>Says in a few words which values a variable may take, and where one lies among them.</summary>
internal static class VariableText
{
    private const int MostListed = 6;

    public static string RangeOf(Axis axis) => ValuesOf(axis) + (axis.Variable.Distinct ? ", distinct" : "");

    /// <summary>"min" or "max" for a value on that bound, and else nothing.</summary>
    public static string BoundAt(Surroundings surroundings, int variable) =>
        surroundings.BoundOf(variable) switch { < 0 => "min", > 0 => "max", _ => "" };

    /// <summary>Where a value lies in the range, from 0 to 1; null for a choice, and for a range without ends or width.</summary>
    public static double? PlaceOf(Axis axis, double value) =>
        (axis.Nearest(value) - axis.Lower) / (axis.Upper - axis.Lower) is var place
            && double.IsFinite(place) && double.IsFinite(axis.Upper) && !axis.IsUnordered
            ? place
            : null;

    private static string ValuesOf(Axis axis)
    {
        var variable = axis.Variable;
        if (variable.Choices is { } labels)
        {
            return axis.IsFixed ? $"fixed at {labels[(int)axis.ValueAt(axis.Lower) - 1]}"
                : labels.Count <= MostListed ? $"one of {string.Join(", ", labels)}"
                : $"one of {Figures.Count(labels.Count)} choices";
        }

        var (min, max) = EndsOf(axis);
        if (axis.IsFixed)
        {
            return $"fixed at {Figures.Number(min)}";
        }

        if (variable.Values is not null && axis.Upper < MostListed)
        {
            return "one of "
                + string.Join(", ", Enumerable.Range(0, (int)axis.Upper + 1).Select(i => Figures.Number(axis.ValueAt(i))));
        }

        var range = (double.IsFinite(min), double.IsFinite(max)) switch
        {
            (true, true) => $"{Figures.Number(min)} to {Figures.Number(max)}",
            (true, false) => $"from {Figures.Number(min)}",
            (false, true) => $"up to {Figures.Number(max)}",
            _ => "unbounded",
        };
        return variable switch
        {
            { Series: not ESeries.None } => $"{range}, {variable.Series} series",
            { Values: not null } => $"{range}, {Figures.Count(axis.Upper + 1)} listed values",
            { Increment: { } increment } => $"{range}, in steps of {Figures.Number(increment)}",
            { Integer: true } => $"{range}, integer",
            { Scale: Scale.Log } => $"{range}, log scale",
            _ => range,
        };
    }

    /// <summary>The least and the greatest value that the variable can take.</summary>
    public static (double Min, double Max) EndsOf(Axis axis) => (
        double.IsFinite(axis.Lower) ? axis.ValueAt(axis.Lower) : axis.Variable.Min,
        double.IsFinite(axis.Upper) ? axis.ValueAt(axis.Upper) : axis.Variable.Max);
}
