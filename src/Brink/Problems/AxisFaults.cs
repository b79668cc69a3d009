using static System.FormattableString;

namespace Brink.Problems;

/// <summary>Says why a variable cannot take a value.</summary>
internal static class AxisFaults
{
    /// <summary>A sentence; null if the value is allowed.</summary>
    public static string? FaultOf(this Axis axis, double value)
    {
        var v = axis.Variable;
        return axis.Allows(value) ? null
            : v.Choices is not null ? $"'{v.Name}' is fixed at '{v.Choices[(int)axis.Allowed(value) - 1]}'."
            : value < v.Min || value > v.Max ? Invariant($"{v.Name} = {value} is outside its bounds, {v.Min} to {v.Max}.")
            : Invariant($"{v.Name} = {value} is not an allowed value; the nearest is {axis.Allowed(value)}.");
    }
}
