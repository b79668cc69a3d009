using System.Globalization;
using Brink.Modeling.Formulas;
using CsCheck;

namespace Brink.Modeling.Tests.Formulas;

/// <summary>A formula's text, beside a plain tree of closures that computes it from the variables and the counter i.</summary>
internal sealed record RandomFormula(string Text, Func<double[], int, double> Value, int Rank = RandomFormula.Atom)
{
    public const int Variables = 3;

    private const int Sum = 0, Product = 1, Signed = 2, Atom = 3;

    private static readonly (string Name, Func<double, double> Apply)[] OfOne =
    [
        ("sqrt", Math.Sqrt), ("exp", Math.Exp), ("log", Math.Log), ("log10", Math.Log10), ("sin", Math.Sin), ("cos", Math.Cos),
        ("tan", Math.Tan), ("asin", Math.Asin), ("acos", Math.Acos), ("atan", Math.Atan), ("sinh", Math.Sinh),
        ("cosh", Math.Cosh),
        ("tanh", Math.Tanh), ("abs", Math.Abs), ("floor", Math.Floor), ("ceil", Math.Ceiling),
        ("sign", a => a > 0 ? 1 : a < 0 ? -1 : a == 0 ? 0 : double.NaN),
        ("round", a => Math.Round(a, MidpointRounding.AwayFromZero)),
        ("log1p", a => Arithmetic.Apply(Op.Log1p, a, 0)), ("expm1", a => Arithmetic.Apply(Op.Expm1, a, 0)),
        ("erf", a => Arithmetic.Apply(Op.Erf, a, 0)), ("gamma", a => Arithmetic.Apply(Op.Gamma, a, 0)),
        ("lgamma", a => Arithmetic.Apply(Op.LogGamma, a, 0)),
    ];

    private static readonly (string Name, Func<double, double, double> Apply)[] OfTwo =
    [
        ("min", Math.Min), ("max", Math.Max), ("atan2", Math.Atan2), ("mod", (a, b) => Arithmetic.Apply(Op.Modulo, a, b)),
        ("hypot", (a, b) => Math.Sqrt((a * a) + (b * b))), ("mean", (a, b) => (a + b) / 2),
    ];

    // Each is applied to a formula's three values, one for each i.
    private static readonly (string Form, Func<double[], double[], double> Apply)[] OverCounter =
    [
        ("sum(# for i in 1..3)", (a, _) => a[0] + a[1] + a[2]),
        ("sum(# for i in 1..3 if i != 2)", (a, _) => a[0] + a[2]),
        ("max(# for i in 1..3 if x[i] > 0)", (a, x) => a.Where((_, i) => x[i] > 0).Aggregate(double.NegativeInfinity, Math.Max)),
        ("norm([# for i in 1..3] - x)", (a, x) => Math.Sqrt(a.Zip(x, (u, v) => (u - v) * (u - v)).Aggregate((u, v) => u + v))),
        ("dot([# for i in 1..3], x)", (a, x) => (a[0] * x[0]) + (a[1] * x[1]) + (a[2] * x[2])),
        ("interp(x[1], [-1, 0, 2], [# for i in 1..3])", (a, x) => Math.Clamp(x[0], -1, 2) switch
        {
            2 => a[2],
            < 0 and var t => a[0] + ((t + 1) * (a[1] - a[0])),
            var t => a[1] + (Math.Abs(t) / 2 * (a[2] - a[1])),
        }),
    ];

    private static readonly (string Sign, int Rank, Func<double, double, double> Apply)[] Operators =
        [("+", Sum, (a, b) => a + b), ("-", Sum, (a, b) => a - b), ("*", Product, (a, b) => a * b),
            ("/", Product, (a, b) => a / b)];

    private static readonly (string Sign, Func<double, double, bool> Holds)[] Comparisons =
        [("<", (a, b) => a < b), ("<=", (a, b) => a <= b), (">", (a, b) => a > b), (">=", (a, b) => a >= b),
            ("==", (a, b) => a == b)];

    public static Gen<RandomFormula> Of(int depth, bool inLoop = false)
    {
        var leaf = Gen.OneOf(
            Gen.Int[0, 12].Select(n => n / 4.0).Select(
                c => new RandomFormula(c.ToString(CultureInfo.InvariantCulture), (_, _) => c)),
            Gen.Int[1, Variables].Select(k => new RandomFormula($"x[{k}]", (x, _) => x[k - 1])),
            Gen.Const(inLoop ? new RandomFormula("x[i]", (x, i) => x[i - 1]) : new RandomFormula("pi", (_, _) => Math.PI)));
        if (depth == 0)
        {
            return leaf;
        }

        var part = Of(depth - 1, inLoop);
        return Gen.Frequency(
            (1, leaf),
            (10, Gen.Select(Gen.OneOf(Operators), part, part, (op, a, b) =>
                new RandomFormula($"{a.Within(op.Rank)} {op.Sign} {b.Within(op.Rank + 1)}", (x, i) =>
                    op.Apply(a.Value(x, i), b.Value(x, i)), op.Rank))),
            (1, part.Select(a => new RandomFormula($"-{a.Within(Signed)}", (x, i) => -a.Value(x, i), Signed))),
            (1, part.Select(a => new RandomFormula($"{a.Within(Atom)}^2", (x, i) => a.Value(x, i) * a.Value(x, i), Signed))),
            (1, part.Select(a => new RandomFormula($"{a.Within(Atom)}**1.5", (x, i) => Math.Pow(a.Value(x, i), 1.5), Signed))),
            (1, Gen.Select(part, Gen.Int[3, 6], (a, n) =>
                new RandomFormula(
                    $"{a.Within(Atom)}^{n}", (x, i) => Arithmetic.WholePower(a.Value(x, i), n), Signed))),
            (3, Gen.Select(
                Gen.OneOf(OfOne), part, (f, a) => new RandomFormula($"{f.Name}({a.Text})", (x, i) => f.Apply(a.Value(x, i))))),
            (2, Gen.Select(Gen.OneOf(OfTwo), part, part, (f, a, b) =>
                new RandomFormula($"{f.Name}({a.Text}, {b.Text})", (x, i) => f.Apply(a.Value(x, i), b.Value(x, i))))),
            (2, Gen.Select(Gen.OneOf(Comparisons), part, leaf, part, leaf, (test, a, b, yes, no) => new RandomFormula(
                $"if({a.Text} {test.Sign} {b.Text}, {yes.Text}, {no.Text})",
                (x, i) => (test.Holds(a.Value(x, i), b.Value(x, i)) ? yes : no).Value(x, i)))),
            (2, inLoop ? leaf : Gen.Select(Gen.OneOf(OverCounter), Of(depth - 1, inLoop: true), (f, a) => new RandomFormula(
                f.Form.Replace("#", a.Text), (x, _) => f.Apply([a.Value(x, 1), a.Value(x, 2), a.Value(x, 3)], x)))));
    }

    public override string ToString() => Text;

    private string Within(int rank) => Rank >= rank ? Text : $"({Text})";
}
