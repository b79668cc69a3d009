namespace Brink.Modeling.Formulas.Parsing;

/// <summary>A part of a formula as it was written. <paramref name="At"/> is its place in the formula's text.</summary>
internal abstract record Syntax(int At);

internal sealed record NumberSyntax(int At, double Value) : Syntax(At);

internal sealed record NameSyntax(int At, string Name) : Syntax(At);

/// <summary>A text in quotes, as in material == 'steel'.</summary>
internal sealed record LabelSyntax(int At, string Text) : Syntax(At);

internal sealed record IndexSyntax(Syntax Array, List<Syntax> Indices) : Syntax(Array.At);

/// <summary>An array that is written out, as in [0, 1, x].</summary>
internal sealed record ListSyntax(int At, List<Syntax> Items) : Syntax(At);

/// <summary>An array such as [2 * x[i] for i in 1..n].</summary>
internal sealed record ComputedArraySyntax(int At, Syntax Element, List<Loop> Loops) : Syntax(At);

/// <summary>A function's call. <paramref name="TightComma"/> is the place of a comma that may be a decimal one, or −1.</summary>
internal sealed record CallSyntax(NameSyntax Function, List<Syntax> Arguments, List<Loop> Loops, int TightComma)
    : Syntax(Function.At);

internal sealed record UnarySyntax(int At, Op Op, Syntax Operand) : Syntax(At);

internal sealed record PowerSyntax(Syntax Base, Syntax Exponent) : Syntax(Base.At);

/// <summary>Operators of one rank, applied from the left. It is a list, so that a long sum makes no deep tree.</summary>
internal sealed record ChainSyntax(Syntax First, List<Link> Links) : Syntax(First.At);

/// <summary>One comparison or several in a row, as in 0 ≤ x ≤ 1.</summary>
internal sealed record ComparisonSyntax(Syntax First, List<Link> Links) : Syntax(First.At);

internal sealed record Link(TokenKind Operator, int At, Syntax Operand);

/// <summary>A part such as "for i in 1..n if i != j". Without <paramref name="To"/> it runs through an array.</summary>
internal sealed record Loop(NameSyntax Counter, Syntax From, Syntax? To, Syntax? Filter);
