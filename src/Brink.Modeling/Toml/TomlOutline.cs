using System.Text.RegularExpressions;
using Brink.Modeling.Text;

namespace Brink.Modeling.Toml;

/// <summary>
/// Copies a file, character for character, into strict TOML that keeps only its structure. The parser checks the outline, and
/// keys and values are read from the original at the same offsets. That admits what people type and TOML forbids: Greek keys,
/// .5, 1D3, TRUE and non-breaking spaces.
/// </summary>
internal sealed partial class TomlOutline
{
    public const string CurlyQuoteCause = "This is a curly quote, as word processors make them. Type a straight quote: \".";

    private readonly SourceText _source;
    private readonly string _text;
    private readonly char[] _outline;
    private readonly Stack<int> _open = new();
    private readonly int[] _keysAtDepth = new int[InputLimits.FileNesting + 1];
    private bool _wantsValue;
    private int _keyParts;
    private bool _inHeader;
    private int _headers;

    private TomlOutline(SourceText source) => (_source, _text, _outline) = (source, source.Text, source.Text.ToCharArray());

    private bool InArray => _open.TryPeek(out var bracket) && _text[bracket] == '[';

    // Each header and key is spelt unlike the one before, or the parser would take two of one length for the same table.
    private char Filler => _inHeader ? "ab"[_headers % 2] : "cd"[_keysAtDepth[_open.Count] % 2];

    public static string Of(SourceText source)
    {
        var outline = new TomlOutline(source);
        if (source.Text.IndexOf('\0') is >= 0 and var zero)
        {
            throw source.At(zero).Error("This is not a text file. Save the problem as plain text.");
        }

        for (var i = 0; i < source.Text.Length;)
        {
            i = outline.CopyFrom(i);
        }

        return outline._open.TryPeek(out var bracket) ? throw outline.NeverClosed(bracket) : new string(outline._outline);
    }

    /// <summary>The end of the unquoted key that starts here.</summary>
    public static int EndOfKey(string text, int i)
    {
        while (i < text.Length && IsKeyPart(text[i]))
        {
            i++;
        }

        return i;
    }

    /// <summary>The unquoted number or truth value that starts here.</summary>
    public static TomlValue? BareValue(SourceText source, int start, out int length)
    {
        var rest = source.Text.AsSpan(start);
        var word = TextFile.Trim(rest.IndexOfAny(",]}#\n") is >= 0 and var end ? rest[..end] : rest);
        length = word.Length;
        return NumberText.TryParse(word, out var number) ? new TomlNumber(source.At(start), number, length)
            : bool.TryParse(word, out var truth) ? new TomlBoolean(source.At(start), truth)
            : TomlIntegers.Parse(word) is { } whole ? new TomlNumber(source.At(start), whole, length)
            : null;
    }

    private static bool IsKeyPart(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'
        || (!char.IsAscii(c) && !TextFile.IsBlank(c) && !char.IsControl(c) && !TextFile.CurlyQuotes.Contains(c));

    [GeneratedRegex(@"^(?:[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[Tt ]|\z)|[0-9]{2}:[0-9]{2})")]
    private static partial Regex DateOrTime();

    private int CopyFrom(int i)
    {
        switch (_text[i])
        {
            case '\n':
                (_wantsValue, _keyParts, _inHeader) = (InArray, 0, false);
                return i + 1;
            case '#':
                return Fill(i, _source.EndOfLine(i), ' ');
            case '"' or '\'':
                var end = Fill(i, TomlStrings.End(_source, i), Filler);
                _outline[i] = _outline[end - 1] = '"';
                return end;
            case '[' when _open.Count > 0 && !_wantsValue:
                throw NeverClosed(_open.Peek());
            case '[' or '{' when _wantsValue:
                _open.Push(i);
                _wantsValue = InArray;
                return _open.Count <= InputLimits.FileNesting ? i + 1 : throw TooDeep(i);
            case ']' or '}':
                _wantsValue = _open.TryPop(out _) && InArray;
                return i + 1;
            case '=' when InArray:
                throw NeverClosed(_open.Peek());
            case '=' or ',':
                _keysAtDepth[_open.Count] += _text[i] == '=' ? 1 : 0;
                (_wantsValue, _keyParts) = (_text[i] == '=' || InArray, 0);
                return i + 1;
            case '.' when !_wantsValue:
                return ++_keyParts <= InputLimits.FileNesting ? i + 1 : throw TooDeep(i);
            case var c when TextFile.IsBlank(c):
                return Fill(i, i + 1, ' ');
            case var c when TextFile.CurlyQuotes.Contains(c):
                throw _source.At(i).Error(CurlyQuoteCause);
            case var _ when _wantsValue:
                return CopyBareValue(i);
            case var c when IsKeyPart(c):
                return Fill(i, EndOfKey(_text, i), Filler);
            case '[' when _inHeader && _text[i - 1] == '[':
                throw ListOfTables(i - 1);
            case '[':
                (_headers, _inHeader) = (_headers + (_inHeader ? 0 : 1), true);
                return i + 1;
            default:
                throw _source.At(i).Error(StrayCause(i));
        }
    }

    private int CopyBareValue(int start)
    {
        var value = BareValue(_source, start, out var length);
        var end = start + length;
        if (value is null)
        {
            throw NotAValue(start, _text.Substring(start, length));
        }

        if (!InArray && NumberText.IsCommaBetweenDigits(_text, end))
        {
            throw _source.At(end).Error(NumberText.DecimalCommaCause(_text, end));
        }

        if (value is TomlNumber { Value: var number } && double.IsInfinity(number) && char.IsAsciiDigit(_text[end - 1]))
        {
            throw value.At.Error("This number is too large: the limit is about 1.8e308.");
        }

        Fill(start, end, ' ');
        _outline[start] = '0';
        return end;
    }

    private ProblemFileException NotAValue(int start, string word)
    {
        // An array that was left open takes the next line's key, or the next header, for an item.
        var outer = _open.Skip(_text[start - 1] == '[' ? 1 : 0).FirstOrDefault(-1);
        if (InArray && outer >= 0 && _source.EndOfLine(outer) < start
            && (word.Contains('=') || _text.AsSpan(0, start) is [.., '\n', '[']))
        {
            return NeverClosed(outer);
        }

        if (TomlIntegers.IsOne(word))
        {
            return _source.At(start).Error("This number is too large: written in this base, the limit is 64 bits.");
        }

        if (DateOrTime().IsMatch(word))
        {
            return _source.At(start).Error($"{Location.Quote(word)} is a date or a time, which no key takes. "
                + "Put text in quotes, and a duration as \"90s\".");
        }

        var parts = word.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
        var cause = _open.Count > 0 && parts.Length > 1 && NumberText.TryParse(parts[0], out _)
            && (word.Contains('=') || parts.All(part => NumberText.TryParse(part, out _)))
                ? "Separate the items with commas, and write each number with a decimal point and no spaces."
            : _open.Count > 0 ? $"{Location.Quote(word)} is not a number. A formula or other text needs quotes around it."
            : $"{Location.Quote(RestOfLine(start))} is not a number. A formula or other text needs quotes around it: \"...\".";
        return _source.At(start).Error(cause);
    }

    private ProblemFileException ListOfTables(int start)
    {
        var name = RestOfLine(start).Trim("[] \t").ToString();
        return _source.At(start).Error("Double brackets make a list of tables, and a problem file has none. "
            + $"Write {Location.Quote($"[{name}]")} once, with one name = value a line below it"
            + (name.StartsWith("constraint", StringComparison.OrdinalIgnoreCase) ? ", as in limit = \"x + y <= 1\"." : "."));
    }

    private ReadOnlySpan<char> RestOfLine(int start) =>
        _text.AsSpan(start.._source.EndOfLine(start)) is var rest && rest.IndexOf('#') is >= 0 and var comment
            ? rest[..comment].TrimEnd() : rest.TrimEnd();

    private string StrayCause(int i) => _text[i] switch
    {
        '`' => "These backticks come from a page of Markdown. Delete the line.",
        '(' => "'(' cannot stand here. A formula needs quotes, and so does a function's heading: \"area(d)\" = \"pi * d^2 / 4\".",
        ':' => "Write = between a key and its value, not a colon.",
        '%' or ';' or '/' when TextFile.Trim(_text.AsSpan(0, i)[(_text.LastIndexOf('\n', i) + 1)..]).IsEmpty =>
            "A comment starts with #.",
        var c =>
            $"'{c}' cannot stand here. Each line has the form name = value, with a formula in quotes: limit = \"x + y <= 1\".",
    };

    private int Fill(int from, int to, char filler)
    {
        _outline.AsSpan(from..to).Fill(filler);
        return to;
    }

    private ProblemFileException NeverClosed(int bracket) =>
        _source.At(bracket).Error($"This '{_text[bracket]}' is never closed.");

    private ProblemFileException TooDeep(int i) =>
        _source.At(i).Error(
            $"Tables and arrays are nested too deeply: the limit is {InputLimits.Show(InputLimits.FileNesting)} levels.");
}
