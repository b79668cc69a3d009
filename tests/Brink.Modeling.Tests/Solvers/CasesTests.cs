namespace Brink.Modeling.Tests.Solvers;

/// <summary>The default solver, and what every solver owes, on the small problems that optimisers get wrong.</summary>
public class CasesTests
{
    private static readonly int[] Seeds = [.. Enumerable.Range(1, 20)];

    [Theory]
    [ClassData(typeof(Cases))]
    public void The_default_solver_gives_each_answer_and_repeats_no_point(string name) => Assert.All(Seeds, seed =>
    {
        var file = Cases.Load(name);
        var witness = new Witness(file.Problem);

        var result = witness.Solve(new() { Seed = seed, MaxEvals = name == "nan-everywhere" && seed > 1 ? 2_000 : null });

        var status = name switch
        {
            "knapsack" => Status.Exhausted,
            "nan-everywhere" => Status.Budget,
            "unbounded" => Status.Diverging,
            _ => Status.Converged,
        };
        Assert.Equal((status, name is not ("infeasible" or "nan-everywhere")), (result.Status, result.Feasible));
        Assert.Equal(result.Evaluations, witness.Seen.DistinctBy(point => string.Join(' ', point.X)).Count());
        if (file.Reference?.Target is { } target)
        {
            Assert.True(file.Problem.IsMaximized ? result.Objective >= target : result.Objective <= target, $"{result}");
        }
    });

    [Theory]
    [ClassData(typeof(Cases))]
    public void Every_solver_respects_bounds_integers_the_budget_and_nan(string name) => Assert.All(Solver.All, solver =>
        Assert.All(solver == Solver.Surrogate ? [(1, 37)] : [(1, 37), (2, 500), (3, 2_000)], ((int Seed, int Budget) run) =>
            new Witness(Cases.Load(name).Problem).Solve(new() { Solver = solver, Seed = run.Seed, MaxEvals = run.Budget })));

    [Fact]
    public void Without_a_feasible_point_the_least_violating_one_is_given() => Assert.All(Seeds, seed =>
    {
        var result = Optimizer.Solve(Cases.Load("infeasible").Problem, new() { Seed = seed });

        // The least summed violation is at the disc's point nearest to the line.
        Assert.Equal(3 - Math.Sqrt(2), result.Violation, 1e-4);
        Assert.False(result.Constraints.Single(constraint => constraint.Name == "line").Satisfied);
    });

    [Theory]
    [InlineData("1")]
    [InlineData("1e20")]
    public void The_unit_of_the_objective_changes_nothing(string factor) => Assert.All(Seeds, seed =>
    {
        var text = Cases.Load("tiny-objective").Text.Replace("1e-20 *", $"{factor} *", StringComparison.Ordinal);

        var result = Optimizer.Solve(ProblemFile.Parse(text).Problem, new() { Seed = seed });

        Assert.InRange(double.Hypot(result["x"] - 1, result["y"] + 2), 0, 1e-4);
    });
}
