using System.Globalization;
using System.Text.RegularExpressions;
using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Simulators.Templates;

/// <summary>
/// How a template writes a number: F4, E3, G6 or R as in .NET, 10.4f, .3e or .6g as in C and Python, or W8 to fill a width.
/// </summary>
internal sealed partial class NumberFormat
{
    // Below this not even -1. fits.
    private const int NarrowestField = 3;

    private readonly string? _digitsFormat;

    private NumberFormat(Resolution? resolution, int? column, string? digitsFormat = null)
    {
        Resolution = resolution;
        Column = column;
        _digitsFormat = digitsFormat;
    }

    /// <summary>For a placeholder that names no format.</summary>
    public static NumberFormat Default { get; } = new(new(null, null) { Width = FieldWidth.Default }, column: null);

    /// <summary>Null if it rounds nothing.</summary>
    public Resolution? Resolution { get; }

    /// <summary>The exact length of its text, if it has one.</summary>
    public int? Column { get; }

    public static NumberFormat Parse(string text)
    {
        var match = Syntax().Match(text);
        var kind = match.Groups["kind"].Value;
        var digits = Number("digits");
        var width = Number("width");
        var digitsFormat = Invariant($"{kind}{digits}");
        return kind.ToUpperInvariant() switch
        {
            "R" => new(resolution: null, column: null),
            "W" when width is >= NarrowestField and { } characters =>
                new(new(null, null) { Width = new(characters, IsCompact: true) }, width),
            "F" => new(new(digits, IsSignificant: false), width, digitsFormat),
            "E" => new(Significant(digits + 1), width, digitsFormat),
            "G" when digits > 0 => new(Significant(digits), width, digitsFormat),
            _ => throw new InvalidInputException(
                $"'{text}' is not a format. Use F4 (decimals), E3 (exponent), G6 (significant digits), "
                + "10.4f for a column of fixed width, or W8 for as many digits as fit in 8 characters."),
        };

        int? Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>The text of a finite number; null if it would overflow its field.</summary>
    /// <param name="value">The number.</param>
    /// <param name="isWhole">Whether it is whole at every point, so that it may be read as an integer.</param>
    public string? Write(double value, bool isWhole)
    {
        var text = Unpadded(value, isWhole);
        return text?.Length > Column ? null : text?.PadLeft(Column ?? 0);
    }

    /// <summary>The text of a label, which a width pads on the right.</summary>
    /// <exception cref="InvalidInputException">The format is one for numbers, or too narrow.</exception>
    public string Write(string label) =>
        this != Default && Resolution?.Width is not { IsCompact: true }
            ? throw new InvalidInputException("This is a label, so its only format is a width, such as W8.")
        : label.Length > Column
            ? throw new InvalidInputException(Invariant($"The label '{label}' would overflow the format's width of {Column}."))
        : label.PadRight(Column ?? 0);

    private static Resolution? Significant(int? digits) =>
        digits < FieldWidth.RoundTripDigits ? new(digits, IsSignificant: true) : null;

    // Without a point, Fortran's F10.3 takes the last three digits for decimals, even before an exponent.
    private static string WithPoint(string text, int room)
    {
        var end = text.AsSpan().IndexOfAny('e', 'E') is >= 0 and var exponent ? exponent : text.Length;
        return text.Contains('.', StringComparison.Ordinal) ? text : text.Insert(end, text.Length + 2 <= room ? ".0" : ".");
    }

    private string? Unpadded(double value, bool isWhole)
    {
        if (_digitsFormat is not null)
        {
            var rounded = LongExponent().Replace(value.ToString(_digitsFormat, CultureInfo.InvariantCulture), "");

            // F0 is how one asks for an integer.
            return isWhole || Resolution is { IsSignificant: false } ? rounded : WithPoint(rounded, Column ?? int.MaxValue);
        }

        var field = Resolution?.Width;
        if (field is { IsCompact: true })
        {
            return field.Write(value);
        }

        var shortest = isWhole ? TypedNumber.Text(value) : WithPoint(TypedNumber.Text(value), int.MaxValue);
        return field is null || shortest.Length <= field.Characters ? shortest : field.Write(value);
    }

    [GeneratedRegex(@"^(?:(?<kind>[Rr])|(?<kind>[Ww])(?<width>[1-9][0-9]?)|(?<kind>[FEGfeg])(?<digits>[0-9]{1,2})"
        + @"|(?<width>[1-9][0-9]?)?\.(?<digits>[0-9]{1,2})(?<kind>[FEGfeg]))$")]
    private static partial Regex Syntax();

    // .NET writes E+003, which overflows the columns that every other language fills with E+03.
    [GeneratedRegex("(?<=[Ee][+-])0(?=[0-9]{2}$)")]
    private static partial Regex LongExponent();
}
