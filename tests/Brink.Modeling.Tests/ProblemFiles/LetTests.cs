namespace Brink.Modeling.Tests.ProblemFiles;

public class LetTests
{
    public const string EveryForm = """
        minimize = "norm(gap(stock, [9, 8, 7])) + sum(cost * flow) + interp(bore, [0, 1, 2], [5, 6, 9]) + p[3]"
        [variables]
        bore = [0, 2]
        flow = { size = [2, 3], min = 0, max = [[4, 5, 6], [7, 8, 9]] }
        [let]
        "gap(a, b)" = "abs(a - b)"
        cost = "i + mod(j, 2) for i in 1..2 for j in 1..3"
        made = "[sum(row[j] for row in flow) for j in 1..3]"
        stock = "if(j == 1, 1, stock[j - 1]) + made[j] for j in 1..3"
        p = "if(i == 1, bore, p[i - 1] + q[i - 1]) for i in 1..3"
        q = "if(i == 1, 0, q[i - 1] - p[i]) for i in 1..len(p)"
        [constraints]
        full = "stock <= 20"
        apart = "dot(flow[i], flow[j]) >= mean(made) for i in 1..2 for j in 1..2 if i != j"
        """;

    private const string Variables = "[variables]\nx = { size = 3 }\n";

    private static readonly double[] Point = [2, 3, 5];

    [Theory]
    [InlineData("a[3] + len(a)", "a = 'i * x[i] for i in 1..len(x)'", 18)]
    [InlineData("a[2][3] + sum(a[1]) + len(a)", "a = '[x[i] * x[j] for i in 1..2 for j in 1..3]'", 37)]
    [InlineData("sum(a^2) + len(a)", "a = 'x[i] - x[i - 1] for i in 2..3'", 7)]
    [InlineData("a[2] + len(a)", "a = 'x[i] for i in 1..3 if i < 3'", 5)]
    [InlineData("a[3]", "a = 'if(i == 1, 100, a[i - 1]) + x[i] for i in 1..3'", 110)]
    [InlineData("a[3]", "a = '[if(i == 1, 100, a(i - 1)) + x(i) for i in 1..3]'", 110)]
    [InlineData("a[3]", "a = 'x[i] + sum(a[j] for j in 1..i - 1) for i in 1..3'", 12)]
    [InlineData("a[3][3]", "a = 'if(i == 1 or j == 1, x[1], a[i - 1][j] + a[i, j - 1]) for i in 1..3 for j in 1..3'", 12)]
    [InlineData("a[3][2]", "a = 'if(i == 1, x, 2 * a[i - 1]) for i in 1..3'", 12)]
    [InlineData("a[3]", "a = 'if(i == 1, x[1], last(i)^2) for i in 1..3'\n'last(k)' = 'a[k - 1]'", 16)]
    [InlineData("a[2][1]", "a = 'if(i == 1, x[j], sum(b[i - 1])) for i in 1..2 for j in 1..2'\n"
        + "b = '2 * a[i][j] for i in 1..2 for j in 1..2'", 10)]
    [InlineData("f(x[1], x[2]) + f(f(1, 1), 1)", "'f(w, h)' = 'w * h + c'\nc = 1", 10)]
    [InlineData("rms(x - 1)^2 + sum(twice(x))", "'rms(v)' = 'sqrt(mean(v^2))'\n' twice ( x ) ' = '2 * x'", 27)]
    [InlineData("sum(f(i) for i in 1..3)", "'f(n)' = 'sum(x[i] for i in 1..n)'", 17)]
    [InlineData("sum(f(0) for i in 1..3)", "i = 7\n'f(n)' = 'i + n'", 21)]
    [InlineData("row(2)[3]", "'row(k)' = 'k * v for v in x'", 10)]
    [InlineData("gamma(4) + mean + norm(2) + sum(mod for mod in 1..2)", "'gamma(u)' = '-u'\nmean = 1\nnorm = [7, 8]", 8)]
    public void A_definition_has_its_value(string objective, string lets, double expected) =>
        Assert.Equal(expected, Parse(objective, lets).ObjectiveAt(Point), 1e-12);

    [Theory]
    [InlineData("a = 'a[→i - 1] + 1 for i in 1..3'", "Give the first element its own value")]
    [InlineData("a = 'a[→i] for i in 1..3'", "a[1], at i = 1, is not known yet")]
    [InlineData("a = 'if(i == 3, 0, a[→i + 1]) for i in 1..3'", "a[2], at i = 1, is not known yet")]
    [InlineData("a = 'a[i][→j] for i in 1..3 for j in 1..3'", "not known yet")]
    [InlineData("a = 'b[i] for i in 1..3'\nb = 'a[→i] for i in 1..3'", "not known yet")]
    [InlineData("a = 'b[→i] for i in 1..3'\nb = '1 for i in 1..2'", "b[3], at i = 3, is out of range")]
    [InlineData("a = '1 for i in 1..len(→a)'", "not complete here")]
    [InlineData("a = 'x[i] / sum(→a) for i in 1..3'", "not complete here")]
    [InlineData("a = 'if(i == 1, 0, a[→x[1]]) for i in 1..3'", "cannot depend on a variable")]
    [InlineData("a = 'if(i == 0, 1, a[→i - 1]) for i in 0..3'", "does not start at 1")]
    [InlineData("a = 'if(i == 1, 0, →b[i - 1]) for i in 1..3'\nb = '2 * a'", "each need a 'for' part")]
    [InlineData("a = 'b[i] for i in 1..3'\nc = 1\nb = '→c for i in 1..3'", "move it above 'a'")]
    [InlineData("'f(n)' = 'n * →f(n - 1)'\na = 'f(3)'", "cannot call itself")]
    [InlineData("'f(n)' = 'g(n)'\n'g(n)' = '→f(n)'\na = 'f(3)'", "cannot call itself")]
    [InlineData("'f(n)' = 'n * →i'\na = 'f(1) for i in 1..3'", "no counter or parameter of its caller")]
    [InlineData("'f(n)' = 'x[→n]'\na = 'f(4)'", "in the call of 'f' on line 6")]
    [InlineData("'f(n)' = 'n'\na = '→f(1, 2)'", "defined as 'f(n)'")]
    [InlineData("'f(n)' = 'n'\na = '2 * →f'", "is a function")]
    [InlineData("'area(d)' = 'd'\na = '→aera(1)'", "Did you mean 'area'?")]
    [InlineData("'f(n)' = 'n +→'", "ends where")]
    [InlineData("'f(n)' = →[1, 2]", "one formula in quotes")]
    [InlineData("→'f(n, n)' = 'n'", "duplicate")]
    [InlineData("→'f(1)' = '1'", "names of its parameters")]
    [InlineData("f = 1\n→'f(n)' = 'n'", "duplicate")]
    [InlineData("f→(n) = 'n'", "function's heading")]
    [InlineData("[constraints]\nc = 'x[i] >= 1 for i in 1..3 if →x[i] > 0'", "filter cannot depend on a variable")]
    [InlineData("[constraints]\nc = '→x <= [1, 2]'", "differ in length")]
    public void A_faulty_definition_is_refused_at_its_place(string lets, string cause) =>
        Refusals.Check(TextOf("sum(x)", lets), cause);

    [Theory]
    [InlineData("x <= 4", new[] { -2.0, -1, 1 }, new[] { 1, 2, 3 })]
    [InlineData("1 <= [x[1], x[2]] <= [2, 5]", new[] { -1.0, 0, -2, -2 }, new[] { 1, 1, 2, 2 })]
    [InlineData("x <= 2 or x >= 5", new[] { 0.0, 1, 0 }, new[] { 1, 2, 3 })]
    [InlineData("x >= 2 and sum(x) <= 9", new[] { 0.0, -1, -3, 1 }, new[] { 1, 2, 3, 0 })]
    [InlineData("x == i for i in 1..2", new[] { 1.0, 2, 4, 0, 1, 3 }, new[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData("[x[i] <= 0 for i in 1..3 if i != 2]", new[] { 2.0, 5 }, new[] { 1, 3 })]
    [InlineData("x[i] <= x[j] for i in 1..3 for j in 1..3 if i < j", new[] { -1.0, -3, -2 }, new[] { 1, 2, 3 })]
    public void A_rule_on_arrays_or_with_a_filter_is_a_family(string rule, double[] rows, int[] indices)
    {
        var file = Parse("sum(x)", $"[constraints]\nc = '{rule}'");

        Assert.Equal(rows, file.RowsAt(Point));
        Assert.Equal(indices, file.Problem.Layout.Labels.Select(label => label.Index ?? 0));
    }

    [Fact]
    public void Two_long_recurrences_step_together_as_a_plain_loop_does()
    {
        const int Steps = 100_000;
        var file = Parse($"p[{Steps}]", $"""
            p = "if(i == 1, x[1], p[i - 1] + 0.001 * q[i - 1]) for i in 1..{Steps}"
            q = "if(i == 1, x[2], q[i - 1] - 0.001 * p[i]) for i in 1..len(p)"
            """);

        var (p, q) = (Point[0], Point[1]);
        for (var i = 2; i <= Steps; i++)
        {
            p += 0.001 * q;
            q -= 0.001 * p;
        }

        Assert.Equal(p, file.ObjectiveAt(Point));
    }

    [Fact]
    public void The_forms_work_together() => Assert.Equal(
        Math.Sqrt(9 + 25 + 225) + 10 + 40 + 7.5, ProblemFile.Parse(EveryForm).ObjectiveAt(1.5, 1, 2, 3, 4, 5, 6), 1e-12);

    [Fact]
    public void The_greatest_of_a_named_array_and_a_number_is_one_number_with_a_warning()
    {
        var file = Parse("max(x, 4)", "");

        Assert.Equal(5, file.ObjectiveAt(Point));
        Assert.Contains("gives one number", Assert.Single(file.Warnings));
    }

    private static string TextOf(string objective, string lets) => $"minimize = '{objective}'\n{Variables}[let]\n{lets}";

    private static ProblemFile Parse(string objective, string lets) => ProblemFile.Parse(TextOf(objective, lets));
}
