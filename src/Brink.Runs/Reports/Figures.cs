using System.Globalization;
using Brink.Results;

namespace Brink.Runs.Reports;

/// <summary>Numbers as people read them in tables and plots. JSON and CSV keep every digit instead.</summary>
internal static class Figures
{
    /// <summary>Stands for a number that does not exist.</summary>
    public const string None = "-";

    private const int DigitsOfRange = 3;
    private const int MostDigits = 15;

    /// <summary>To so many significant digits, with a short exponent where one is needed.</summary>
    public static string Number(double? value, int digits = 10)
    {
        if (value is not { } number || double.IsNaN(number))
        {
            return None;
        }

        if (double.IsInfinity(number))
        {
            return number > 0 ? "inf" : "-inf";
        }

        var text = (number + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture);
        if (text.Split('E') is not [var mantissa, var power])
        {
            return text;
        }

        var exponent = int.Parse(power, CultureInfo.InvariantCulture);
        return exponent is < 0 or > 8 ? FormattableString.Invariant($"{mantissa}e{exponent}")
            : Fixed(double.Parse(text, CultureInfo.InvariantCulture), 0);
    }

    /// <summary>The usual significant digits, or as many more as show a thousandth of the range between two numbers.</summary>
    public static int DigitsFor(double one, double other, int usual)
    {
        var shared = one == other ? 0 : Math.Log10(Math.Max(Math.Abs(one), Math.Abs(other)) / Math.Abs(one - other));
        return (int)Math.Clamp(Math.Ceiling(shared) + DigitsOfRange, usual, MostDigits);
    }

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? value.ToString($"F{decimals}", CultureInfo.InvariantCulture) : Number(value);

    /// <summary>Rounded to a whole number, with commas between thousands.</summary>
    public static string Count(double? value) =>
        value is { } count && double.IsFinite(count) ? count.ToString("N0", CultureInfo.InvariantCulture) : None;

    /// <summary>Such as "1 run" or "25 runs".</summary>
    public static string Count(long count, string noun) => Wording.Count(count, noun);

    /// <summary>A share, which reads 0% or 100% only when it is exactly that.</summary>
    public static string Percent(double? share, int decimals = 0)
    {
        var least = Math.Pow(10, -decimals);
        return share is not { } part || double.IsNaN(part) ? None
            : Fixed(part is 0 or 1 ? 100 * part : Math.Clamp(100 * part, least, 100 - least), decimals) + "%";
    }

    public static string Time(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 => $"{Fixed(time.TotalSeconds, 2)} s",
        < 60 => $"{Fixed(time.Seconds, 0)} s",
        < 3600 => $"{Fixed(time.Minutes, 0)} min {Fixed(time.Seconds, 0)} s",
        _ => $"{Fixed(Math.Floor(time.TotalHours), 0)} h {Fixed(time.Minutes, 0)} min",
    };
}
