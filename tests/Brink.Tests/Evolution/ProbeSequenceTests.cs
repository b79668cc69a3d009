using Brink.Evolution;
using Brink.Judging;
using Brink.Problems;
using Brink.Running.Evaluators;
using Brink.Searching;

namespace Brink.Tests.Evolution;

public class ProbeSequenceTests
{
    private static readonly Problem Square = Problem.Minimize(x => 0).Variable("x", -1, 1).Variable("y", -1, 1);

    [Fact]
    public void Repair_leaves_a_feasible_child_alone()
    {
        var (point, evaluations) = Mend(Square.AtMost("sum", x => x[0] + x[1], 1), [0.2, 0.3]);

        Assert.Equal([0.2, 0.3], point);
        Assert.Equal(1, evaluations);
    }

    [Fact]
    public void Repair_takes_the_shortest_way_to_a_plane_in_one_step()
    {
        var (point, evaluations) = Mend(Square.EqualTo("sum", x => x[0] + (2 * x[1]), 0), [1, 0.75]);

        Assert.Equal(0.5, point[0], 1e-7);
        Assert.Equal(-0.25, point[1], 1e-7);
        Assert.Equal(1 + 2 + 1, evaluations);
    }

    [Fact]
    public void Repair_ends_inside_a_curved_region_and_within_the_bounds()
    {
        var (point, _) = Mend(Square.AtMost("disc", x => double.Hypot(x[0] - 1.5, x[1]), 0.6), [0.5, 0.8]);

        Assert.InRange(double.Hypot(point[0] - 1.5, point[1]), 0.5, 0.6);
        Assert.InRange(point[0], 0.9, 1);
    }

    [Fact]
    public void Repair_gives_up_after_six_steps() =>
        Assert.Equal(1 + 2 + 6, Mend(Square.AtLeast("never", x => x[0], 2), [0, 0]).Evaluations);

    // Along the x axis from 0, the feasible parts are 0 to 0.2 and 0.6 to 0.8; in the other direction all is feasible.
    [Theory]
    [InlineData(0, 0, 0, 0)]
    [InlineData(0.25, 0, 0.1, 0)]
    [InlineData(0.75, 0, 0.7, 0)]
    [InlineData(1, 0, 0.8, 0)]
    [InlineData(0.25, 0.125, 0.1, 0.05)]
    [InlineData(-0.5, 0.25, -0.5, 0.25)]
    public void The_decoder_maps_the_cube_onto_the_feasible_parts_of_a_segment(double y1, double y2, double x1, double x2)
    {
        var layout = Square.Require("parts", x => x[0] is <= 0.2 or (>= 0.6 and <= 0.8)).Layout;
        var sequence = new Decoding(layout.Space.Dimensions, reference: [0, 0]);

        Run(sequence, layout, [y1, y2]);

        Assert.Equal(x1, sequence.Probe[0], 1e-5);
        Assert.Equal(x2, sequence.Probe[1], 1e-5);
        Assert.Equal([y1, y2], sequence.Child);
    }

    private static (double[] Point, int Evaluations) Mend(Problem problem, double[] child)
    {
        var sequence = new GradientRepair(new SolverContext(problem.Layout, budget: null, archive: null, new(), seed: 1));
        var evaluations = Run(sequence, problem.Layout, child);
        return (sequence.Child, evaluations);
    }

    private static int Run(ProbeSequence sequence, ProblemLayout layout, double[] child)
    {
        var (batch, scorer) = (new Batch(layout, 1) { Count = 1 }, new PointScorer(layout));
        child.CopyTo(sequence.Child, 0);
        sequence.Begin();
        var (evaluations, outcome) = (0, Outcome.GoesOn);
        for (; outcome == Outcome.GoesOn; evaluations++)
        {
            batch.Write(batch.X, 0, sequence.Probe);
            scorer.Evaluate(batch, 0);
            new Judge(layout).Assess(batch);
            outcome = sequence.Hear(batch, 0);
        }

        Assert.Equal(Outcome.Done, outcome);
        return evaluations;
    }
}
