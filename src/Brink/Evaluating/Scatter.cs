namespace Brink;

/// <summary>
/// A variable's tolerance, within which it is drawn uniformly. Draws stand for real parts, so they keep neither to the bounds nor
/// to a grid or a series.
/// </summary>
public sealed class Scatter
{
    private Scatter(string name, double size, bool isPercent)
    {
        Name = name ?? throw new ArgumentNullException(nameof(name));
        IsPercent = isPercent;
        Size = size >= 0 && size <= (isPercent ? 100 : double.MaxValue) ? size : throw new InvalidInputException(
            $"The tolerance of '{name}' must be {(isPercent ? "from 0% to 100%" : "a number from 0")}.");
    }

    internal string Name { get; }

    internal double Size { get; }

    internal bool IsPercent { get; }

    /// <summary>Up to so many percent either way. An array's elements are each drawn by themselves.</summary>
    public static Scatter Percent(string name, double percent) => new(name, percent, isPercent: true);

    /// <summary>Up to so much either way, in the variable's own units.</summary>
    public static Scatter Amount(string name, double amount) => new(name, amount, isPercent: false);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}={Size}{(IsPercent ? "%" : "")}");

    /// <summary>How far a draw may lie from this value.</summary>
    internal double ReachAt(double value) => IsPercent ? Math.Abs(value) * Size / 100 : Size;
}
