namespace Brink.Searching;

/// <summary>The rules that every difference follows. A forward one is ∂f/∂xᵢ ≈ (f(x + h eᵢ) − f(x)) / h.</summary>
internal static class FiniteDifference
{
    /// <summary>
    /// h over the variable's scale. The truncation error grows with h and the rounding error with 1/h, and they balance near the
    /// root of the function's relative error (Nocedal and Wright, Numerical Optimization, 2006, section 8.1), here 10⁻¹⁴.
    /// </summary>
    public const double RelativeStep = 1e-7;

    // A step of exactly one gap could be rounded back to where it began.
    private const double GapMargin = 1.01;

    // Near the cube root of the relative error.
    private const double CentralStep = 1e-4;

    // A forward step shrinks with a variable's size, down to this share of the usual one.
    private const double LeastStepShare = 0.03;

    // Far from zero it grows to this share of the size, but no further than the last.
    private const double LeastStepInSizes = 1e-8;
    private const double WidestForwardStep = 1e-5;

    /// <summary>h on a smooth function, for a variable of the given size. Both are in the variable's scale.</summary>
    public static double SmoothStep(double size, bool isCentral) => isCentral ? CentralStep
        : Math.Max(RelativeStep * Math.Clamp(size, LeastStepShare, 1), Math.Min(LeastStepInSizes * size, WidestForwardStep));

    /// <summary>The wanted length, or more if the model could not see so small a move.</summary>
    public static double Length(double wanted, double gap) => Math.Max(wanted, GapMargin * gap);

    /// <summary>h in the wanted direction if x + h is within the bounds, and else −h.</summary>
    public static double Offset(double x, double wanted, double lower, double upper) =>
        Fits(x + wanted, lower, upper) ? wanted : -wanted;

    /// <summary>The offset of a second point: opposite the first, or beyond it where a bound is in the way.</summary>
    public static double SecondOffset(double x, double first, double lower, double upper) =>
        Fits(x - first, lower, upper) ? -first : 2 * first;

    /// <summary>The first or the second offset, where a value on a grid may be rounded onto a bound.</summary>
    public static double Offset(double x, double wanted, double lower, double upper, double grid, bool second)
    {
        (lower, upper) = (lower - (grid / 2), upper + (grid / 2));
        var first = Offset(x, wanted, lower, upper);
        return second ? SecondOffset(x, first, lower, upper) : first;
    }

    /// <summary>f′ and f″ at 0 of the parabola that has changed by the given amounts at the offsets a and b.</summary>
    public static (double Slope, double Curvature) Parabola(double a, double changeA, double b, double changeB)
    {
        var curvature = 2 * ((changeA / a) - (changeB / b)) / (a - b);
        return ((changeA / a) - (curvature * a / 2), curvature);
    }

    /// <summary>
    /// The quotient over the move that was really made, after rounding; 0 where the probe failed or did not move.
    /// </summary>
    public static double Slope(double change, double move) => change / move is var slope && double.IsFinite(slope) ? slope : 0;

    private static bool Fits(double x, double lower, double upper) => x >= lower && x <= upper;
}
