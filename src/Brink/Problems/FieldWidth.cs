using System.Globalization;
using static System.FormattableString;

namespace Brink.Problems;

/// <summary>A field of so many characters, which holds a decimal point and as many of a number's digits as fit.</summary>
/// <param name="Characters">The length of the longest text.</param>
/// <param name="IsCompact">Whether .5 and 5. are allowed. Fortran and C read them, but JSON and TOML do not.</param>
internal sealed record FieldWidth(int Characters, bool IsCompact)
{
    /// <summary>Rounding to this many significant digits changes no double.</summary>
    public const int RoundTripDigits = 17;

    /// <summary>CalculiX reads 20 characters of a number, and drops the rest without a word.</summary>
    public static FieldWidth Default { get; } = new(20, IsCompact: false);

    /// <summary>The one that holds fewer digits. What it holds, the other holds too.</summary>
    public FieldWidth Narrower(FieldWidth? other) =>
        other is null || Characters < other.Characters || (Characters == other.Characters && !IsCompact) ? this : other;

    /// <summary>How many significant digits fit for a number of this sign and size; 0 if none does.</summary>
    public int DigitsAt(double value)
    {
        var exponent = Scientific.Of(value).Exponent;
        var digits = RoundTripDigits;
        while (digits > 0 && Spell(new(value < 0, new string('1', digits), exponent)) is null)
        {
            digits--;
        }

        return digits;
    }

    /// <summary>The nearest number that fits; the number itself if none does.</summary>
    public double Round(double value) => !double.IsFinite(value) || Write(value) is not { } text ? value
        : double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The text of the nearest number that fits; null if none does.</summary>
    public string? Write(double value)
    {
        if (Spell(Scientific.Of(value)) is { } exact)
        {
            return exact;
        }

        var digits = DigitsAt(value);
        var rounded = digits == 0 ? double.NaN : new Resolution(digits, IsSignificant: true).Round(value);
        return double.IsFinite(rounded) ? Spell(Scientific.Of(rounded)) : null;
    }

    private string? Spell(Scientific number)
    {
        var sign = number.IsNegative ? "-" : "";
        var beforePoint = Math.Max(0, number.Exponent + 1);
        var padded = new string('0', Math.Max(0, -number.Exponent - 1)) + number.Digits.PadRight(beforePoint, '0');

        // Some of the programs that work in columns know only the capital.
        var power = Invariant($"{(IsCompact ? 'E' : 'e')}{number.Exponent}");
        return Join(sign, padded[..beforePoint], padded[beforePoint..], "")
            ?? Join(sign, number.Digits[..1], number.Digits[1..], power);
    }

    private string? Join(string sign, string whole, string fraction, string power)
    {
        var full = $"{sign}{whole.PadLeft(1, '0')}.{fraction.PadRight(1, '0')}{power}";
        var text = full.Length > Characters && IsCompact ? $"{sign}{whole}.{fraction}{power}" : full;
        return text.Length <= Characters ? text : null;
    }

    /// <summary>The fewest digits that read back as a number, and the power of ten of the first.</summary>
    private readonly record struct Scientific(bool IsNegative, string Digits, int Exponent)
    {
        public static Scientific Of(double value)
        {
            var parts = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E');
            var power = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
            var sides = parts[0].Split('.');
            var all = string.Concat(sides);
            var leadingZeros = all.Length - all.TrimStart('0').Length;
            return value == 0 ? new(false, "0", 0) : new(value < 0, all.Trim('0'), power + sides[0].Length - 1 - leadingZeros);
        }
    }
}
