using System.Text.RegularExpressions;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>Success counts over fixed seeds, with room for another platform's rounding.</summary>
public partial class DefaultSolverTests
{
    private const int Seeds = 5;

    [Theory]
    [InlineData("cec2006", "g02 g20", 95)]
    [InlineData("engineering", "rc22 rc45", 90)]
    public void It_solves_nearly_every_run_of_a_suite_within_a_thousand_evaluations(string suite, string leftOut, int percent)
    {
        var names = BuiltInProblems.Suite(suite).Where(name => !leftOut.Contains(name.Split('-')[0], StringComparison.Ordinal));

        var share = names.Average(name => Solved(BuiltInProblems.Load(name), 1_000)) / Seeds;

        Assert.InRange(100 * share, percent, 100);
    }

    [Fact]
    public void It_finds_the_best_of_very_many_optima() =>
        Assert.Equal(2, Solved(BuiltInProblems.Load("g02"), 500_000, seeds: 2));

    [Theory]
    [InlineData("g07")]
    [InlineData("g10")]
    [InlineData("g19")]
    [InlineData("rc19")]
    public void Hard_constraints_cost_little_and_are_never_broken(string name)
    {
        var parts = BuiltInProblems.Load(name).Text.Split("[constraints]");
        var rest = parts[1].Split("[reference]");
        var rules = Rule().Replace(rest[0], "$1 = { rule = $2, hard = true }");
        var file = ProblemFile.Parse($"{parts[0]}[constraints]{rules}[reference]{rest[1]}");
        var witness = new Witness(file.Problem);

        witness.Solve(new() { Seed = 1, MaxEvals = 300 });

        Assert.All(witness.Seen, point => Assert.True(point.IsFeasible));
        Assert.InRange(Solved(file, 500), Seeds - 1, Seeds);
    }

    // With seed 103, descents from neighbouring integers could lead round in a circle of known points.
    [Fact]
    public void No_run_on_the_discrete_spring_stalls_or_spins() => Assert.All(Enumerable.Range(100, 20), seed =>
    {
        var file = ProblemFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "discrete", "spring-stall.toml"));
        List<string> log = [];

        var result = Optimizer.Solve(file.Problem, new() { Seed = seed, MaxEvals = 10_000, Target = 2.6588, Log = log.Add });

        Assert.Equal(Status.Target, result.Status);
        Assert.DoesNotContain(log, line => line.Contains("kept proposing", StringComparison.Ordinal));
    });

    private static int Solved(ProblemFile file, int budget, int seeds = Seeds) => Enumerable.Range(1, seeds)
        .Select(seed => Optimizer.Solve(file.Problem, new() { Seed = seed, MaxEvals = budget, Target = file.Reference.Target }))
        .Count(result => result.Status == Status.Target);

    [GeneratedRegex("""^(\w+) = (".*")""", RegexOptions.Multiline)]
    private static partial Regex Rule();
}
