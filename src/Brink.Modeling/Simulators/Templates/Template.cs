using System.Text;
using System.Text.RegularExpressions;
using Brink.Modeling.Text;

namespace Brink.Modeling.Simulators.Templates;

/// <summary>A placeholder cannot hold its value at the point, which therefore fails.</summary>
internal sealed class UnwritablePointException(string message) : Exception(message);

/// <summary>Text with placeholders, such as a word of a command or the content of an input deck.</summary>
internal sealed partial class Template
{
    public const string ProblemFolder = "{{problem_dir}}";

    private const string Braces = "{{\"{{\"}}";

    private readonly List<(string Before, string Source, Quantity Quantity, NumberFormat Format)> _holes = [];
    private string _end = "";

    public bool IsConstant => _holes.Count == 0;

    /// <summary>The whole text, if it is constant.</summary>
    public string? Constant => IsConstant ? _end : null;

    /// <param name="text">The text.</param>
    /// <param name="folder">The problem's folder.</param>
    /// <param name="placeholders">Gives each placeholder its value.</param>
    /// <param name="file">The name to put before a message, with its line; null for no place.</param>
    public static Template Parse(string text, string folder, Placeholders placeholders, string? file = null)
    {
        var (template, literal, from) = (new Template(), new StringBuilder(), 0);
        foreach (Match match in Placeholder().Matches(text))
        {
            literal.Append(text, from, match.Index - from);
            from = match.Index + match.Length;
            var inside = match.Groups["inside"].Value.Trim();
            if (match.Value == Braces || inside == "problem_dir" || !inside.Any(char.IsLetter))
            {
                literal.Append(match.Value == Braces ? "{{" : inside == "problem_dir" ? folder : match.Value);
                continue;
            }

            try
            {
                var parts = inside.Split(':', 2, StringSplitOptions.TrimEntries);
                var format = parts is [_, var given] ? NumberFormat.Parse(given) : NumberFormat.Default;
                template._holes.Add((literal.ToString(), match.Value, placeholders.QuantityOf(parts[0], format), format));
                literal.Clear();
            }
            catch (InvalidInputException exception) when (file is not null)
            {
                var line = text.AsSpan(0, match.Index).Count('\n') + 1;
                throw new SimulatorSettingException("templates",
                    FormattableString.Invariant($"In {file}, line {line}, {match.Value}: {exception.Message}"));
            }
        }

        template._end = literal.Append(text, from, text.Length - from).ToString();
        return template;
    }

    /// <exception cref="UnwritablePointException">A value is not finite, or would overflow its column.</exception>
    public string Fill(Point point)
    {
        var text = new StringBuilder();
        foreach (var (before, source, quantity, format) in _holes)
        {
            var value = quantity.At(point);
            if (!double.IsFinite(value))
            {
                throw new UnwritablePointException($"{source} is not a finite number");
            }

            var written = format.Write(value, quantity.IsWhole)
                ?? throw new UnwritablePointException($"{source} is {TypedNumber.Text(value)}, which would overflow its width");
            text.Append(before).Append(written);
        }

        return text.Append(_end).ToString();
    }

    // With no brace inside, SPICE's {{{width}}} keeps its own outer pair.
    [GeneratedRegex("""\{\{"\{\{"\}\}|\{\{(?<inside>[^{}\r\n]+)\}\}""")]
    private static partial Regex Placeholder();
}
