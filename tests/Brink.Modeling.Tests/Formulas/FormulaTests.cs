using Brink.Problems;

namespace Brink.Modeling.Tests.Formulas;

public class FormulaTests
{
    private static readonly double[] Point = [2, 3, 10, 20, 30, 2];

    [Theory]
    [InlineData("1 + 2 * 3 - 8 / 4 / 2", 6)]
    [InlineData("-x^2", -4)]
    [InlineData("x**-1 + (x^y)^2 + x^(y^2)", 576.5)]
    [InlineData("x^-2 * 4 + y^0 + 4^0.5", 4)]
    [InlineData("x - -y + +1", 6)]
    [InlineData("round(x + 0.5) - round(-x - 0.5) + floor(-x / 4) + ceil(x / 4)", 6)]
    [InlineData("sign(-x) + sign(0 * x) + abs(-y) + pow(x, y)", 10)]
    [InlineData("log(exp(x)) + ln(1) + log10(v[1])", 3)]
    [InlineData("4 * atan2(x, x) / pi + atan(tan(0.5)) + asin(sin(0.25)) + acos(cos(0.25))", 2)]
    [InlineData("cosh(x)^2 - sinh(x)^2 + tanh(0)", 1)]
    [InlineData("min(x, y, 1) + max(v) + len(v) + len(A[1])", 36)]
    [InlineData("sum(i * v[i] for i in 1..len(v))", 140)]
    [InlineData("prod(i for i in 1..4) + min(v[i] for i in 2..3) + max(-v[i] for i in 1..3)", 34)]
    [InlineData("sum(A[i][j] for i in 1..2 for j in i..2)", 7)]
    [InlineData("sum(1 for i in 1..0) + prod(5 for i in 2..1)", 1)]
    [InlineData("sum(if(i > 1 and v[i - 1] > 10, v[i - 1], 0) for i in 1..3)", 20)]
    [InlineData("if(x < 2, 1, 0) + if(x <= 2, 2, 0) + if(x == 2 and y > 3, 4, 0) + if(x != 2 or y >= 3, 8, 0)", 10)]
    [InlineData("if(1 < x < y, 1, 0) + if(not x > y, 2, 0) + if(x > 0 or y < 0 and y > 5, 4, 0)", 7)]
    [InlineData("if(sqrt(-x) > 0, 1, 2) + if(x > 0, 1, sqrt(-x))", 3)]
    [InlineData("v[n] + A[n][1] + A[1][n] + A[n][n]", 29)]
    [InlineData("sum(x for x in 1..3) + x", 8)]
    [InlineData("sqrt(-x)", double.NaN)]
    [InlineData("min(sqrt(-x), 1)", double.NaN)]
    [InlineData("v[n + 2]", double.NaN)]
    [InlineData("A[1][n - 2]", double.NaN)]
    [InlineData("A[1][n - 0.5]", double.NaN)]
    [InlineData("-1 / (x - 2)", double.NegativeInfinity)]
    [InlineData("(1e200 * x)^3", double.PositiveInfinity)]
    public void A_formula_has_its_defined_value(string formula, double expected) => AssertValue(formula, expected);

    [Theory]
    [InlineData("sum((v - [9, 18, 27])^2) + max(abs(-v)) + sum(2^A[1])", 50)]
    [InlineData("sum(A * A - 1) + sum(A[n]) + (v / 10)[n] + [5, 6, 9][n]", 41)]
    [InlineData("sum(if(v > 10 and not v > 25, v, 1)) + sum(v >= 20) + sum(clamp(v, 15, [25, 25, 26]))", 85)]
    [InlineData("sum([[i * j for j in 1..3] for i in 1..2][2]) + len([1 for i in 1..2 for j in 1..5])", 14)]
    [InlineData("sum(u^2 for u in v if 1 < 2) + sum(v[i] for i in [1, 3]) + sum(max(row) for row in A)", 1446)]
    [InlineData("sum(A[i][j] for i in 1..2 for j in 1..2 if i != j) + sum(v[i + 1] for i in 1..3 if i < 3)", 55)]
    [InlineData("sum(u for u in v if u > 15) + prod(u for u in v if u < 25) + mean(u for u in v if u > 15)", 275)]
    [InlineData("min(u for u in v if u > 15) + max(u for u in v if u < 15) + norm(u for u in v if u > 25)", 60)]
    [InlineData("sum(a * b for a in v if a > 25 for b in v if b < 15)", 300)]
    [InlineData("mean(if(i == 1, 4, u) for i in 1..2 for u in v if i == 1 or u > 25)", 10.5)]
    [InlineData("min(u for u in v if u > 99)", double.PositiveInfinity)]
    [InlineData("mean(u for u in v if u > 99)", double.NaN)]
    public void Arrays_and_filters_have_their_defined_values(string formula, double expected) => AssertValue(formula, expected);

    [Theory]
    [InlineData("mod(7, y) + 10 * mod(-1, y) + 100 * mod(1, -y) + mod(-6, y) + mod(5.5, x)", -177.5)]
    [InlineData("mod(x, 0)", double.NaN)]
    [InlineData("hypot(y, 4) + hypot(1, x, x) + norm([y, 4]) + norm(x, 1, x) + norm(A)^2", 46)]
    [InlineData("mean(v) + mean(x, y) + mean(A) + mean(i for i in 1..3)", 27)]
    [InlineData("dot(v, [1, 2, 3]) + dot(A, [x, y])[2]", 158)]
    [InlineData("clamp(x, 0, 1) + clamp(x, y, 5) + clamp(x, 0, 5)", 6)]
    [InlineData("interp(x, [0, 1, 5], [5, 6, 10]) + interp(x, [0, 2, 5], v) + interp(0.5, [0, 1, 5], v)", 42)]
    [InlineData("interp(-x, [0, 1], [5, 6]) + interp(x, [0, 1], [5, 6]) + sum(interp(v, [0, 20], [0, 2]))", 16)]
    [InlineData("interp(sqrt(-x), [0, 1], [5, 6])", double.NaN)]
    [InlineData("interp(sqrt(-1), [0, 1], [5, 6])", double.NaN)]
    [InlineData("1e20 * log1p(x * 1e-20) + 1e20 * expm1(x * 1e-20) + log1p(expm1(y)) + expm1(-1e3 * x)", 6)]
    [InlineData("1e10 * (log1p(x * 1e-10) - expm1(x * 1e-10))", -4e-10)]
    [InlineData("log1p(1 - x)", double.NegativeInfinity)]
    [InlineData("erf(x / 4) + erf(-x * inf)", -0.4795001221869535)]
    [InlineData("gamma(x + y) + gamma(1 / x)^2 / pi + gamma(-1 / x) / sqrt(pi)", 23)]
    [InlineData("gamma(168.5 + x) / gamma(167.5 + x) / 169.5", 1)]
    [InlineData("gamma(-x)", double.NaN)]
    [InlineData("gamma(x * 1e10)", double.PositiveInfinity)]
    [InlineData("lgamma(x) + lgamma(-1 / x) - log(2 * sqrt(pi)) + lgamma(199 + x) - lgamma(198 + x) - log(200)", 0)]
    [InlineData("lgamma(-x)", double.PositiveInfinity)]
    public void A_built_in_function_has_its_defined_value(string formula, double expected) => AssertValue(formula, expected);

    [Theory]
    [InlineData("x² × y³ − 2·x", 104)]
    [InlineData("x – y ÷ 3 + 10⁻¹", 1.1)]
    [InlineData("cos(π) + √(x + 2)", 1)]
    [InlineData("if(x ≤ 2 and y ≥ 3 and x ≠ y, 1, 0)", 1)]
    [InlineData(".5 + 5. + 1D3 + 1d−1 + 1_000 + 1E+1", 2015.6)]
    [InlineData("x\u00A0+\u202Fy\u200B", 5)]
    [InlineData("x +\n  y\n  + 1", 6)]
    [InlineData("x + ...\n y + \\\n 1;", 6)]
    [InlineData("SQRT(8 * x) + Abs(y) + LN(1) + LOG10(10) + Log(1)", 8)]
    [InlineData("=-(x^2) + (-x)^2 + 1 - x^2", -3)]
    [InlineData("=IF(AND(x>1,y<>2),POWER(x,2)*COS(PI()),0)", -4)]
    [InlineData("SUM(v[i] FOR i IN 1..2)", 30)]
    [InlineData("x.^2 .* y ./ 2 + v(2) + A(2, 1)", 29)]
    [InlineData("np.sqrt(x**2) + math.cos(math.pi) + A[1, 2]", 3)]
    [InlineData("（x＋１）＊y", 9)]
    [InlineData("max(0,1-x)", 0)]
    public void A_pasted_formula_has_the_clean_one_s_value(string formula, double expected) => AssertValue(formula, expected);

    [Theory]
    [InlineData("0→,5 * x", "0.5")]
    [InlineData("x * (1→,25 + y)", "decimal comma")]
    [InlineData("sqrt(2→,5)", "decimal comma")]
    [InlineData("max(x, 0→,5)", "decimal comma")]
    [InlineData("10→,000 * x", "10000 if the comma separates thousands")]
    [InlineData("10 →000", "no spaces")]
    [InlineData("2→x", "2 * x")]
    [InlineData("2→(x + 1)", "operator is missing")]
    [InlineData("(x + 1)→(y + 1)", "operator is missing")]
    [InlineData("→x(y + 1)", "write * before")]
    [InlineData("2→π", "operator is missing")]
    [InlineData("x^y→^2", "brackets")]
    [InlineData("x**-y→**2", "brackets")]
    [InlineData("x²→^2", "brackets")]
    [InlineData("x^2→³", "brackets")]
    [InlineData("=EXP(→-x^2)", "Excel reads (-a)^b")]
    [InlineData("=→-(x + 1)^(y^2)", "Excel reads (-a)^b")]
    [InlineData("→LOG(x)", "log10(x) or ln(x)")]
    [InlineData("→log(x, 10)", "another base")]
    [InlineData("v[→0]", "indices start at 1")]
    [InlineData("sum(v[→i + 1] for i in 1..3)", "v[4], at i = 3, is out of range")]
    [InlineData("v[→1.5]", "not whole")]
    [InlineData("x[→1]", "not an array")]
    [InlineData("→v", "'v' is an array")]
    [InlineData("→1 + v", "put it inside sum")]
    [InlineData("sum(v →- A[1])", "differ in length: 3 and 2")]
    [InlineData("sum(A →* A[1])", "A matrix and a list")]
    [InlineData("sum(→A[i] for i in 1..2)", "'A' is an array")]
    [InlineData("→dot(A, A)", "sum(A * B)")]
    [InlineData("→dot(v, [1, 2])", "differ in length")]
    [InlineData("sum(→max(v - 15, 0))", "gives one number")]
    [InlineData("→norm(v, 1)", "2-norm")]
    [InlineData("→mean(A, 2)", "each row")]
    [InlineData("→mean(v[i] for i in 1..3 if i > 3)", "no values")]
    [InlineData("→hypot(v)", "norm(x)")]
    [InlineData("clamp(x, →1, 0)", "above the upper")]
    [InlineData("interp(x, →[0, 1, 1], v)", "number 3 does not")]
    [InlineData("interp(x, →v, [1, 2, 3])", "cannot depend on a variable")]
    [InlineData("interp(x, [0, 1], →v)", "2 xs and 3 ys")]
    [InlineData("interp(x, →A, A)", "lists of at least two")]
    [InlineData("sum([0→,5, 2])", "decimal comma")]
    [InlineData("sum([1→,05])", "decimal comma")]
    [InlineData("sum([1 →2])", "commas")]
    [InlineData("2 * →[x + y]", "round brackets")]
    [InlineData("sum(v[1→..2])", "part of an array")]
    [InlineData("sum(v[i] for i in →x)", "range such as 1..n, or an array")]
    [InlineData("sum(1 for i in 1..2→, j in 1..2)", "another 'for' part")]
    [InlineData("sum([u for u in v if →u > 1])", "filter cannot depend on a variable")]
    [InlineData("(2 * [v[i] for i in 2..3])[→2]", "the counter or the position")]
    [InlineData("[A[i, j] for i in 1..2 for j in 1..2 if i != j][1][→1]", "the counter or the position")]
    [InlineData("sqrt(v[i] for →i in 1..3)", "square brackets")]
    [InlineData("→sqr(x)", "Did you mean 'sqrt'?")]
    [InlineData("y + →X", "Did you mean 'x'?")]
    [InlineData("→e^x", "exp(1)")]
    [InlineData("→sin * x", "is a function")]
    [InlineData("2 * →(x + y", "never closed")]
    [InlineData("x + y→)", "closes nothing")]
    [InlineData("x +→", "ends where")]
    [InlineData("→", "empty")]
    [InlineData("5→% * x", "0.05")]
    [InlineData("x + →1e999", "too large")]
    [InlineData("x +\n   y +\n   →zed", "Unknown name 'zed'")]
    [InlineData("sum(v[i] for i in 1..→n)", "cannot depend on a variable")]
    [InlineData("sum(v[i] for i in →range(3))", "1..n")]
    [InlineData("sum(v[i] for i in 1→:3)", "1..n")]
    [InlineData("sum(sum(1 for →i in 1..2) for i in 1..2)", "already in use")]
    [InlineData("→max(v[i] for i in 1..0)", "no values")]
    [InlineData("v[i] for →i in 1..3", "inside sum")]
    [InlineData("y →= x^2", "not an equation")]
    public void A_doubtful_formula_is_refused_at_its_fault(string formula, string cause) =>
        Refusals.Check(FileWith(formula), cause);

    [Fact]
    public void A_name_of_the_file_hides_a_built_in_one() =>
        Assert.Equal(7, ProblemFile.Parse("minimize = 'pi + floor'\n[variables]\nfloor = {}\n[let]\npi = 3").ObjectiveAt(4));

    [Fact]
    public void A_whole_power_nearly_always_has_the_bits_of_pow()
    {
        var random = new Random(1);
        var samples = Enumerable.Range(0, 2000).Select(i => (X: (random.NextDouble() * 200) - 100, N: 3 + (i % 10))).ToList();

        Assert.InRange(samples.Count(s => Modeling.Formulas.Arithmetic.WholePower(s.X, s.N) == Math.Pow(s.X, s.N)), 1980, 2000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    public void Scoring_allocates_nothing_once_it_has_run(int count)
    {
        var problem = BuiltInProblems.Load("rc22").Problem;
        var (formulas, batch) = (problem.Parts.Formulas(), new Batch(problem.Layout, count) { Count = count });
        formulas.Score(batch);

        var before = GC.GetAllocatedBytesForCurrentThread();
        formulas.Score(batch);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static void AssertValue(string formula, double expected)
    {
        var problem = ProblemFile.Parse(FileWith(formula)).Problem;
        Assert.Equal(expected, problem.Score([Point]).Objective[0], 1e-12);
        Assert.Equal(expected, problem.Score([.. Enumerable.Repeat(Point, 11)]).Objective[10], 1e-12);
    }

    private static string FileWith(string formula) => $$"""
        minimize = '''{{formula}}'''
        [variables]
        x = {}
        y = {}
        v = { size = 3 }
        n = { integer = true }
        [let]
        A = [[1, 2], [3, 4]]
        """;
}
