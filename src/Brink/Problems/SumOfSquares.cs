namespace Brink.Problems;

/// <summary>The residuals of a fit, and what the formulas show of the measurements behind them.</summary>
/// <param name="Residuals">In order, each as a member of the <see cref="Structure"/>. The weights' mean is 1.</param>
internal sealed record SumOfSquares((int Member, double Weight)[] Residuals)
{
    /// <summary>For each residual r = factor × (fitted − measured); null unless all have that form.</summary>
    public (double Measured, double Factor)[]? Measurements { get; init; }

    /// <summary>The data column to plot against; null if none suits.</summary>
    public (string Name, double[] Values)? Abscissa { get; init; }

    /// <summary>The sum under any roots, logarithms, factors and constants; null if the cost holds anything else.</summary>
    public static SumOfSquares? In(Piece? cost) => cost switch
    {
        Piece.Sum { Terms: var terms } when Array.TrueForAll(terms, term => term.Piece is Piece.Square) && terms.Length > 0 =>
            Of(terms, mean: terms.Average(term => term.Weight)),
        Piece.Sum { Terms: [var only] } => In(only.Piece),
        Piece.Curve curve => In(curve.Argument),
        _ => null,
    };

    private static SumOfSquares Of((double Weight, Piece Piece)[] terms, double mean) =>
        new(Array.ConvertAll(terms, term => (((Piece.Square)term.Piece).Index, term.Weight / mean)));
}
