using System.Globalization;

namespace Brink.Tests.Solvers.Auto;

/// <summary>What a run may claim when it stops by itself.</summary>
public class ConvergenceTests
{
    [Fact]
    public void Converged_is_never_said_away_from_a_convex_optimum()
    {
        var runs = Enumerable.Range(1, 150).Select(seed => (Seed: seed, Convex: new ConvexProblem(seed)))
            .Select(each => (each.Seed, each.Convex, Result: Optimizer.Solve(each.Convex.Problem, new() { Seed = each.Seed })))
            .Where(run => run.Result.Status == Status.Converged).ToArray();

        Assert.InRange(runs.Length, 140, 150);
        Assert.Empty(runs.Where(run => !run.Result.Feasible || run.Convex.Excess(run.Result.Variables) > run.Convex.Tolerance)
            .Select(run => run.Seed));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("bmo")]
    [InlineData("cma")]
    [InlineData("boundary")]
    public void A_start_on_a_plateau_that_is_never_left_ends_as_flat(string solver)
    {
        var problem = Problem.Minimize(x => -Math.Exp(-1e12 * x.Sum(value => (value - 0.123) * (value - 0.123))))
            .VariableArray(new("x") { Min = -1, Max = 1, Start = 0.7 }, 3);

        var result = Optimizer.Solve(problem, new() { Solver = Solver.Parse(solver), Seed = 1 });

        Assert.Equal((Status.Flat, true, 0), (result.Status, result.Feasible, result.Objective));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e9)]
    public void A_start_at_the_optimum_ends_as_converged(double offset)
    {
        var problem = Problem.Minimize(x => offset + ((x[0] - 1) * (x[0] - 1)))
            .Variable("x", -5, 5, start: 1).Variable("unused", 0, 1, start: 0.5);

        Assert.Equal(Status.Converged, Optimizer.Solve(problem, new() { Seed = 1 }).Status);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(7)]
    public void Differences_are_wide_enough_for_printed_outputs(int digits) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        List<double[]> seen = [];
        var problem = Problem.Minimize(x => x.Sum()).VariableArray(new("x") { Min = 0.5, Max = 2, Start = 1.8 }, 4)
            .Model(["sag"], (x, outputs) =>
            {
                var sag = x.Select((depth, i) => (i + 1) / Math.Pow(depth, 3)).Sum();
                var printed = sag.ToString($"G{digits}", CultureInfo.InvariantCulture);
                outputs["sag"] = double.Parse(printed, CultureInfo.InvariantCulture);
                seen.Add([.. x]);
            })
            .OutputAtMost("sag", 10);

        // Each depth goes with the fourth root of its load.
        var optimum = Math.Pow(Enumerable.Range(1, 4).Sum(load => Math.Pow(load, 0.25)), 4.0 / 3) / Math.Cbrt(10);
        var result = Optimizer.Solve(problem, new() { Seed = seed, Target = optimum * (1 + 1e-4), MaxEvals = 150 });

        Assert.Equal(Status.Target, result.Status);
        Assert.Equal(2, seen.Count - seen.DistinctBy(point => string.Join(' ', point)).Count());
        Assert.DoesNotContain(seen.Index(), point => seen.Take(point.Index)
            .Any(earlier => earlier.Zip(point.Item, (a, b) => Math.Abs(a - b)).Max() is > 0 and < 1e-5));
    });
}
