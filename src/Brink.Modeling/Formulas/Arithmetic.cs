namespace Brink.Modeling.Formulas;

/// <summary>What each operation means for single numbers. Folded constants and vector lanes give the same bits.</summary>
internal static class Arithmetic
{
    public static int OperandCount(Op op) => op < Op.Negate ? 0 : op < Op.Add ? 1 : op < Op.Select ? 2 : 3;

    /// <summary>Whether the operation also reads a table, as <see cref="Read"/> does.</summary>
    public static bool ReadsTable(Op op) => op is Op.Lookup or Op.Segment;

    public static double Apply(Op op, double a, double b) => op switch
    {
        Op.Negate => -a,
        Op.Abs => Math.Abs(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Floor => Math.Floor(a),
        Op.Ceiling => Math.Ceiling(a),
        Op.Round => Math.Round(a, MidpointRounding.AwayFromZero),
        Op.Sign => double.IsNaN(a) ? a : Math.Sign(a),
        Op.Not => Select(a, 0, 1),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Log10 => Math.Log10(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        >= Op.Log1p and <= Op.LogGamma => HigherFunctions.Apply(op, a),
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Excess => a == b ? 0 : a - b,
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Less => a < b ? 1 : 0,
        Op.AtMost => a <= b ? 1 : 0,
        Op.Equal => a == b ? 1 : 0,
        Op.Pow => Math.Pow(a, b),
        Op.WholePower => WholePower(a, (int)b),
        Op.Atan2 => Math.Atan2(a, b),
        Op.Modulo => Modulo(a, b),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    public static double Select(double condition, double whenTrue, double whenFalse) =>
        double.IsNaN(condition) ? condition : condition != 0 ? whenTrue : whenFalse;

    /// <summary>
    /// Multiplies, and carries each product's rounding error along. The result is then rounded once, so it nearly always has the
    /// bits of pow in other tools, and a point that they found on a constraint's edge stays on the same side of it.
    /// </summary>
    public static double WholePower(double x, int exponent)
    {
        var (power, error) = (x, 0.0);
        for (var i = 1; i < exponent; i++)
        {
            var next = power * x;
            (power, error) = (next, Math.FusedMultiplyAdd(power, x, -next) + (error * x));
        }

        return Math.Abs(error) < Math.Abs(power) ? power + error : power;
    }

    public static double Read(Op op, double[] table, double a) => op == Op.Lookup ? Lookup(table, a) : Segment(table, a);

    private static double Lookup(double[] table, double index) =>
        index >= 1 && index <= table.Length && double.IsInteger(index) ? table[(int)index - 1] : double.NaN;

    private static double Segment(double[] table, double x) => double.IsNaN(x) ? x
        : Math.Clamp(table.AsSpan().BinarySearch(x) is var place && place >= 0 ? place + 1 : ~place, 1, table.Length - 1);

    private static double Modulo(double a, double b) =>
        a % b is var rest && rest == 0 ? 0 : (rest < 0) != (b < 0) ? rest + b : rest;
}
