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

    // Beyond this many, looking for a file of each name would take noticeable time.
    private const int MostSpellings = 1000;

    private readonly List<Hole> _holes = [];
    private string _end = "";

    public bool IsConstant => _holes.Count == 0;

    /// <summary>The whole text, if it is constant.</summary>
    public string? Constant => IsConstant ? _end : null;

    /// <summary>Every label that may be written.</summary>
    public IEnumerable<string> Labels => _holes.Select(hole => hole.Quantity.Labels ?? []).Distinct().SelectMany(texts => texts);

    /// <summary>Every text that it can become, if its placeholders are all labels and they are few; else none.</summary>
    public IEnumerable<string> Spellings =>
        _holes.Aggregate(1.0, (count, hole) => count * (hole.Quantity.Labels?.Count ?? 0)) is 0 or > MostSpellings ? []
        : _holes.Aggregate<Hole, IEnumerable<string>>([""], (starts, hole) =>
            starts.SelectMany(start => hole.Quantity.Labels!.Select(label => start + hole.Before + hole.Format.Write(label))))
            .Select(start => start + _end);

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
                template._holes.Add(Hole.Of(literal.ToString(), match.Value, inside, placeholders));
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

            var written = quantity.Labels is { } labels ? format.Write(labels[(int)value - 1])
                : format.Write(value, quantity.IsWhole) ?? throw new UnwritablePointException(
                    $"{source} is {TypedNumber.Text(value)}, which would overflow its width");
            text.Append(before).Append(written);
        }

        return text.Append(_end).ToString();
    }

    // With no brace inside, SPICE's {{{width}}} keeps its own outer pair.
    [GeneratedRegex("""\{\{"\{\{"\}\}|\{\{(?<inside>[^{}\r\n]+)\}\}""")]
    private static partial Regex Placeholder();

    private sealed record Hole(string Before, string Source, Quantity Quantity, NumberFormat Format)
    {
        public static Hole Of(string before, string source, string inside, Placeholders placeholders)
        {
            // A colon before the last quote is part of a label.
            var colon = inside.IndexOf(':', inside.LastIndexOfAny(['\'', '"']) + 1);
            var format = colon < 0 ? NumberFormat.Default : NumberFormat.Parse(inside[(colon + 1)..].Trim());
            var quantity = placeholders.QuantityOf(colon < 0 ? inside : inside[..colon].Trim(), format);

            // A format that cannot write some label is refused now, and not at the point that has it.
            _ = quantity.Labels is { } labels ? format.Write(labels.MaxBy(label => label.Length)!) : null;
            return new(before, source, quantity, format);
        }
    }
}
