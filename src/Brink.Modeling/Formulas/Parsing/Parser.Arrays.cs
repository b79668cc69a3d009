using Brink.Modeling.Text;

namespace Brink.Modeling.Formulas.Parsing;

internal sealed partial class Parser
{
    private static bool IsArithmetic(Token token) => token.Kind is >= TokenKind.Plus and <= TokenKind.Root;

    private Syntax Indexed(Syntax array)
    {
        List<Syntax>? indices = null;
        while (_token.Kind == TokenKind.OpenIndex)
        {
            var open = Advance();
            do
            {
                (indices ??= []).Add(Operation(Rank.Or));
            }
            while (Take(TokenKind.Comma));
            if (_token.Kind == TokenKind.Range)
            {
                throw Error(_token.Start, "An index is one number. For a part of an array write [x[i] for i in 2..n].");
            }

            Close(open, TokenKind.CloseIndex);
        }

        return indices is null ? array : new IndexSyntax(array, indices);
    }

    private Syntax SquareBrackets()
    {
        var (followsOperator, open) = (IsArithmetic(_previous), Advance());
        List<Syntax> items = [Operation(Rank.Or)];
        if (Loops() is { Count: > 0 } loops)
        {
            Close(open, TokenKind.CloseIndex);
            return new ComputedArraySyntax(open.Start, items[0], loops);
        }

        var (tightComma, isSuspect) = (-1, false);
        while (_token.Kind == TokenKind.Comma)
        {
            var (isTight, comma) = (IsTightComma(), Advance());
            tightComma = tightComma < 0 && isTight ? comma.Start : tightComma;

            // As in TOML, [0,5, 2] gives itself away by commas with and without a space, and [0,05] by its zero.
            isSuspect |= _token.Start > comma.End || (isTight && TextOf(_token) is ['0', >= '0' and <= '9', ..]);
            items.Add(Operation(Rank.Or));
        }

        Close(open, TokenKind.CloseIndex);
        return isSuspect && tightComma >= 0
                ? throw Error(tightComma, NumberText.DecimalCommaCause(_formula.Text, tightComma)
                    + " If these are two numbers, put a space after the comma.")
            : items.Count == 1 && (followsOperator || IsArithmetic(_token))
                ? throw Error(open.Start, "Square brackets index an array or make one. Group with round brackets.")
            : new ListSyntax(open.Start, items);
    }

    private List<Loop> Loops()
    {
        List<Loop> loops = [];
        while (IsWord("for"))
        {
            Deepen();
            Advance();
            loops.Add(ForPart());
        }

        _depth -= loops.Count;
        return loops;
    }

    private Loop ForPart()
    {
        var counter = Name("the counter's name, as in 'for i in 1..n',");
        _ = IsWord("in") ? Advance() : throw Expected("'in', as in 'for i in 1..n',");
        var from = IsWord("range")
            ? throw Error(_token.Start, "Write a range as 1..n. It includes both ends, and arrays start at 1.")
            : Operation(Rank.Sum);
        var to = Take(TokenKind.Range) ? Operation(Rank.Sum)
            : from is NumberSyntax ? throw Expected("'..', as in 'for i in 1..n',") : null;
        Syntax? filter = null;
        if (IsWord("if"))
        {
            Advance();
            filter = Operation(Rank.Or);
        }

        return (_token.Kind == TokenKind.Comma && !IsTightComma()) || IsWord("and") || IsWord("where") || IsWord("if")
            ? throw Error(_token.Start, "After a range comes one filter or another 'for' part, with no comma: "
                + "for i in 1..n for j in 1..n if i != j and j > 1.")
            : new(counter, from, to, filter);
    }
}
