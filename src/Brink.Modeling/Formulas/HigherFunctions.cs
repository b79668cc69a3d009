using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Brink.Modeling.Formulas;

/// <summary>The functions that <see cref="Math"/> lacks, with C's values at their poles and at infinity.</summary>
internal static class HigherFunctions
{
    // Gamma overflows between this and the next whole number.
    private const int LargestFactorialArgument = 171;

    // From about here a power inside Math.NET's Gamma overflows, although the result would not.
    private const int LargestDirectArgument = 168;

    // Not inlined, so that Math.NET is only loaded for a formula that needs it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double Apply(Op op, double x) => double.IsNaN(x) ? x : op switch
    {
        Op.Log1p => Log1p(x),
        Op.Expm1 => Expm1(x),
        Op.Erf => SpecialFunctions.Erf(x),
        Op.Gamma => Gamma(x),
        Op.LogGamma => LogGamma(x),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    // The quotient undoes the rounding of 1 + x.
    private static double Log1p(double x) =>
        1 + x is var sum && (sum == 1 || double.IsPositiveInfinity(x)) ? x : Math.Log(sum) * (x / (sum - 1));

    // The quotient undoes the rounding of exp(x).
    private static double Expm1(double x) =>
        Math.Exp(x) is var power && power == 1 ? x : Math.Abs(x) > 1 ? power - 1 : (power - 1) * (x / Math.Log(power));

    private static double Gamma(double x) => x switch
    {
        0 => 1 / x,
        >= LargestFactorialArgument + 1 => double.PositiveInfinity,
        _ when double.IsInteger(x) => x > 0 ? SpecialFunctions.Factorial((int)x - 1) : double.NaN,
        < 0 => Math.PI / (double.SinPi(x) * Gamma(1 - x)),
        > LargestDirectArgument => Math.Exp(SpecialFunctions.GammaLn(x)),
        _ => SpecialFunctions.Gamma(x),
    };

    // Of the magnitude. Below 0, both use Γ(x) Γ(1 − x) = π / sin(πx).
    private static double LogGamma(double x) => x switch
    {
        _ when double.IsInfinity(x) => double.PositiveInfinity,
        <= 0 => Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - LogGamma(1 - x),
        <= LargestFactorialArgument when double.IsInteger(x) => Math.Log(Gamma(x)),
        _ => SpecialFunctions.GammaLn(x),
    };
}
