using System.Runtime.CompilerServices;
using Brink.Modeling.Text;

namespace Brink.Modeling.Formulas.Parsing;

/// <summary>
/// Parses a formula by recursive descent. It is written by hand because its messages are most of its work, and because it runs
/// at every start of the tool.
/// </summary>
internal sealed partial class Parser
{
    private readonly LocatedText _formula;
    private readonly Lexer _lexer;
    private readonly bool _isFromExcel;
    private Token _previous;
    private Token _token;
    private int _depth;
    private int _startOfLastPower = -1;

    private Parser(LocatedText formula)
    {
        (_formula, _lexer) = (formula, new Lexer(formula));
        Advance();

        // Excel's formulas begin with an equals sign.
        _isFromExcel = Take(TokenKind.Equal);
    }

    // From the loosest binding to the tightest.
    private enum Rank
    {
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Factor,
    }

    public static string TooDeepCause =>
        $"The formula is nested too deeply: the limit is {InputLimits.Show(InputLimits.FormulaNesting)} "
        + "levels, or fewer on a thread with a small stack. Name some of its parts in [let].";

    /// <summary>Parses a whole formula and any "for" parts that follow it.</summary>
    public static (Syntax Body, List<Loop> Loops) Parse(LocatedText formula)
    {
        var parser = new Parser(formula);
        var (body, loops) = (parser.Operation(Rank.Or), parser.Loops());
        return parser._token.Kind != TokenKind.End ? throw parser.Unexpected("an operator")
            : body is ComputedArraySyntax bracketed && loops.Count == 0 ? (bracketed.Element, bracketed.Loops)
            : (body, loops);
    }

    /// <summary>Parses what a name stands for. With "for" parts it is an array.</summary>
    public static Syntax ParseDefinition(LocatedText formula) => Parse(formula) switch
    {
        (ComparisonSyntax { Links: [{ Operator: TokenKind.Equal, At: var at }] }, _) when formula.Text[at + 1] != '=' =>
            throw formula.At(at).Error("Only the right-hand side of a definition goes in the quotes. To compare, write ==."),
        (var body, []) => body,
        var (element, loops) => new ComputedArraySyntax(element.At, element, loops),
    };

    private Syntax Operation(Rank rank)
    {
        if (rank == Rank.Factor)
        {
            return Factor();
        }

        var first = Operation(rank + 1);
        List<Link>? links = null;
        while (Operator() is var (kind, itsRank) && itsRank == rank)
        {
            (links ??= []).Add(new(kind, Advance().Start, Operation(rank + 1)));
        }

        return links is null ? first : rank == Rank.Comparison ? new ComparisonSyntax(first, links)
            : new ChainSyntax(first, links);
    }

    private (TokenKind Kind, Rank Rank) Operator() => _token.Kind switch
    {
        TokenKind.Times or TokenKind.Divide => (_token.Kind, Rank.Product),
        TokenKind.Plus or TokenKind.Minus => (_token.Kind, Rank.Sum),
        >= TokenKind.Less and <= TokenKind.Unequal => (_token.Kind, Rank.Comparison),
        var kind when kind == TokenKind.And || IsWord("and") => (TokenKind.And, Rank.And),
        var kind when kind == TokenKind.Or || IsWord("or") => (TokenKind.Or, Rank.Or),
        var kind => (kind, Rank.Factor),
    };

    private Syntax Factor(bool isExponent = false)
    {
        Deepen();
        var start = _token.Start;
        var factor = Take(TokenKind.Minus) ? Negation(start, isExponent)
            : Take(TokenKind.Plus) ? Factor(isExponent)
            : Take(TokenKind.Root) ? new UnarySyntax(start, Op.Sqrt, Factor(isExponent))
            : Power(isExponent);
        _depth--;
        return factor;
    }

    private UnarySyntax Negation(int at, bool isExponent)
    {
        var (start, operand) = (_token.Start, Factor(isExponent));
        return !_isFromExcel || start != _startOfLastPower ? new(at, Op.Negate, operand)
            : throw Error(at,
                "-a^b is ambiguous here: Excel reads (-a)^b, and all others -(a^b). Add the brackets that you mean.");
    }

    private Syntax Power(bool isExponent)
    {
        var (start, power) = (_token.Start, Primary());
        if (!isExponent && _token.Kind == TokenKind.Superscript)
        {
            power = new PowerSyntax(power, new NumberSyntax(_token.Start, Advance().Number));
        }
        else if (!isExponent && Take(TokenKind.Power))
        {
            power = new PowerSyntax(power, Factor(isExponent: true));
            _startOfLastPower = start;
        }

        return _token.Kind is not (TokenKind.Power or TokenKind.Superscript) ? power
            : throw Error(_token.Start,
                "a^b^c is ambiguous: Excel and MATLAB read (a^b)^c, and Python a^(b^c). Add the brackets that you mean.");
    }

    private Syntax Primary()
    {
        var first = _token;
        if (Take(TokenKind.Number))
        {
            return new NumberSyntax(first.Start, first.Number);
        }

        if (Take(TokenKind.Label))
        {
            return new LabelSyntax(first.Start, TextOf(first)[1..^1].ToString());
        }

        if (Take(TokenKind.Open))
        {
            var inner = Operation(Rank.Or);
            Close(first, TokenKind.Close);
            return Indexed(inner);
        }

        if (_token.Kind == TokenKind.OpenIndex)
        {
            return Indexed(SquareBrackets());
        }

        var negates = IsWord("not");
        var name = Name("a number, a name or '('");
        return negates && _token.Kind is TokenKind.Name or TokenKind.Open
            ? new UnarySyntax(name.At, Op.Not, Operation(Rank.Comparison))
            : Indexed(_token.Kind == TokenKind.Open ? Call(name) : name);
    }

    private CallSyntax Call(NameSyntax function)
    {
        var (open, arguments, tightComma) = (Advance(), new List<Syntax>(), -1);
        while (_token.Kind != TokenKind.Close && (arguments.Count == 0 || Take(TokenKind.Comma)))
        {
            arguments.Add(Operation(Rank.Or));
            tightComma = tightComma < 0 && IsTightComma() ? _token.Start : tightComma;
        }

        var loops = Loops();
        Close(open, TokenKind.Close);
        return new(function, arguments, loops, tightComma);
    }

    private NameSyntax Name(string expected) =>
        _token.Kind == TokenKind.Name ? new(_token.Start, Names.KeyOf(TextOf(Advance()).ToString())) : throw Expected(expected);

    private void Close(Token open, TokenKind closer)
    {
        if (!Take(closer))
        {
            throw _token.Kind == TokenKind.End ? Error(open.Start, $"This '{TextOf(open)}' is never closed.")
                : Unexpected(closer == TokenKind.Close ? "')'" : "']'");
        }
    }

    private void Deepen()
    {
        if (++_depth > InputLimits.FormulaNesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Error(_token.Start, TooDeepCause);
        }
    }

    private bool IsTightComma() => _previous.Kind == TokenKind.Number && !TextOf(_previous).Contains('.')
        && NumberText.IsCommaBetweenDigits(_formula.Text, _token.Start);

    private bool IsWord(string word) =>
        _token.Kind == TokenKind.Name && TextOf(_token).Equals(word, StringComparison.OrdinalIgnoreCase);

    private ReadOnlySpan<char> TextOf(Token token) => _formula.Text.AsSpan(token.Start..token.End);

    private Token Advance()
    {
        (_previous, _token) = (_token, _lexer.Next());
        return _previous;
    }

    private bool Take(TokenKind kind) => _token.Kind == kind && Advance().Kind == kind;

    // What follows a complete operand shows which slip was made.
    private ProblemFileException Unexpected(string expected) => _token.Kind switch
    {
        TokenKind.Comma when IsTightComma() => Error(_token.Start, NumberText.DecimalCommaCause(_formula.Text, _token.Start)),
        TokenKind.Name when IsWord("for") =>
            Error(_token.Start, "A 'for' part belongs in sum, prod, min, max, mean or norm, in square brackets after one "
                + "formula, or at the end of a constraint or a [let] entry."),
        TokenKind.Name when IsWord("if") =>
            Error(_token.Start, "Write a choice as if(condition, a, b). A filter follows a range: for i in 1..n if i != 2."),
        TokenKind.Number when _previous.Kind == TokenKind.Number && expected == "']'" =>
            Error(_token.Start, "Two numbers follow each other. Separate them with commas."),
        TokenKind.Number when _previous.Kind == TokenKind.Number =>
            Error(_token.Start,
                "Two numbers follow each other. Write a number with one point and no spaces, or put an operator between them."),
        TokenKind.Name or TokenKind.Number or TokenKind.Open or TokenKind.Root => Error(
            _token.Start,
            $"An operator is missing before {Location.Quote(TextOf(_token))}. To multiply, write * as in 2 * x. "
                + "Leave out any units."),
        TokenKind.Close or TokenKind.CloseIndex when expected == "an operator" =>
            Error(_token.Start, $"This '{TextOf(_token)}' closes nothing."),
        _ => Expected(expected),
    };

    private ProblemFileException Expected(string expected) => Error(_token.Start, _token.Kind switch
    {
        TokenKind.End when _previous.End == 0 => "The formula is empty.",
        TokenKind.End => $"The formula ends where {expected} should follow.",
        TokenKind.OpenIndex => "Square brackets index an array or make one. Group with round brackets.",
        _ => $"Expected {expected} but found {Location.Quote(TextOf(_token))}.",
    });

    private ProblemFileException Error(int place, string cause) => _formula.At(place).Error(cause);
}
