using Brink.Judging;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Tests.Running;

public class ArchiveTests
{
    private static readonly Problem Line = Problem.Minimize(x => 0).Variable("x", 0, 100).AtMost("row", x => 0, 0);

    [Fact]
    public void A_point_that_is_held_is_answered_and_a_forgotten_one_is_evaluated_again()
    {
        var gate = GateOf(Line, capacity: 3);
        Answer(gate, Ask(gate, Line, 1, 2, 3, 4));

        var again = Answer(gate, Ask(gate, Line, 4, 1));

        Assert.Equal([Fate.Known, Fate.Evaluated], again.Fates[..2]);
        Assert.Equal([4, 1], again.Cost[..2]);
        Assert.Equal([-4, -1], again.Rows[..2]);
        Assert.Equal((5, 0, 0), (gate.Evaluations, gate.Failed, gate.Rejected));
    }

    [Fact]
    public void A_known_point_gets_its_own_answer_however_many_are_in_flight()
    {
        var gate = GateOf(Line, capacity: 2);
        Batch[] batches = [Ask(gate, Line, 1, 2, 1), Ask(gate, Line, 2, 3, 4, 5, 4), Ask(gate, Line, 5, 1)];

        var costs = batches.SelectMany(batch => Answer(gate, batch).Cost[..batch.Count]);

        Assert.Equal([1, 2, 1, 2, 3, 4, 5, 4, 5, 1], costs);
        Assert.Equal(6, gate.Evaluations);
    }

    [Fact]
    public void The_best_point_and_the_count_of_a_finite_problem_outlast_their_records()
    {
        var problem = Problem.Minimize(x => 0).IntegerVariable("x", 1, 5).AtMost("row", x => 0, 0);
        var gate = GateOf(problem, capacity: 2);

        Answer(gate, Ask(gate, problem, 1, 2, 3, 4, 1, 2));
        var before = gate.Closed;
        Answer(gate, Ask(gate, problem, 5));

        Assert.Equal((null, Status.Exhausted), (before, gate.Closed));
        Assert.Equal([1], gate.Archive.Best.X);
    }

    [Fact]
    public void It_finds_the_nearest_points_and_holds_each_replicate()
    {
        var gate = GateOf(Line, capacity: 10, answersRepeats: false);

        Answer(gate, Ask(gate, Line, 10, 50, 43, 50, 90));

        Assert.Equal([50, 50, 43], gate.Archive.Nearest([48], 3).Select(point => point.Cost));
    }

    [Fact]
    public void Reused_points_all_enter_with_their_outputs()
    {
        var problem = Problem.Minimize("cost").Variable("x", 0, 9).WithOutputs("cost", "other");
        KnownPoint[] known = [new([1], [5, 50]), new([2], [3, 30]), new([3], []) { Failure = "crash" }];
        var run = new Brink.Running.Run(problem, new() { StartFrom = known }, Brink.Running.RunSetup.Plain);

        run.AdoptKnownPoints();

        Assert.Equal([[5, 50], [3, 30], []], run.Gate.Archive.Reused.Select(point => point.Outputs));
        Assert.True(run.Gate.Archive.Reused.Last().HasFailed);
    }

    [Fact]
    public void The_order_goes_by_tier_then_violation_then_cost()
    {
        Fitness[] ordered =
        [
            new(Tier.Measured, 0, -1), new(Tier.Measured, 0, 7), new(Tier.Measured, 2, -9), new(Tier.Measured, 500, -9),
            new(Tier.Refused, 1, 3), Fitness.Of(Tier.Refused, 1, double.NaN), new(Tier.Refused, 2, 0),
            Fitness.Of(Tier.Forbidden, 0.1, double.NaN), Fitness.Worst,
        ];

        Assert.Equal(ordered, ordered.Reverse().Order());
        Assert.All(ordered, fitness => Assert.False(fitness.IsBetterThan(fitness)));
    }

    [Fact]
    public void Without_a_feasible_point_every_solver_reports_one_whose_verdicts_are_true() => Assert.All(Solver.All, solver =>
    {
        var problem = Problem.Minimize(x => x[0] < 5 ? x[0] : double.NaN).Variable("x", 0, 10)
            .Require("meshed", x => x[0] < 5).AtLeast("reach", x => x[0], 100);

        var result = Optimizer.Solve(problem, new() { Solver = solver, Seed = 1, MaxEvals = 300 });

        Assert.Equal((false, true), (result.Feasible, result.Constraints[0].Satisfied));
        Assert.InRange(result.Violation, 95, 96);
    });

    private static Gate GateOf(Problem problem, int capacity, bool answersRepeats = true) =>
        new(problem.Layout, new([Limits.Of(problem, new())]), new Archive(problem.Layout, answersRepeats, capacity));

    private static Batch Ask(Gate gate, Problem problem, params double[] points)
    {
        var batch = new Batch(problem.Layout, points.Length) { Count = points.Length };
        points.CopyTo(batch.X, 0);
        gate.Admit(batch);
        return batch;
    }

    // The cost is x, and the row is −x.
    private static Batch Answer(Gate gate, Batch batch)
    {
        foreach (var lane in Enumerable.Range(0, batch.Count).Where(lane => batch.Fates[lane] == Fate.Pending))
        {
            batch.Restore(lane, [], [batch.X[lane], -batch.X[lane]], failure: null);
        }

        gate.Settle(batch);
        return batch;
    }
}
