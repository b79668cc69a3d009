using Brink.Cli.Disguises;
using Brink.Modeling.Tests;

namespace Brink.Cli.Tests.Disguises;

public class DisguiseTests
{
    private const string Text = """
        minimize = "x"
        [variables]
        x = { min = 0, max = 100, start = 99 }
        y = { min = 0, max = 1 }
        [constraints]
        band = "10 <= x <= 20"
        low = { rule = "y <= 0.5", hard = true }
        """;

    private static readonly Problem Plain = ProblemFile.Parse(Text).Problem;

    [Fact]
    public void Ripple_is_uniform_within_its_share_of_the_range()
    {
        double[][] points = [.. Enumerable.Range(0, 2_000).Select(k => new[] { 50, k / 4_000.0 })];

        var batch = Disguise.Rough.Apply(Plain, 1).Score(points);

        double[] moves = [.. batch.Objective.Take(points.Length).Select(x => (x - 50) / 1e-3).Order()];
        Assert.InRange(moves[0], -1, -0.99);
        Assert.InRange(moves[^1], 0.99, 1);
        Assert.Equal([-0.5, 0, 0.5], [moves[500], moves[1_000], moves[1_500]], (one, other) => Math.Abs(one - other) < 0.06);
    }

    [Fact]
    public void A_point_always_moves_the_same_way_under_one_seed_and_stays_in_bounds()
    {
        double At(long seed) => Disguise.Rough.Apply(Plain, seed).Score([[50, 0.25]]).Objective[0];

        var edge = Disguise.Rough.Apply(Plain, 1).Score([.. Enumerable.Range(0, 50).Select(k => new[] { 0, k / 100.0 })]);

        Assert.Equal(At(1), At(1));
        Assert.NotEqual(At(1), At(2));
        Assert.Equal(0, edge.Objective.Take(50).Min());
    }

    [Fact]
    public void Pass_fail_gives_each_verdict_and_no_objective_where_one_is_false()
    {
        var batch = Disguise.PassFail.Apply(Plain, 1).Score([[5, 0.25], [15, 0.25], [25, 0.25]]);

        Assert.Equal([double.NaN, 15, double.NaN], batch.Objective[..3]);
        Assert.Equal(
            [[1, 0, -0.25], [0, 0, -0.25], [0, 1, -0.25]], Enumerable.Range(0, 3).Select(lane => batch.Lane(batch.Rows, lane)));
    }

    [Fact]
    public void Failing_keeps_only_the_hard_constraints()
    {
        var problem = Disguise.Failing.Apply(Plain, 1);

        var batch = problem.Score([[5, 0.25], [15, 0.125]]);

        Assert.Equal("low", Assert.Single(problem.Constraints).Name);
        Assert.Equal([double.NaN, 15], batch.Objective[..2]);
        Assert.Equal([-0.375], batch.Lane(batch.Rows, 1));
    }

    [Theory]
    [InlineData("passfail")]
    [InlineData("failing")]
    public void Each_seed_has_a_feasible_start_of_its_own(string name)
    {
        var starts = Enumerable.Range(1, 10).Select(seed => Disguise.Parse(name).Apply(Plain, seed).Variables).ToArray();

        Assert.All(starts, start => Assert.True(start is [{ Start: >= 10 and <= 20 }, { Start: <= 0.5 }]));
        Assert.Equal(10, starts.DistinctBy(start => start[0].Start).Count());
    }

    [Theory]
    [InlineData("max = 1 }", "max = 1, integer = true }", "real variables, but 'y'")]
    [InlineData("10 <= x <= 20", "x == 10", "inequalities only, but 'band'")]
    public void A_problem_that_cannot_wear_one_is_refused_with_the_reason(string old, string changed, string reason)
    {
        var problem = ProblemFile.Parse(Text.Replace(old, changed, StringComparison.Ordinal)).Problem;

        Assert.All(Disguise.All, disguise =>
            Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => disguise.Apply(problem, 1)).Message));
    }

    [Theory]
    [InlineData("minimize", -2000, -1998)]
    [InlineData("maximize", 2000, 1998)]
    [InlineData("minimize", 0, 0.001)]
    public void The_target_is_a_thousandth_short_of_the_reference(string sense, double reference, double target) => Assert.Equal(
        target, Disguise.Target(ProblemFile.Parse(Text.Replace("minimize", sense, StringComparison.Ordinal)).Problem, reference));

    [Theory]
    [InlineData("passfail", "g04 g06 g07 g09 g10 g19 rc15-speed-reducer rc17-spring rc19-welded-beam", 5_000)]
    [InlineData("failing", "2.40 2.41 g04 g06 g09", 3_000)]
    [InlineData("failing", "g07 g10 rc17-spring rc19-welded-beam", 12_000)]
    public void The_default_solver_sees_through_them(string name, string problems, int budget) =>
        Assert.All(problems.Split(' '), problem => Assert.Equal(3, Solved(Disguise.Parse(name), problem, budget, seeds: 3)));

    private static int Solved(Disguise disguise, string name, int budget, int seeds)
    {
        var file = BuiltInProblems.Load(name);
        var target = Disguise.Target(file.Problem, file.Reference.Objective.Value);
        var options = new SolveOptions { Target = target, MaxEvals = budget };
        return Enumerable.Range(1, seeds)
            .Select(seed => Optimizer.Solve(disguise.Apply(file.Problem, seed), options with { Seed = seed }))
            .Count(result => result.Status == Status.Target);
    }
}
