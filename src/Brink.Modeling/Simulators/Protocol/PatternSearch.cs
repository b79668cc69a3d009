using System.Text;
using System.Text.RegularExpressions;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>Finds a user's pattern in text of any length, through a window that slides over it.</summary>
internal sealed class PatternSearch
{
    private const int Window = 1 << 20;

    // No match may be longer than this, nor look further behind.
    private const int Overlap = 1 << 16;

    private static readonly TimeSpan LongestSearch = TimeSpan.FromSeconds(10);

    private readonly Regex _regex;
    private readonly PatternText _text;
    private readonly Regex? _loosened;

    public PatternSearch(string pattern)
    {
        _regex = Compile(pattern);
        _text = new(pattern);
        _loosened = TryCompile(_text.Loosened());
    }

    /// <summary>Why a pattern cannot be used; null if it can.</summary>
    public static string? FaultOf(string pattern)
    {
        try
        {
            return pattern.Contains('\b') ? "in double quotes \\b is a backspace: write the pattern in single quotes"
                : Compile(pattern).GetGroupNumbers().Length < 2
                    ? @"its pattern needs brackets around the number, as in 'MASS\s*=\s*(\S+)'"
                : null;
        }
        catch (RegexParseException exception)
        {
            return $"its pattern is not a regular expression ({exception.Message.TrimEnd('.')})";
        }
    }

    /// <summary>
    /// The first group of each match, and each value that the pattern misses, in order. Lines end in a line feed alone,
    /// whatever the text has.
    /// </summary>
    /// <exception cref="RegexMatchTimeoutException">The pattern backtracks without end.</exception>
    public IEnumerable<MatchedValue> Matches(TextReader reader)
    {
        var (text, from, isLast) = (new StringBuilder(), 0, false);
        var block = new char[Overlap / 8];
        while (!isLast)
        {
            while (text.Length < Window && !isLast)
            {
                var count = reader.Read(block);
                text.Append(block, 0, count);
                isLast = count == 0;
            }

            // The last character may be the first half of a line end.
            var window = text.Replace("\r\n", "\n").Replace('\r', '\n', 0, text.Length - (isLast ? 0 : 1)).ToString();
            var end = isLast ? window.Length : Math.Max(from, window.Length - Overlap);
            foreach (var (value, after) in Search(window, from, end))
            {
                from = after;
                yield return value;
            }

            from = Math.Max(from, end);
            text.Remove(0, Math.Max(0, from - Overlap));
            from = Math.Min(from, Overlap);
        }
    }

    private static Regex Compile(string pattern) =>
        new(pattern, RegexOptions.Multiline | RegexOptions.CultureInvariant, LongestSearch);

    // A comment in the pattern may hide a bracket.
    private static Regex? TryCompile(string pattern)
    {
        try
        {
            return Compile(pattern);
        }
        catch (RegexParseException)
        {
            return null;
        }
    }

    private static IEnumerable<Match> Before(int end, Match? first)
    {
        for (var match = first; match is { Success: true } && match.Index < end; match = match.NextMatch())
        {
            yield return match;
        }
    }

    /// <summary>The matches that begin in a part of the window, and the missed values between them, each with its end.</summary>
    private IEnumerable<(MatchedValue Value, int End)> Search(string window, int from, int end)
    {
        var missed = new Queue<Match>(
            Before(end, _loosened?.Match(window, from)).Where(match => match.Groups[PatternText.Missed].Success));
        foreach (var match in Before(end, _regex.Match(window, from)))
        {
            while (missed.TryPeek(out var other) && other.Index < match.Index + match.Length)
            {
                missed.Dequeue();
                if (other.Index + other.Length <= match.Index)
                {
                    yield return Missed(other);
                }
            }

            yield return (MatchedValue.Of(match, window, _text), match.Index + match.Length);
        }

        foreach (var other in missed)
        {
            yield return Missed(other);
        }

        static (MatchedValue, int) Missed(Match match) =>
            (MatchedValue.Missed(match.Groups[PatternText.Missed].Value), match.Index + match.Length);
    }
}
