using Brink.Modeling.Tests.Solvers;
using Brink.Runs.Reports;
using Brink.Runs.Statistics;
using Brink.Solvers;
using Brink.Solvers.Auto;

namespace Brink.Bench;

/// <summary>The default solver and the surrogate with few evaluations, on formulas that are hidden in a model.</summary>
internal static class CostlyProblems
{
    private const int Seeds = 20;
    private const int PlantBudget = 1_000;

    private static readonly (int Budget, int Percent)[] ChoiceTargets = [(100, 65), (300, 85), (1_000, 95)];

    // NOMAD 4's median evaluations.
    private static readonly (string Name, int Nomad)[] Plants =
        [("clipped-limit", 200), ("banded-plant", 161), ("sampled-field", 215)];

    private static readonly (string Name, Solver Solver)[] Solvers =
    [
        ("auto", Solver.Auto), ("auto without its surrogate", AutoSolver.Of(AutoParts.All & ~AutoParts.Surrogate)),
        ("surrogate", Solver.Surrogate),
    ];

    public static IEnumerable<Block> Measure(Bench bench)
    {
        var choices = Suites.LoadFolder(Checkout.PathOf("bench", "problems", "choices"));
        var plants = Suites.LoadFolder(Checkout.PathOf("bench", "problems", "plants"));
        string Solved(Solver solver, int budget, int wanted)
        {
            var percent = 100.0 * choices.SelectMany(each => Evaluations(each, solver, budget)).Count(double.IsFinite)
                / (choices.Length * Seeds);
            return solver == Solver.Auto ? bench.AtLeast(percent, wanted) : Figures.Number(percent, 3);
        }

        string Median(Solver solver, string name, int wanted)
        {
            var plant = plants.Single(each => each.Name.Contains(name, StringComparison.Ordinal));
            var median = Sample.Quantile([.. Evaluations(plant, solver, PlantBudget).Order()], 0.5);
            return !double.IsFinite(median) && solver != Solver.Auto ? $"over {PlantBudget:N0}"
                : solver == Solver.Auto ? bench.AtMost(median, wanted) : Figures.Number(median, 3);
        }

        string[] ChoiceRow(string name, Solver solver) =>
            [name, .. ChoiceTargets.Select(t => Solved(solver, t.Budget, t.Percent))];
        string[] PlantRow(string name, Solver solver) => [name, .. Plants.Select(p => Median(solver, p.Name, p.Nomad))];
        yield return new Heading("Choices: percent of runs within 1% of the optimum, by budget");
        yield return new Table(["Solver", .. Column.Numerics([.. ChoiceTargets.Select(each => $"{each.Budget:N0}")])],
            [.. Solvers.Select(row => ChoiceRow(row.Name, row.Solver))]);
        yield return new Heading($"Plants: median evaluations to the target, with a budget of {PlantBudget:N0}");
        yield return new Table(["Solver", .. Column.Numerics([.. Plants.Select(plant => plant.Name)])],
            [.. Solvers.Select(row => PlantRow(row.Name, row.Solver))]);
    }

    // Infinite for a run that misses the target.
    private static double[] Evaluations(ComparedProblem each, Solver solver, int budget) =>
    [
        .. Enumerable.Range(1, Seeds).AsParallel()
            .Select(seed => Optimizer.Solve(
                BlackBox.Of(each.Problem, seed), new() { Solver = solver, Seed = seed, MaxEvals = budget, Target = each.Target }))
            .Select(result => result.Status == Status.Target ? result.Evaluations : double.PositiveInfinity),
    ];
}
