using Brink.Testing;

namespace Brink.Modeling.Tests.Solvers;

/// <summary>The default solver on choices, orders, exact totals and shares, as success counts over fixed seeds.</summary>
public class DiscreteCasesTests
{
    [Theory]
    [InlineData("bench/problems/choices/truss", 1_000)]
    [InlineData("tests/cases/discrete/exact-total", 500)]
    [InlineData("tests/cases/discrete/visit-order", 3_000)]
    [InlineData("tests/cases/discrete/ad-budget", 2_000)]
    [InlineData("tests/cases/discrete/stock-lengths", 15_000)]
    public void Most_runs_reach_the_target_within_a_budget(string name, int budget)
    {
        var file = ProblemFile.Load(ScratchFolder.InRepository($"{name}.toml"));
        SolveOptions options = new() { MaxEvals = budget, Target = file.Reference.Target };

        var ends = Enumerable.Range(1, 5).Select(seed => Optimizer.Solve(file.Problem, options with { Seed = seed }).Status);

        Assert.InRange(ends.Count(status => status == Status.Target), 4, 5);
    }

    [Fact]
    public void A_budget_far_beyond_the_first_scales_is_met_by_the_first_descent()
    {
        var file = ProblemFile.Parse("""
            maximize = "sum(i * s[i]^2 / (s[i]^2 + 1e12) for i in 1..4)"
            [variables]
            s = { size = 4, min = 0 }
            [constraints]
            budget = "sum(s[i] for i in 1..4) == 5e6"
            """);

        Assert.All(Enumerable.Range(1, 5), seed =>
            Assert.True(Optimizer.Solve(file.Problem, new() { Seed = seed, MaxEvals = 40 }).Feasible));
    }
}
