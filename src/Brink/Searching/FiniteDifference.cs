namespace Brink.Searching;

/// <summary>The rules that every forward difference follows: ∂f/∂xᵢ ≈ (f(x + h eᵢ) − f(x)) / h.</summary>
internal static class FiniteDifference
{
    /// <summary>
    /// h over the variable's scale. The truncation error grows with h and the rounding error with 1/h, and they balance near the
    /// root of the function's relative error (Nocedal and Wright, Numerical Optimization, 2006, section 8.1), here 10⁻¹⁴.
    /// </summary>
    public const double RelativeStep = 1e-7;

    // A step of exactly one gap could be rounded back to where it began.
    private const double GapMargin = 1.01;

    /// <summary>The wanted length, or more if the model could not see so small a move.</summary>
    public static double Length(double wanted, double gap) => Math.Max(wanted, GapMargin * gap);

    /// <summary>h in the wanted direction if x + h is within the bounds, and else −h.</summary>
    public static double Offset(double x, double wanted, double lower, double upper) =>
        Fits(x + wanted, lower, upper) ? wanted : -wanted;

    /// <summary>The offset of a second point: opposite the first, or beyond it where a bound is in the way.</summary>
    public static double SecondOffset(double x, double first, double lower, double upper) =>
        Fits(x - first, lower, upper) ? -first : 2 * first;

    /// <summary>
    /// The quotient over the move that was really made, after rounding; 0 where the probe failed or did not move.
    /// </summary>
    public static double Slope(double change, double move) => change / move is var slope && double.IsFinite(slope) ? slope : 0;

    private static bool Fits(double x, double lower, double upper) => x >= lower && x <= upper;
}
