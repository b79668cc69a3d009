namespace Brink.Problems;

/// <summary>
/// One number that a constraint gives a point: g, which holds at or below 0; h, which holds within the tolerance of 0;
/// or a verdict, 0 for a pass and 1 for a fail. A range has two rows, and an array has its rows for each element.
/// </summary>
internal readonly record struct Row(ConstraintKind Kind, bool Hard, double Tolerance)
{
    /// <summary>Stands for a quantity that is modelled, and that any value satisfies.</summary>
    public static Row Unlimited(bool hard) => new(ConstraintKind.Equality, hard, double.PositiveInfinity);

    /// <summary>By how much the value misses; NaN stays NaN.</summary>
    public double Violation(double value) => Math.Max(0, Excess(value));

    /// <summary>The distance past the edge of what is allowed, negative inside.</summary>
    public double Excess(double value) => Kind == ConstraintKind.Equality ? Math.Abs(value) - Tolerance : value;

    /// <summary>The least and the greatest change of a value that leave it a margin inside.</summary>
    public (double Lower, double Upper) AllowedChange(double value, double margin)
    {
        var edge = Kind == ConstraintKind.Equality ? Math.Max(0, Tolerance - margin) : -margin;
        return (Kind == ConstraintKind.Equality ? -edge - value : double.NegativeInfinity, edge - value);
    }
}

/// <summary>What a result says about a row.</summary>
/// <param name="Index">The row's place in its family, as the user counts it; null outside a family.</param>
/// <param name="Limit">The constant that the row compares with, or 0: it shows what size of margin is small.</param>
internal readonly record struct RowLabel(int? Index, double Limit)
{
    /// <summary>Whether it is an equality with its constant on the left, so that the row grows as that is raised.</summary>
    public bool IsReversed { get; init; }
}
