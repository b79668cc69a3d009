using Brink.Testing;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>The default solver with few evaluations of a model, as success counts over fixed seeds.</summary>
public class CostlyProblemTests
{
    [Theory]
    [InlineData("choices/jib", 100, 100)]
    [InlineData("choices/reaction", 100, 100)]
    [InlineData("choices/spring", 100, 100)]
    [InlineData("choices/vessel", 100, 100)]
    [InlineData("plants/banded-plant", 1_000, 161)]
    [InlineData("plants/clipped-limit", 1_000, 200)]
    [InlineData("plants/sampled-field", 1_000, 215)]
    public void The_median_run_reaches_the_target_in_time(string name, int budget, int median)
    {
        var file = ProblemFile.Load(ScratchFolder.InRepository($"bench/problems/{name}.toml"));

        var results = Enumerable.Range(1, 7).Select(seed => Optimizer.Solve(
            BlackBox.Of(file.Problem, seed), new() { Seed = seed, MaxEvals = budget, Target = file.Reference.Target }));

        Assert.InRange(results.Count(result => result.Status == Status.Target && result.Evaluations <= median), 4, 7);
    }

    [Fact]
    public void The_jib_in_CalculiX_is_made_of_aluminium_within_a_hundred_evaluations()
    {
        _ = Installed.Program("ccx");
        var jib = ProblemFile.Load(ScratchFolder.InRepository("examples/jib/jib.toml")).Problem;

        var result = Optimizer.Solve(jib, new() { Seed = 1, MaxEvals = 100, Target = 10.6 });

        Assert.Equal(Status.Target, result.Status);
        Assert.Equal("aluminium", result.Variables.Choice("material"));
    }

    [Theory]
    [InlineData(false, 100, false)]
    [InlineData(true, 100, true)]
    [InlineData(true, 1_001, false)]
    public void Only_a_model_with_a_small_budget_is_worth_the_surrogate(bool hasModel, int budget, bool isUsed)
    {
        var problem = ProblemFile.Load(ScratchFolder.InRepository("bench/problems/choices/vessel.toml")).Problem;
        List<string> log = [];

        Optimizer.Solve(hasModel ? BlackBox.Of(problem, 1) : problem, new() { Seed = 1, MaxEvals = budget, Log = log.Add });

        Assert.Equal(isUsed, log.Exists(line => line.Contains("(surrogate)")));
    }

    [Theory]
    [InlineData(150, "surrogate")]
    [InlineData(1_000, "multistart")]
    public void The_budget_decides_which_part_begins(int budget, string part)
    {
        var file = BuiltInProblems.Load("g04");
        List<string> log = [];

        var result = Optimizer.Solve(
            BlackBox.Of(file.Problem, 1), new() { Seed = 1, MaxEvals = budget, Target = file.Reference.Target, Log = log.Add });

        Assert.Contains($"episode 1 ({part})", log[0]);
        Assert.Equal(Status.Target, result.Status);
    }
}
