using Brink.Numerics;

namespace Brink.Tests.Problems;

public class HardEqualityTests
{
    private static readonly Variable Share = new("s") { Min = 0, Max = 1 };

    public static TheoryData<string, int> Mixtures =>
        [.. Solver.All.SelectMany(solver => new[] { (solver.Name, 3), (solver.Name, 10), (solver.Name, 30) })];

    [Theory]
    [MemberData(nameof(Mixtures))]
    public void No_solver_evaluates_a_point_off_the_mixture(string solver, int size)
    {
        List<double[]> seen = [];
        var problem = Mixture(Share, size, s =>
        {
            seen.Add(s);
            return Distance(s, i => i == 0 ? 1.2 : -0.1);
        });

        var result = Optimizer.Solve(problem, new() { Solver = Solver.Parse(solver), Seed = 1, MaxEvals = 120 });

        Assert.InRange(seen.Count, 10, 120);
        Assert.All(seen, s => Assert.True(Math.Abs(s.Sum() - 1) < 1e-12 && s.Min() >= 0 && s.Max() <= 1));
        Assert.True(result is { Feasible: true, Constraints: [{ Name: "whole", Active: true, ShadowPrice: null }] });
    }

    [Theory]
    [InlineData("auto", 30, 1000)]
    [InlineData("cma", 10, 5000)]
    [InlineData("bmo", 3, 5000)]
    [InlineData("boundary", 3, 500)]
    public void Optima_are_found_inside_and_on_vertices(string solver, int size, int budget)
    {
        Func<int, double>[] optima = [i => (i + 1) * 2.0 / size / (size + 1), i => i == 0 ? 1 : 0, i => i == size - 1 ? 1 : 0];
        var solved = optima.SelectMany(optimum => Enumerable.Range(1, 3).Select(seed => Optimizer.Solve(
            Mixture(Share, size, s => Distance(s, optimum)),
            new() { Solver = Solver.Parse(solver), Seed = seed, MaxEvals = budget, Target = 1e-5 })));

        Assert.Equal(9, solved.Count(result => result.Status == Status.Target));
    }

    [Fact]
    public void The_space_gives_the_variables_that_the_model_saw()
    {
        var problem = Mixture(Share with { Min = 1e-4, Scale = Scale.Log }, 5, s => Distance(s, i => 0.1 * i));
        var run = new Brink.Running.Run(problem, new() { Seed = 1 }, Brink.Running.RunSetup.Plain);
        var batch = run.Ask();
        var values = new double[5];

        problem.Layout.Space.ValuesAt(batch.Lane(batch.X, 0), values);

        Assert.Equal(batch.Lane(batch.Values, 0), values);
        Assert.Equal(1, values.Sum(), 1e-12);
    }

    [Fact]
    public void A_dependent_share_ends_exactly_on_its_bound()
    {
        var values = new double[4];
        Mixture(Share, 4, _ => 0).Layout.Space.ValuesAt([0.33, 0.56, 0.11], values);
        Assert.Equal([0.33, 0.56, 0.11, 0], values);
    }

    [Fact]
    public void Random_mixtures_are_nearly_uniform()
    {
        const int Size = 10, Draws = 4000;
        var space = Mixture(Share, Size, _ => 0).Layout.Space;
        var random = new RandomSource(1);
        double[][] points = [.. Enumerable.Range(0, Draws).Select(_ =>
        {
            double[] x = [.. space.Dimensions.Select(d => d.Sample(random.Uniform()))];
            var values = new double[Size];
            space.Redraw(x, random);
            space.ValuesAt(x, values);
            return values;
        })];

        // The moments of a flat Dirichlet distribution.
        Assert.All(Enumerable.Range(0, Size), i => Assert.Equal(1.0 / Size, points.Average(s => s[i]), 0.01));
        Assert.Equal(2.0 / Size / (Size + 1), points.SelectMany(s => s).Average(share => share * share), 0.002);
    }

    [Fact]
    public void Known_points_count_only_if_they_meet_it()
    {
        var problem = Problem.Minimize("f").VariableArray(Share, 3).Model(["f"], (_, outputs) => outputs["f"] = 5)
            .HardEqualTo("whole", ["s"], 1);
        KnownPoint[] known = [new([0.1, 0.2, 0.7], [2]), new([0.1, 0.2, 0.700001], [1])];

        Assert.Equal(2, Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 5, StartFrom = known }).Objective);
    }

    [Fact]
    public void A_result_with_no_allowed_point_names_what_it_misses()
    {
        var problem = Mixture(Share, 3, _ => 0).AtLeast("much", x => x[0] + x[1], 1.5, hard: true);

        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 50 });

        Assert.False(result.Feasible);
        Assert.Equal(result.Violation, result.Constraints.Sum(constraint => constraint.Violation), 1e-9);
    }

    [Theory]
    [InlineData("s", 2, "3 variables, but 2 coefficients")]
    [InlineData("f", 1, "cannot use an output")]
    [InlineData("t", 1, "named 't'")]
    public void Faulty_terms_are_refused(string name, int coefficients, string cause)
    {
        var problem = Problem.Minimize("f").VariableArray(Share, 3).Model(["f"], (_, outputs) => outputs["f"] = 0)
            .HardEqualTo("whole", [name], 1, Enumerable.Repeat(1.0, coefficients));

        Assert.Contains(cause, Assert.ThrowsAny<InvalidInputException>(() => Optimizer.Solve(problem)).Message);
    }

    private static Problem Mixture(Variable share, int size, Func<double[], double> objective) =>
        Problem.Minimize(x => objective(x.Array("s").ToArray())).VariableArray(share, size).HardEqualTo("whole", ["s"], 1);

    private static double Distance(double[] s, Func<int, double> to) => s.Select((share, i) => Math.Pow(share - to(i), 2)).Sum();
}
