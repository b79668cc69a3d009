using Brink.Problems;

namespace Brink.Modeling.Tests.ProblemFiles;

public class HardEqualityFileTests
{
    private const string Shares = "s = { size = 4, min = 0, max = 1 }";
    private const string Whole = "sum(s) == 1";

    [Theory]
    [InlineData(Shares, Whole, 0)]
    [InlineData("s = { size = 4, min = 0 }", Whole, 0)]
    [InlineData("s = { size = 4 }", "sum(s) == 3", 1)]
    [InlineData("s = { size = 4, min = -1e30, max = 1e30 }", "sum(s) == 3", 1)]
    [InlineData("s = { size = 4, min = 1e-6, max = 1, scale = 'log' }", Whole, 0)]
    [InlineData("s = { size = 4, min = 0, max = 1, increment = 0.05 }", Whole, 0)]
    [InlineData("s = { size = 4, values = [0, 0.1, 0.2, 0.3, 0.4] }", Whole, 0)]
    [InlineData("s = { size = 4, min = 0, integer = true }", "sum(s) == 10", 20.9)]
    [InlineData("s = { size = 4, min = 0, max = 1, integer = true }", "sum(s) == 2", 0.9)]
    [InlineData("s = { size = 4, min = [0.4, 0, 0, 0], max = [0.4, 1, 1, 1] }", Whole, 0.12)]
    [InlineData("s = { size = 4, min = 0, max = 0.25 }", Whole, 0.05)]
    [InlineData(Shares, "sum(s) == 1 and sum(0.1 * s[i] for i in 1..4) == 0.3 / 3", 0)]
    [InlineData(Shares, "sum(s) == 1 and s[1] + s[2] == 1", 0.495)]
    [InlineData(Shares, "sum(s) == 1 and -(s[1] * 4) + s[4] / 1 == 0", 0)]
    [InlineData(Shares, "s[i + 1] - s[i] == 0.1 for i in 1..3", 0)]
    public void The_optimum_is_found_and_meets_the_rule_as_written(string variables, string rule, double best)
    {
        var file = ProblemFile.Parse(Text(variables, $"c = {{ rule = '{rule}', hard = true }}"));

        var result = Optimizer.Solve(file.Problem, new() { Seed = 1, MaxEvals = 2000 });

        var soft = ProblemFile.Parse(Text(variables, $"c = {{ rule = '{rule}', tolerance = 1e-12 }}")).Problem;
        var check = new Problem(soft.Parts with
        {
            Variables = [.. soft.Variables.Select((variable, i) => variable with { Start = result.Variables[i] })],
        });
        Assert.True(Optimizer.Solve(check, new() { MaxEvals = 1 }).Feasible);
        Assert.Equal(best, result.Objective, 1e-6);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void An_assignment_of_whole_numbers_starts_feasible()
    {
        var problem = ProblemFile.Parse(Text("s = { size = 25, min = 0, max = 1, integer = true }", """
            rows = { rule = "sum(s[5 * i + j] for j in 1..5) == 1 for i in 0..4", hard = true }
            columns = { rule = "sum(s[5 * i + j] for i in 0..4) == 1 for j in 1..5", hard = true }
            """)).Problem;

        Assert.True(Optimizer.Solve(problem, new() { MaxEvals = 1 }) is { Feasible: true, Rejected: 0 });
    }

    [Theory]
    [InlineData("[0.5, 0.25, 0.25, 0]", 0.5, 0)]
    [InlineData("0.5", 0.25, 1)]
    [InlineData("[1, 0.5, 0, 0]", 0.75, 1)]
    public void A_start_moves_only_if_it_misses(string start, double first, int warnings)
    {
        var file = ProblemFile.Parse(
            Text($"s = {{ size = 4, min = 0, max = 1, start = {start} }}", $"c = {{ rule = '{Whole}', hard = true }}"));

        Assert.Equal(first, Optimizer.Solve(file.Problem, new() { MaxEvals = 1 })["s[1]"], 1e-14);
        Assert.Equal(warnings, file.Warnings.Count);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(15, true)]
    public void Rounded_shares_sum_to_one_as_they_are_written(int digits, bool isSignificant)
    {
        var resolution = new Resolution(digits, isSignificant);
        List<double[]> seen = [];

        var result = Optimizer.Solve(Rounded(resolution, seen), new() { Seed = 1, MaxEvals = 300 });

        Assert.All(seen, s => Assert.True(Math.Abs(s.Sum() - 1) < 1e-12 && s.All(share => resolution.Round(share) == share)));
        Assert.InRange(result.Objective, 0, 1e-5);
    }

    [Fact]
    public void Few_significant_digits_are_refused() => Assert.Contains("same decimals",
        Assert.ThrowsAny<InvalidInputException>(() => Optimizer.Solve(Rounded(new(6, IsSignificant: true), []))).Message);

    [Theory]
    [InlineData(Shares, "c = { rule = '→s[1] * s[2] == 0.1', hard = true }", "must be linear")]
    [InlineData(Shares, "c = { rule = '→1 / s[2] == 2', hard = true }", "must be linear")]
    [InlineData(Shares, "c = { rule = 'sum(s) == 1', hard = true, →tolerance = 1 }", "no tolerance")]
    [InlineData(Shares, "→c = { rule = 'sum(s) == 5', hard = true }", "cannot be met")]
    [InlineData(Shares, "→c = { rule = 's[i] == i / 3 for i in 1..4', hard = true }", "at index 4")]
    [InlineData(Shares, "→c = { rule = 'sum(s) == inf', hard = true }", "not a finite number")]
    [InlineData(Shares, "c = { rule = 'sum(s) == 1', hard = true }\n→d = { rule = 'sum(s) == 1.1', hard = true }", "contradicts")]
    [InlineData(Shares, "c = { rule = '→s[1] == s[2] for i in 1..1001', hard = true }", "limit is 1,000")]
    [InlineData("s = { size = 1001 }", "→c = { rule = 'sum(s) == 1', hard = true }", "1,000 variables")]
    [InlineData("s = { size = 4, integer = true }", "→c = { rule = 'sum(s) == 1.5', hard = true }", "cannot be met")]
    [InlineData("s = { size = 4, integer = true }", "→c = { rule = '2 * s[1] + 3 * s[2] == 7', hard = true }", "every step")]
    public void What_cannot_be_held_is_refused_at_its_place(string variables, string constraints, string cause) =>
        Refusals.Check(Text(variables, constraints), cause);

    private static string Text(string variables, string constraints) =>
        $"minimize = 'sum((s[i] - i / 10)^2 for i in 1..len(s))'\n[variables]\n{variables}\n[constraints]\n{constraints}";

    private static Problem Rounded(Resolution resolution, List<double[]> seen) => Problem.Minimize(x =>
        {
            seen.Add(x.Array("s").ToArray());
            return Math.Pow(x[0] - 0.1234, 2) + Math.Pow(x[2] - 0.5, 2);
        })
        .VariableArray(new("s") { Min = 0, Max = 1, Resolution = resolution }, 3).HardEqualTo("whole", ["s"], 1);
}
