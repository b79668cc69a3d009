using System.Text.RegularExpressions;
using Brink.Modeling.Text;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>The value at one place where a pattern matches, or should have.</summary>
/// <param name="Text">The whole of it, as it was printed.</param>
/// <param name="Flaw">What the pattern does wrong there, as the end of a sentence about it; null if nothing.</param>
/// <param name="IsMissed">Whether the pattern itself does not match there.</param>
internal sealed partial record MatchedValue(string Text, string? Flaw = null, bool IsMissed = false)
{
    // Further back than this, no number begins.
    private const int LongestHead = 40;

    /// <summary>A value that the pattern passes over. If it is no finite number, that is the point's own fault.</summary>
    public static MatchedValue Missed(string text) => new(text,
        PrintedValue.Read(text, "", out _)?.Kind == FaultKind.Declined ? null : $"passes over the value {Location.Quote(text)}",
        IsMissed: true);

    /// <summary>
    /// A group such as ([0-9.]+) stops inside -1.5, 1.5D+03, 1,5 or 1.5u, and would give a wrong number without a word.
    /// So the text on both sides of it is looked at.
    /// </summary>
    public static MatchedValue Of(Match match, string window, PatternText pattern)
    {
        var group = match.Groups[1].Success ? match.Groups[1]
            : match.Groups.Values.Skip(1).FirstOrDefault(candidate => candidate.Success) ?? match.Groups[1];
        var end = group.Index + group.Length;
        var isTouchedBefore = group.Index > 0 && window[group.Index - 1] is not (' ' or '\t' or '\n' or '=');
        var isTouchedAfter = end < window.Length && !char.IsWhiteSpace(window[end]);
        if (!(isTouchedBefore || isTouchedAfter) || pattern.CountsColumns || !group.ValueSpan.ContainsAnyInRange('0', '9'))
        {
            return new(group.Value);
        }

        var isLast = end == match.Index + match.Length;
        var number = group.Value + (isTouchedAfter && !pattern.SpellsAfter(window[end]) ? Tail(group, window, isLast) : "");
        var head = isTouchedBefore && !pattern.SpellsBefore(window[group.Index - 1]) ? Head(window, group.Index, number) : "";
        if (head.Length > 0)
        {
            return new(head + number, $"takes only {Location.Quote(group.Value)} of {Location.Quote(head + number)}");
        }

        var prefix = UnitPrefix().Match(window, group.Index + number.Length);
        return prefix.Success && !pattern.SpellsAfter(prefix.Value[0])
            ? new(number + prefix.Value, $"takes only {Location.Quote(number)} of {Location.Quote(number + prefix.Value)} "
                + "(print a plain number, or spell the unit in the pattern if it never changes)")
            : new(number);
    }

    // The longest text before the group that makes one number with it. Two fields that touch make none.
    private static string Head(string window, int start, string number)
    {
        var before = window.AsSpan(Math.Max(0, start - LongestHead), Math.Min(start, LongestHead));
        var head = StartOfNumber().Match(before.ToString()).Value;
        return head.Length > 0 && OneNumber().IsMatch(head + number.TrimEnd()) ? head : "";
    }

    private static string Tail(Group group, string window, bool isLast)
    {
        var end = group.Index + group.Length;
        var rest = RestOfNumber().Match(window, end).Value;
        if (rest.Length > 0)
        {
            return OneNumber().IsMatch(group.Value.TrimStart() + rest) ? rest : "";
        }

        // Where the pattern goes on, the comma may separate two values.
        return isLast && !group.ValueSpan.Contains('.') ? CommaAndDigits().Match(window, end).Value : "";
    }

    // Fortran drops the letter of a long exponent, but in 1.5-2.5 the sign begins another number.
    [GeneratedRegex(@"\G(?>(?:(?<=[0-9.][dDeE])[+-](?=[0-9]))?[0-9]*(?:\.[0-9]+)?"
        + @"(?:\.?[dDeE][+-]?[0-9]+|[+-][0-9]+(?!\.?[0-9]))?)(?!\.[0-9])")]
    private static partial Regex RestOfNumber();

    // A row of dashes is no sign, and neither a row of dots nor the end of a name is a part of the number.
    [GeneratedRegex(@"(?:(?<!-)[-\u2212])?(?:(?:(?<![\p{L}_0-9])[0-9]+\.?|(?<![\p{L}.])\.)[0-9]*(?:[dDeE]?[+-]?[0-9]*))?\z")]
    private static partial Regex StartOfNumber();

    [GeneratedRegex(@"^[-+\u2212]?(?:[0-9]+(?:[dDeE][+-]?[0-9]+)?|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:(?:[dDeE][+-]?|[+-])[0-9]+)?)\z")]
    private static partial Regex OneNumber();

    [GeneratedRegex(@"\G(?<=[0-9]),[0-9]+")]
    private static partial Regex CommaAndDigits();

    // SPICE and its kin choose the prefix by the size of the number. Other units, such as kg and MPa, stay the same.
    [GeneratedRegex(@"\G(?<=[0-9]\.?)(?:(?i:meg)|[afpnuµμmkKMGTU])(?:[FHVAWsΩ]|(?i:hz|ohms?))?(?!\p{L})")]
    private static partial Regex UnitPrefix();
}
