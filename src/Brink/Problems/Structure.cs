namespace Brink.Problems;

/// <summary>
/// What a problem's formulas tell beyond their values. Its numbers are a pure function of a point's variables and outputs, so
/// nothing more is stored with an evaluation.
/// </summary>
/// <param name="Members">The quantities that pieces are made of.</param>
/// <param name="Formulas">
/// The functions about which something is known, in order. A row that limits a maximum has one for each argument.
/// </param>
/// <param name="NewCalculator">Makes one thread's means of computing the members and then the formulas.</param>
internal sealed record Structure(
    Structure.Member[] Members, Structure.Formula[] Formulas, Func<Structure.Calculator> NewCalculator)
{
    /// <summary>Null unless the cost rises with one weighted sum of squares, and depends on nothing else.</summary>
    public SumOfSquares? Squares { get; init; }

    /// <summary>That of a cost which is the sum of squares of some outputs.</summary>
    public static Structure OfResiduals(int firstOutput, int count)
    {
        var cost = new Piece.Sum(0, Arrays.Of(count, k => (1.0, (Piece)new Piece.Square(k))));
        void Calculate(ReadOnlySpan<double> variables, ReadOnlySpan<double> outputs, bool onlyHard, Span<double> values) =>
            outputs.Slice(firstOutput, count).CopyTo(values);
        return new(new Member[count], [new(0, cost, IsFree: false)], () => Calculate) { Squares = SumOfSquares.In(cost) };
    }

    /// <summary>Fills the values, or only those of hard constraints.</summary>
    internal delegate void Calculator(
        ReadOnlySpan<double> variables, ReadOnlySpan<double> outputs, bool onlyHard, Span<double> values);

    /// <param name="IsHard">Whether it belongs to a hard constraint.</param>
    /// <param name="IsFree">Whether the problem has outputs and this needs none, so that it costs no evaluation.</param>
    internal readonly record struct Member(bool IsHard, bool IsFree);

    /// <param name="Function">0 for the cost, and j for row j − 1.</param>
    /// <param name="Piece">Null if it is smooth, as far as is known.</param>
    /// <param name="IsFree">As for a member.</param>
    internal readonly record struct Formula(int Function, Piece? Piece, bool IsFree);
}
