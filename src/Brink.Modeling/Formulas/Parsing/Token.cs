namespace Brink.Modeling.Formulas.Parsing;

internal enum TokenKind
{
    End,
    Number,
    Name,
    Label,
    Plus,
    Minus,
    Times,
    Divide,
    Power,

    /// <summary>A whole exponent written high, as in x² or 10⁻³.</summary>
    Superscript,
    Root,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    Comma,
    Range,
    And,
    Or,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// <summary>One word, number or sign of a formula, with its extent in the formula's text.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, int End, double Number = 0);
