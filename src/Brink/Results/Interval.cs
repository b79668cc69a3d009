namespace Brink;

/// <summary>A 95% confidence interval, for a mean or a rate. Its ends are NaN where there are too few replicates.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    internal static Interval Unknown { get; } = new(double.NaN, double.NaN);

    /// <summary>With both signs turned, and no negative zero.</summary>
    internal Interval Negated => new(0 - High, 0 - Low);
}
