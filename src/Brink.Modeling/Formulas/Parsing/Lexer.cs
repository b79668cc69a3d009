using Brink.Modeling.Text;
using static System.FormattableString;

namespace Brink.Modeling.Formulas.Parsing;

/// <summary>Splits a formula into tokens. The spellings of papers, Word, Excel, MATLAB and Python all end here.</summary>
internal sealed class Lexer(LocatedText formula)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private readonly string _text = formula.Text;
    private int _place;
    private int _count;

    public Token Next()
    {
        SkipBlanks();
        if (++_count > InputLimits.FormulaTokens)
        {
            throw formula.At(_place).Error(
                $"This formula is too long: the limit is {InputLimits.Show(InputLimits.FormulaTokens)} "
                + "names, numbers and signs.");
        }

        var token = _place == _text.Length ? new(TokenKind.End, _place, _place)
            : char.IsAsciiDigit(At(_place)) || (At(_place) == '.' && char.IsAsciiDigit(At(_place + 1))) ? Number()
            : Superscripts.Contains(At(_place)) || At(_place) is '⁻' or '⁺' ? Superscript()
            : _text[_place] is '\'' or '"' ? Label()
            : Name() ?? Sign();
        _place = token.End;
        return token;
    }

    private char At(int i) => i < _text.Length ? NumberText.Narrow(_text[i]) : '\0';

    private void SkipBlanks()
    {
        while (true)
        {
            // MATLAB's ... and Python's \ continue a line.
            var mark = At(_place) == '\\' ? 1 : _text.AsSpan(_place) is ['.', '.', '.', ..] ? 3 : 0;
            if (mark > 0 && _text.AsSpan(_place + mark).TrimStart(" \t") is ['\n', ..])
            {
                _place += mark;
            }
            else if (TextFile.IsBlank(At(_place)) || (At(_place) == ';' && _text.AsSpan(_place + 1).IsWhiteSpace()))
            {
                _place++;
            }
            else
            {
                return;
            }
        }
    }

    private Token Number()
    {
        var end = EndOfDigits(_place);
        end = At(end) == '.' && At(end + 1) != '.' ? EndOfDigits(end + 1) : end;
        var exponent = end + (At(end + 1) == '+' || NumberText.IsMinus(At(end + 1)) ? 2 : 1);
        end = At(end) is 'e' or 'E' or 'd' or 'D' && char.IsAsciiDigit(At(exponent)) ? EndOfDigits(exponent) : end;
        return NumberText.TryParse(_text.AsSpan(_place..end), out var value) && double.IsFinite(value)
            ? new(TokenKind.Number, _place, end, value)
            : throw formula.At(_place).Error("This number is too large or too long: the limit is about 1.8e308.");
    }

    private int EndOfDigits(int i)
    {
        while (char.IsAsciiDigit(At(i)) || (At(i) == '_' && char.IsAsciiDigit(At(i - 1)) && char.IsAsciiDigit(At(i + 1))))
        {
            i++;
        }

        return i;
    }

    private Token Superscript()
    {
        var first = _place + (At(_place) is '⁻' or '⁺' ? 1 : 0);
        var (end, value) = (first, 0.0);
        for (; Superscripts.IndexOf(At(end)) is >= 0 and var digit; end++)
        {
            value = (10 * value) + digit;
        }

        return end > first ? new(TokenKind.Superscript, _place, end, At(_place) == '⁻' ? -value : value) : throw Stray();
    }

    private Token Label() => _text.IndexOfAny([_text[_place], '\n'], _place + 1) is >= 0 and var end && _text[end] != '\n'
        ? new(TokenKind.Label, _place, end + 1)
        : throw formula.At(_place).Error("This quote is never closed. In a formula, quotes go around a label, as in 'steel'.");

    // A dot joins a table to its column, or a module to its function.
    private Token? Name()
    {
        var end = Names.EndOfName(_text, _place);
        if (end > _place && At(end) == '.' && Names.EndOfName(_text, end + 1) is var second && second > end + 1)
        {
            end = second;
        }

        return end > _place ? new(TokenKind.Name, _place, end) : null;
    }

    private Token Sign()
    {
        var (kind, length) = (At(_place), At(_place + 1)) switch
        {
            ('*', '*') or ('.', '^') => (TokenKind.Power, 2),
            ('.', '*') => (TokenKind.Times, 2),
            ('.', '/') => (TokenKind.Divide, 2),
            ('.', '.') when At(_place + 2) != '.' => (TokenKind.Range, 2),
            ('<', '=') or ('=', '<') => (TokenKind.AtMost, 2),
            ('>', '=') or ('=', '>') => (TokenKind.AtLeast, 2),
            ('=', '=') => (TokenKind.Equal, 2),
            ('!' or '~', '=') or ('<', '>') => (TokenKind.Unequal, 2),
            ('&', '&') => (TokenKind.And, 2),
            ('|', '|') => (TokenKind.Or, 2),
            (var c, _) => (SignOf(c), 1),
        };
        return new(kind, _place, _place + length);
    }

    private TokenKind SignOf(char c) => c switch
    {
        '+' => TokenKind.Plus,
        '*' or '×' or '·' or '⋅' or '∙' or '∗' or '•' => TokenKind.Times,
        '/' or '÷' or '∕' or '⁄' => TokenKind.Divide,
        '^' => TokenKind.Power,
        '√' => TokenKind.Root,
        '(' => TokenKind.Open,
        ')' => TokenKind.Close,
        '[' => TokenKind.OpenIndex,
        ']' => TokenKind.CloseIndex,
        ',' => TokenKind.Comma,
        '<' => TokenKind.Less,
        '>' => TokenKind.Greater,
        '≤' or '⩽' or '≦' => TokenKind.AtMost,
        '≥' or '⩾' or '≧' => TokenKind.AtLeast,
        '=' => TokenKind.Equal,
        '≠' => TokenKind.Unequal,
        _ => NumberText.IsMinus(c) ? TokenKind.Minus : throw Stray(),
    };

    private ProblemFileException Stray()
    {
        var c = At(_place);
        var advice = c switch
        {
            '%' => " Write 5% as 0.05, and a remainder as mod(a, b).",
            '°' => " Angles are in radians: multiply degrees by pi / 180.",
            '|' => " Write abs(x) for a magnitude, and 'or' between conditions.",
            '&' => " Write 'and' between conditions.",
            ';' => " Separate arguments with commas, and write numbers with a decimal point.",
            ':' => " A range is written 1..n, and a part of an array as [A[i][2] for i in 1..n].",
            '…' or '.' => " A range is written 1..n.",
            '@' => " Write dot(a, b).",
            '{' or '}' => " Group with round brackets.",
            '#' => " A comment goes outside the quotes.",
            '$' => " Use the name of a variable or of a [let] entry in place of a cell.",
            _ when TextFile.CurlyQuotes.Contains(c) =>
                " It is a curly quote: a formula has straight quotes around it, and so has a label, as in 'steel'.",
            _ => "",
        };
        var shown = char.IsControl(c) || char.IsSurrogate(c) ? Invariant($"The character U+{(int)c:X4}") : $"'{c}'";
        return formula.At(_place).Error($"{shown} has no meaning in a formula.{advice}");
    }
}
