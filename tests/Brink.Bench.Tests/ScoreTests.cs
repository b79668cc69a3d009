using Brink.Runs.Comparisons;

namespace Brink.Bench.Tests;

public sealed class ScoreTests
{
    private const double Never = double.PositiveInfinity;

    [Fact]
    public void Every_problem_weighs_the_same_and_a_run_at_the_mark_counts()
    {
        StoredRun[] runs = [Run("a", 100), Run("a", 101), Run("a", 50, isSolved: false), Run("a", 7), Run("b", 3)];

        Assert.Equal((0.5 + 1) / 2, Scores.SolvedWithin(runs, _ => 100));
    }

    [Fact]
    public void A_mark_takes_the_least_budget_that_reaches_it_and_has_no_share_past_the_greatest()
    {
        StoredRun[] runs = [Run("a", 100, isSolved: false, budget: 100), Run("a", 80, budget: 300)];

        Assert.Equal([0, 1, double.NaN], ((long[])[100, 200, 301]).Select(mark => Scores.SolvedWithin(runs, _ => mark)));
    }

    [Fact]
    public void Expected_evaluations_charge_lost_runs_to_the_solved_ones()
    {
        var expected = Scores.ExpectedEvaluations(
            [Run("a", 100), Run("a", 300), Run("a", 1_000, isSolved: false), Run("b", 1_000, isSolved: false)]);

        Assert.Equal((700, Never), (expected["a"], expected["b"]));
    }

    [Fact]
    public void The_ratio_is_over_problems_that_both_solve_and_the_losses_include_those_that_only_a_peer_does()
    {
        Dictionary<string, double> own = new() { ["won"] = 10, ["lost"] = 40, ["missed"] = Never, ["alone"] = 5, ["tie"] = 3 };
        var best = Scores.Best(
        [
            ("one", new() { ["won"] = 160, ["lost"] = 30, ["missed"] = Never, ["alone"] = Never, ["tie"] = 3 }),
            ("two", new() { ["won"] = 500, ["lost"] = 20, ["missed"] = 9, ["alone"] = Never }),
        ]);

        var (ratio, problems) = Scores.Ratio(own, best);

        Assert.Equal(3, problems);
        Assert.Equal(Math.Cbrt(10.0 / 160 * 40 / 20), ratio, 1e-12);
        Assert.Equal([new("missed", "two", 9), new("lost", "two", 20)], Scores.Losses(own, best));
    }

    [Fact]
    public void The_best_share_is_the_greatest_of_the_peers_that_got_so_far()
    {
        var best = Scores.Best(
            [("short", new() { ["a"] = double.NaN }), ("poor", new() { ["a"] = 0.2 }), ("good", new() { ["a"] = 0.7 })],
            isMoreBetter: true);

        Assert.Equal(new("a", "good", 0.7), best["a"]);
    }

    [Fact]
    public void No_share_is_rounded_up_to_the_whole()
    {
        var bench = new Bench(Rounds: 1, GivenTool: null, Python: "", Data: null, Folder: "");

        Assert.Equal("99/100", Standings.Percents([573.0 / 575, 1]));
        Assert.Equal("99.9% (MISSES ≥ 100)", bench.PercentAtLeast(0.99999, 100));
        Assert.Equal(["0.998", "0.999", "1.000", "1.002"], ((double[])[0.9976, 0.9998, 1, 1.002])
            .Select(share => ShareText.Of(share, 3)));
    }

    private static StoredRun Run(string problem, long evaluations, bool isSolved = true, long budget = 1_000) =>
        new(problem, Seed: 1, budget, "1.0", Outcome.OfTarget(variables: 2, evaluations, isSolved));
}
