using System.Buffers;
using System.Text;
using Brink.Modeling.Formulas.Parsing;

namespace Brink.Modeling.Data;

/// <summary>
/// Matches a name in a formula to a column's heading: "Peak load (kN)" answers to Peak_load_kN and to peak_load.
/// </summary>
internal static class Headings
{
    private static readonly SearchValues<char> UnitMarks = SearchValues.Create("([/,（［");

    /// <summary>
    /// For each name, the columns that match best: by their exact heading, else in any letter case, else without a unit. A column
    /// that one name has taken is not offered to another that matches it less well.
    /// </summary>
    public static int[][] Matching(string[] headings, IReadOnlyList<string> names)
    {
        int[][] matches = [.. names.Select(_ => Array.Empty<int>())];
        string[] wanted = [.. names.Select(NameOf)];
        Func<string, string>[] forms = [heading => heading, WithoutUnit, WithoutAnyUnit];
        foreach (var form in forms)
        {
            var keys = Array.ConvertAll(headings, heading => NameOf(form(heading)));
            foreach (var comparer in (StringComparer[])[StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase])
            {
                var free = Enumerable.Range(0, headings.Length).Except(matches.SelectMany(columns => columns))
                    .ToLookup(column => keys[column], comparer);
                for (var k = 0; k < matches.Length; k++)
                {
                    matches[k] = matches[k] is [] ? [.. free[wanted[k]]] : matches[k];
                }
            }
        }

        return matches;
    }

    /// <summary>A heading's words, joined by _.</summary>
    public static string NameOf(string heading)
    {
        var name = new StringBuilder();
        for (var i = 0; i < heading.Length; i++)
        {
            if (Names.EndOfWord(heading, i) is var end && end > i)
            {
                name.Append(name.Length > 0 ? "_" : "").Append(heading, i, end - i);
                i = end;
            }
        }

        return Names.KeyOf(name.ToString());
    }

    // Digits in square brackets are an index, as in "x[2] (mm)".
    private static string WithoutUnit(string heading)
    {
        var end = WithoutAnyUnit(heading).Length;
        while (heading.AsSpan(end) is ['[', .. var rest] && rest.IndexOfAnyExceptInRange('0', '9') is > 0 and var digits
            && rest[digits] == ']')
        {
            end += digits + 2;
        }

        return heading[..end];
    }

    private static string WithoutAnyUnit(string heading) =>
        heading.AsSpan().IndexOfAny(UnitMarks) is > 0 and var unit ? heading[..unit] : heading;
}
