using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>The separate values that a variable is held to, by its kind or by a template's decimals.</summary>
/// <param name="Origin">One of them.</param>
/// <param name="Gaps">The distances between neighbours; one stands for all if they are equal.</param>
internal sealed record ValueGrid(double Origin, double[] Gaps)
{
    // A number that needs every digit, and a sign.
    private const double LongNumber = -1.0 / 3;

    /// <summary>Whether the variable can take any value in its range, to rounding error.</summary>
    public static bool IsContinuous(Axis axis) =>
        !axis.IsDiscrete && (axis.Variable.Resolution?.GapAt(LongNumber) ?? 0) <= LargestMiss * Math.Abs(LongNumber);

    /// <summary>Null for real values, and for significant digits, whose gaps change with the value.</summary>
    public static ValueGrid? Of(Axis axis)
    {
        if (!axis.IsDiscrete)
        {
            return axis.Variable.Resolution is { IsSignificant: false } decimals ? new(0, [decimals.GapAt(0)]) : null;
        }

        var origin = axis.Allowed(0);
        if (axis.Variable.Listed is null)
        {
            return new(origin, [axis.Variable.Increment ?? 1]);
        }

        double[] gaps = [.. Enumerable.Range(0, (int)axis.Upper).Select(k => axis.ValueAt(k + 1) - axis.ValueAt(k))];
        return new(origin, gaps.All(gap => Math.Abs((gap / gaps[0]) - 1) <= WholeRatio) ? [.. gaps.Take(1)] : gaps);
    }

    public static bool IsWhole(double ratio) =>
        Math.Abs(ratio - Math.Round(ratio)) <= Math.Max(WholeRatio, RoundingShare * Math.Abs(ratio));
}
