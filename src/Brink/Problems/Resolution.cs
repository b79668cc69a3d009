using System.Globalization;

namespace Brink.Problems;

/// <summary>The digits that survive when a value is written as text.</summary>
/// <param name="Digits">How many a format writes; null where only the width limits them.</param>
/// <param name="IsSignificant">Whether those are significant digits or decimal places; null with them.</param>
internal sealed record Resolution(int? Digits, bool? IsSignificant)
{
    /// <summary>The narrowest field that the value must fit.</summary>
    public FieldWidth? Width { get; init; }

    public double Round(double value)
    {
        if (Digits is { } digits)
        {
            var format = IsSignificant == true ? FormattableString.Invariant($"E{digits - 1}")
                : FormattableString.Invariant($"F{digits}");
            value = double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }

        return (Width?.Round(value) ?? value) + 0.0;
    }

    /// <summary>The gap between neighbouring values of about this size.</summary>
    public double GapAt(double value)
    {
        var ofDigits = Digits is not { } digits ? 0 : IsSignificant == true ? GapOf(digits, value) : Math.Pow(10, -digits);
        return Width is null || !double.IsFinite(value) ? ofDigits : Math.Max(ofDigits, GapOf(Width.DigitsAt(value), value));
    }

    /// <summary>Rounds, but not across a bound if the next value inward avoids that.</summary>
    public double RoundWithin(double value, double min, double max)
    {
        var rounded = Round(value);
        return rounded < min ? Round(Math.Max(rounded + GapAt(value), Math.BitIncrement(value)))
            : rounded > max ? Round(Math.Min(rounded - GapAt(value), Math.BitDecrement(value)))
            : rounded;
    }

    private static double GapOf(int significant, double value) =>
        value == 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - significant);
}
