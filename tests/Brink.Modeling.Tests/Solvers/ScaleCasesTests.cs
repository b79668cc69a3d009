namespace Brink.Modeling.Tests.Solvers;

/// <summary>The default solver on problems with awkward scales, and on large ones.</summary>
public class ScaleCasesTests
{
    [Theory]
    [InlineData("diode-fit", 10)]
    [InlineData("epidemic-rate", 1)]
    [InlineData("epigraph", 10)]
    [InlineData("far-modulus", 10)]
    [InlineData("fixed-cost", 10)]
    [InlineData("largest-double", 10)]
    [InlineData("narrow-line", 10)]
    [InlineData("steep-valley", 2)]
    [InlineData("uneven-valley", 10)]
    [InlineData("wide-bounds", 10)]
    public void With_no_options_it_reaches_the_target(string name, int seeds)
    {
        var file = Cases.Load($"scale/{name}");

        var results = Enumerable.Range(1, seeds).Select(seed => Optimizer.Solve(file.Problem, new() { Seed = seed }));

        var sign = file.Problem.IsMaximized ? -1 : 1;
        var solved = results.Count(result => result.Feasible && sign * result.Objective <= sign * file.Reference.Target);
        Assert.InRange(solved, seeds - (seeds / 10), seeds);
    }

    [Fact]
    public void A_fit_that_starts_where_its_model_is_zero_ends_as_flat() =>
        Assert.Equal(Status.Flat, Optimizer.Solve(Cases.Load("scale/log-parabola-peak").Problem, new() { Seed = 1 }).Status);

    [Fact]
    public void With_a_constant_objective_a_feasible_start_is_a_solution()
    {
        var problem = ProblemFile.Parse("""
            minimize = "0"
            variables = { x = { min = 0, max = 9, start = 1 } }
            constraints = { cap = "x <= 5" }
            """).Problem;

        Assert.Equal(Status.Converged, Optimizer.Solve(problem, new() { Seed = 1 }).Status);
    }

    [Theory]
    [InlineData("pairs-402")]
    [InlineData("mixed-402")]
    public void Over_400_variables_are_solved_in_a_few_gradients(string name)
    {
        var file = Cases.Load($"size/{name}");

        var result = Optimizer.Solve(file.Problem, new() { Seed = 1, MaxEvals = 10_000, Target = file.Reference.Target });

        Assert.Equal(Status.Target, result.Status);
    }

    [Fact]
    public void The_thought_between_two_evaluations_is_bounded()
    {
        Numerics.Effort effort = null;
        var watched = new Solver("watched", "", context =>
        {
            effort = context.Effort;
            return Solver.Parse("auto").Create(context);
        })
        { ReadsArchive = true };
        var problem = Cases.Load("size/long-thought").Problem;

        var result = Optimizer.Solve(problem, new() { Solver = watched, Seed = 1, MaxEvals = 2_000 });

        Assert.True(result.Feasible);
        Assert.InRange(effort.Operations / result.Evaluations, 1, 3_000_000);
    }
}
