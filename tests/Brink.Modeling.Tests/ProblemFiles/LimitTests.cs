namespace Brink.Modeling.Tests.ProblemFiles;

public class LimitTests
{
    private const string Variable = "\n[variables]\nx = {}\n";

    private static readonly Dictionary<string, Func<string>> Excesses = new()
    {
        ["brackets"] = () => $"minimize = '{Times("(", 100_000)}x{Times(")", 100_000)}'{Variable}",
        ["signs"] = () => $"minimize = '{Times("-", 100_000)}x'{Variable}",
        ["negations"] = () => $"minimize = '{Times("not ", 100_000)}x'{Variable}",
        ["calls"] = () => $"minimize = '{Times("abs(", 100_000)}'{Variable}",
        ["loops"] = () => $"minimize = 'sum(x{Times(" for i in 1..1", 10_000)})'{Variable}",
        ["arrays"] = () => $"minimize = 'x'{Variable}[let]\na = {Times("[", 100_000)}",
        ["tables"] = () => $"minimize = 'x'{Variable}[let]\na = {Times("{ a = ", 100_000)}",
        ["dotted keys"] = () => $"minimize = 'x'{Variable}[{Times("a.", 100_000)}a]",
        ["arrays of arrays"] = () => $"minimize = 'x'{Variable}[let]\na0 = 1\n{Lines(100, i => $"a{i} = ['a{i - 1}']")}",
        ["doubled arrays"] = () =>
            $"minimize = 'sum(a30)'{Variable}[let]\na0 = 1\n{Lines(30, i => $"a{i} = ['a{i - 1}', 'a{i - 1}']")}",
        ["sum"] = () => $"minimize = 'sum(x for i in 1..1e9)'{Variable}",
        ["endless sum"] = () => $"minimize = 'sum(x for i in 1..1e30)'{Variable}",
        ["double sum"] = () => $"minimize = 'sum(x * i * j for i in 1..1e5 for j in 1..1e5)'{Variable}",
        ["triangular sum"] = () => $"minimize = 'sum(x for i in 1..1e5 for j in i..1e5)'{Variable}",
        ["lists"] = () => $"minimize = 'sum({Times("[", 100)}x{Times("]", 100)})'{Variable}",
        ["computed array"] = () => $"minimize = 'x'{Variable}[let]\na = 'x for i in 1..1e5 for j in 1..1e5'",
        ["filter"] = () => $"minimize = 'sum(x for i in 1..1e5 for j in 1..1e5 if i == j)'{Variable}",
        ["nesting recurrence"] = () => $"minimize = 'x'{Variable}[let]\na = 'if(i == 1, x, [a[i - 1]]) for i in 1..1e5'",
        ["arithmetic on doubled arrays"] = () =>
            $"minimize = 'x'{Variable}[let]\na = 'if(i == 1, x, [a[i - 1], a[i - 1]]) for i in 1..30'\nb = 'a[30] + 1'",
        ["arrays that wait for each other"] = () =>
            $"minimize = 'x'{Variable}[let]\n{Lines(50_000, i => $"a{i} = 'a{i + 1}[i] for i in 1..1'")}"
            + "\na50001 = '1 for i in 1..1'",
        ["doubled calls"] = () =>
            $"minimize = 'f60(x)'{Variable}[let]\n'f0(u)' = 'u'\n{Lines(60, i => $"'f{i}(u)' = 'f{i - 1}(f{i - 1}(u))'")}",
        ["chain of calls"] = () =>
            $"minimize = 'f5000(x)'{Variable}[let]\n'f0(u)' = 'u'\n{Lines(5000, i => $"'f{i}(u)' = 'f{i - 1}(u)'")}",
        ["parameters"] = () => $"minimize = 'x'{Variable}[let]\n'f({Times("u, ", 1000)}v)' = 'v'",
        ["matrix"] = () => $"minimize = 'x'{Variable}y = {{ size = [65536, 65536] }}",
        ["indices"] = () => $"minimize = 'x'{Variable}y = {{ size = [{Times("1, ", 1000)}1] }}",
        ["constraints on arrays"] = () => $"minimize = 'x'{Variable}[constraints]\nc = '[i for i in 1..300000] >= x'",
        ["variables"] = () => $"minimize = 'x'{Variable}y = {{ size = 1e12 }}",
        ["constraints"] = () => $"minimize = 'x'{Variable}[constraints]\nc = 'x <= i for i in 1..300000'",
        ["bytes"] = () => $"minimize = 'x'{Variable}#{Times("-", InputLimits.ProblemFileBytes)}",
    };

    public static TheoryData<string> Names => [.. Excesses.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Past_a_limit_the_refusal_states_it(string name)
    {
        var error = Assert.Throws<ProblemFileException>(() => ProblemFile.Parse(Excesses[name]()));

        Assert.Contains("limit", error.Cause);
        Assert.InRange(error.Message.Length, 1, 500);
    }

    [Theory]
    [InlineData(1024, null)]
    [InlineData(140, typeof(ProblemFileException))]
    public void The_deepest_formula_fits_a_usual_stack_and_never_overflows_a_small_one(int kilobytes, Type? outcome)
    {
        var depth = InputLimits.FormulaNesting - 1;
        var text = $"minimize = '{Times("1 + 1 * max(0, ", depth)}x{Times(")", depth)}'{Variable}";
        Exception error = null;
        var reader = new Thread(() =>
            error = Record.Exception(() => Assert.Equal(depth + 1, ProblemFile.Parse(text).ObjectiveAt(1))), kilobytes << 10);

        reader.Start();
        reader.Join();

        Assert.Equal(outcome, error?.GetType());
    }

    [Theory]
    [InlineData("sum(if(i == 1, sum(x for j in 1..1e4), 0) for i in 1..1e4)")]
    [InlineData("sum(x for i in 1..1e4 for j in 1..if(i == 1, 1e4, 0))")]
    public void Loops_that_only_look_vast_are_read(string formula) =>
        Assert.Equal(1e4, ProblemFile.Parse($"minimize = '{formula}'{Variable}").ObjectiveAt(1));

    [Fact]
    public void Ten_thousand_variables_with_their_own_names_and_constraints_are_read()
    {
        const int Count = 10_000;
        var file = ProblemFile.Parse($"""
            minimize = "s{Count} + {string.Join(" + ", Enumerable.Range(1, Count).Select(i => $"x{i}^2"))}"
            [variables]
            {Lines(Count, i => $"x{i} = {{ min = 0, max = {i} }}")}
            [let]
            s0 = 0
            {Lines(Count, i => $"s{i} = 's{i - 1} + x{i}'")}
            [constraints]
            {Lines(Count, i => $"c{i} = 's{i} <= {i}'")}
            """);

        double[] point = [.. Enumerable.Repeat(2.0, Count)];
        Assert.Equal(6 * Count, file.ObjectiveAt(point));
        Assert.Equal(Enumerable.Range(1, Count).Select(i => (double)i), file.RowsAt(point));
    }

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(1, count).Select(line));
}
