using System.Globalization;
using Brink.Modeling.Text;

namespace Brink.Modeling.Toml;

/// <summary>A value in a TOML file, with its place. Each As method takes what the value is called, for its error.</summary>
internal abstract class TomlValue(Location at)
{
    public Location At { get; } = at;

    /// <summary>A number, which may be in quotes.</summary>
    public double AsNumber(string subject)
    {
        if (this is TomlNumber number)
        {
            return number.Value;
        }

        var text = (this as TomlString)?.Value ?? throw Expected(subject, "a number");
        return NumberText.TryParse(text.Text, out var value) ? value
            : text.Text.IndexOf(',') is var comma && NumberText.IsCommaBetweenDigits(text.Text, comma)
                ? throw text.At(comma).Error(NumberText.DecimalCommaCause(text.Text, comma))
            : throw Expected(subject, "a number");
    }

    public int AsInteger(string subject, int least, int most = int.MaxValue) =>
        AsNumber(subject) is var value && double.IsInteger(value) && value >= least && value <= most ? (int)value
        : throw Expected(subject,
            $"a whole number from {TypedNumber.Text(least)}{(most < int.MaxValue ? $" to {InputLimits.Show(most)}" : "")}");

    /// <summary>True or false, which may be in quotes.</summary>
    public bool AsBoolean(string subject) => this switch
    {
        TomlBoolean boolean => boolean.Value,
        TomlString text when bool.TryParse(text.Value.Text, out var value) => value,
        _ => throw Expected(subject, "true or false"),
    };

    public LocatedText AsText(string subject) => (this as TomlString)?.Value ?? throw Expected(subject, "text in quotes");

    public string AsString(string subject) => AsText(subject).Text;

    /// <summary>A path, in which either kind of slash separates folders on every system.</summary>
    public string AsPath(string subject) => AsString(subject) switch
    {
        var path when string.IsNullOrWhiteSpace(path) => throw Expected(subject, "the path of a file"),
        var path when path.Any(char.IsControl) => throw At.Error(TomlStrings.WindowsPathCause),
        var path => path.Replace('\\', Path.DirectorySeparatorChar),
    };

    public IReadOnlyList<TomlValue> AsArray(string subject) =>
        (this as TomlArray)?.Items ?? throw Expected(subject, "a list in square brackets");

    public TomlTable AsTable(string subject) => this as TomlTable ?? throw Expected(subject, "a table of keys and values");

    public ProblemFileException Expected(string subject, string kind) => At.Error($"{subject} must be {kind}.");
}

internal sealed class TomlNumber(Location at, double value, int length) : TomlValue(at)
{
    public double Value { get; } = value;

    /// <summary>The number in the invariant form. A whole number keeps all of its digits, even past a double's.</summary>
    public string Text => At.Source.Text.Substring(At.Offset, length).Replace("_", "", StringComparison.Ordinal) is var written
        && written.All(char.IsAsciiDigit) ? written
        : TomlIntegers.Parse(written)?.ToString(CultureInfo.InvariantCulture) ?? TypedNumber.Text(Value);
}

internal sealed class TomlBoolean(Location at, bool value) : TomlValue(at)
{
    public bool Value { get; } = value;
}

internal sealed class TomlString(Location at, LocatedText value) : TomlValue(at)
{
    public LocatedText Value { get; } = value;
}

internal sealed class TomlArray(Location at) : TomlValue(at)
{
    public List<TomlValue> Items { get; } = [];
}
