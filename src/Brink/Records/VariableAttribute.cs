using System.Diagnostics.CodeAnalysis;

namespace Brink;

/// <summary>
/// The settings of a design's member, for <see cref="Problem{TDesign, TAnalysis}"/>. They mean what those of
/// <see cref="Variable"/> do, and on an array they hold for each element.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property)]
[SuppressMessage("Performance", "CA1819", Justification = "An attribute can hold no other list.")]
public sealed class VariableAttribute(double min = double.NegativeInfinity, double max = double.PositiveInfinity) : Attribute
{
    /// <inheritdoc cref="Variable.Min"/>
    public double Min => min;

    /// <inheritdoc cref="Variable.Max"/>
    public double Max => max;

    /// <summary>The value in the first point evaluated, of the member's own type. An array takes one, or one each.</summary>
    public object? Start { get; init; }

    /// <summary>The size of a first useful change, for where the bounds give no scale; NaN for none.</summary>
    public double InitialStep { get; init; } = double.NaN;

    /// <inheritdoc cref="Variable.Scale"/>
    public Scale Scale { get; init; }

    /// <summary>Allows only the minimum plus whole multiples of this; NaN for any value.</summary>
    public double Increment { get; init; } = double.NaN;

    /// <inheritdoc cref="Variable.Values"/>
    public double[]? Values { get; init; }

    /// <summary>The labels that a string may be, or the names of those members of an enum that are allowed.</summary>
    public string[]? Choices { get; init; }

    /// <inheritdoc cref="Variable.Series"/>
    public ESeries Series { get; init; }

    /// <inheritdoc cref="Variable.Distinct"/>
    public bool Distinct { get; init; }

    /// <summary>Without the start, whose number depends on the member's type.</summary>
    internal Variable ToVariable(string name) => new(name)
    {
        Min = Min,
        Max = Max,
        InitialStep = double.IsNaN(InitialStep) ? null : InitialStep,
        Scale = Scale,
        Increment = double.IsNaN(Increment) ? null : Increment,
        Values = Values,
        Choices = Choices,
        Series = Series,
        Distinct = Distinct,
    };
}
