using System.Text;
using System.Text.RegularExpressions;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>What the text of a user's pattern shows of its purpose.</summary>
internal sealed partial class PatternText
{
    /// <summary>The group of <see cref="Loosened"/> that takes a value which the pattern itself would not.</summary>
    public const string Missed = "brinkMissed";

    private const string NotFinite = @"[+-]?(?i:nan|inf(?:inity)?)\b";
    private const string Overflow = @"\*+";
    private const string AnyNumber = @"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD]?[+-][0-9]+|[eEdD][0-9]+)?\p{L}*";

    private readonly List<string> _tokens;

    // The first and last token of each capturing group that lies in no other.
    private readonly List<(int Open, int Close)> _groups = [];

    public PatternText(string pattern)
    {
        _tokens = [.. Token().Matches(pattern).Select(token => token.Value)];
        var open = new Stack<int>();
        for (var i = 0; i < _tokens.Count; i++)
        {
            if (_tokens[i][0] == '(')
            {
                open.Push(i);
            }
            else if (_tokens[i] == ")" && open.TryPop(out var start) && Captures(start) && !open.Any(Captures))
            {
                _groups.Add((start, i));
            }
        }
    }

    /// <summary>Whether it takes a field by its columns, as (.{8}) does, so that its neighbours may touch it.</summary>
    public bool CountsColumns => _groups.Exists(group => _tokens[group.Open + 1] == "." && _tokens[group.Open + 2] is ['{', ..]);

    /// <summary>Whether this character is spelt just before a group, and so is left out of the value on purpose.</summary>
    public bool SpellsBefore(char c) => _groups.Exists(group => IsFirst(c, _tokens.Take(group.Open).Reverse()));

    /// <summary>Whether this character is spelt just after a group.</summary>
    public bool SpellsAfter(char c) => _groups.Exists(group => IsFirst(c, _tokens.Skip(group.Close + 1)));

    /// <summary>
    /// The pattern with groups that also take what may be printed in their place. Without a label, it is the shape of the
    /// group that picks the line, so other numbers and rows of stars are none of its business.
    /// </summary>
    public string Loosened()
    {
        string[] label = [.. _tokens.Where((_, i) => !_groups.Exists(group => i >= group.Open && i <= group.Close))];
        var others = label.Any(token => token is [var c] && (char.IsLetter(c) || c is '=' or ':'))
                ? $"{NotFinite}|{Overflow}|{AnyNumber}"
            : label.Any(token => token is [>= '0' and <= '9']) ? $"{NotFinite}|{Overflow}"
            : NotFinite;
        var text = new StringBuilder();
        foreach (var (i, token) in _tokens.Index())
        {
            text.Append(_groups.Exists(group => group.Close == i) ? $@"|[ \t]*(?<{Missed}>{others}))" : token);
        }

        return text.ToString();
    }

    private static bool IsFirst(char c, IEnumerable<string> tokens) =>
        tokens.FirstOrDefault(token => token is not ("?" or "*" or " " or @"\s" or ['(', ..] or ")")) is { } first
        && (first == Regex.Escape(c.ToString()) || (first == $@"\{c}" && !char.IsLetterOrDigit(c)));

    private bool Captures(int open) => _tokens[open] is "(" or [.., '>' or '\''] and not "(?>";

    // An escape, a class, the opening of a group, a count, or one character.
    [GeneratedRegex("""
        (?sx) \\[pP]\{[^}]*\} | \\. | \[\^?\]?(?:\\.|[^\]\\])*\]
        | \(\?(?:<\w+>|'\w+'|<?[=!]|>|[a-z-]*:?) | \{[0-9,]+\} | .
        """)]
    private static partial Regex Token();
}
