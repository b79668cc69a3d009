using Brink.Numerics;
using Brink.Problems;

namespace Brink.Tests.Problems;

public class DistinctTests
{
    private static readonly Variable Order = new("x") { Min = 1, Max = 5, Integer = true, Distinct = true };

    public static TheoryData<string> Solvers => [.. Solver.All.Select(solver => solver.Name)];

    public static TheoryData<Variable, int, int> Kinds => new()
    {
        { Order, 5, 120 },
        { Order, 2, 20 },
        { new("x") { Values = [0.5, 2, 7, 30], Distinct = true }, 3, 24 },
        { new("x") { Min = 0.1, Max = 0.4, Increment = 0.1, Distinct = true }, 4, 24 },
        { new("x") { Min = 10, Max = 47, Series = ESeries.E6, Distinct = true }, 3, 60 },
        { new("x") { Choices = ["a", "b", "c"], Distinct = true }, 3, 6 },
        { new("x") { Binary = true, Distinct = true }, 2, 2 },
    };

    [Theory]
    [MemberData(nameof(Solvers))]
    public void No_solver_has_a_repeat_evaluated(string solver)
    {
        var (_, tried) = Run(problem => problem.VariableArray(Order with { Max = 9 }, 7).Variable("y", 0, 1), solver);

        Assert.NotEmpty(tried);
        Assert.All(tried, x => Assert.Equal(7, x[..7].Distinct().Count()));
    }

    [Theory]
    [MemberData(nameof(Kinds), DisableDiscoveryEnumeration = true)]
    public void A_run_is_exhausted_by_every_arrangement(Variable variable, int size, int arrangements)
    {
        var (result, tried) = Run(problem => problem.VariableArray(variable, size), "random");

        Assert.Equal((Status.Exhausted, arrangements), (result.Status, tried.Count));
        Assert.All(tried, x => Assert.Equal(size, x.Distinct().Count()));
    }

    [Fact]
    public void A_permutation_starts_in_order_unless_it_is_given_a_start()
    {
        var plain = Problem.Minimize(x => x[0]).VariableArray(Order, 5);
        var (_, tried) = Run(problem => problem.VariableArray(Order, [3, 1, 5, 2, 4]), "random");

        Assert.Equal([1, 2, 3, 4, 5], plain.Layout.Space.Dimensions.Select(dimension => dimension.Start));
        Assert.Equal([3, 1, 5, 2, 4], tried[0]);
    }

    [Fact]
    public void A_repeat_moves_to_the_nearest_free_value()
    {
        double[] x = [4, 4, 5, 1, 1];

        Problem.Minimize(x => x[0]).VariableArray(Order with { Max = 9 }, 5).Layout.Space.DistinctGroups[0].Separate(x);

        Assert.Equal([4, 3, 5, 1, 2], x);
    }

    [Fact]
    public void Elements_with_bounds_of_their_own_are_separated_and_counted_as_trying_every_point_shows()
    {
        var random = new RandomSource(1);
        for (var trial = 0; trial < 300; trial++)
        {
            Variable[] elements = [.. Order.Elements([4]).Select(element => element with { Min = random.Below(4) })
                .Select(element => element with { Max = element.Min + random.Below(4) })];
            var box = elements.Aggregate<Variable, List<double[]>>([[]], (points, v) => [.. points.SelectMany(point =>
                Enumerable.Range((int)v.Min, (int)(v.Max - v.Min) + 1).Select(value => point.Append(value).ToArray()))]);
            var count = box.Count(point => point.Distinct().Count() == 4);
            if (count == 0)
            {
                Assert.Throws<InvalidInputException>(() => VariableRules.CheckArray(elements));
                continue;
            }

            VariableRules.CheckArray(elements);
            var space = new SearchSpace(elements, []);
            HashSet<int> numbers = [];
            foreach (var point in box)
            {
                double[] x = [.. space.VariableOf.Select(place => point[place])];
                var again = new double[x.Length];
                Assert.True(space.DistinctGroups[0].Separate(x));
                space.ValuesAt(x, point);
                Assert.Equal(4, point.Distinct().Count());
                numbers.Add(space.Numbering.NumberOf(x));
                Assert.True(space.Numbering.TryPointAt(space.Numbering.NumberOf(x), again));
                Assert.Equal(x, again);
            }

            Assert.Equal((count, count), (numbers.Count, (int)space.PointCount));
        }
    }

    [Fact]
    public void A_known_point_with_a_repeat_is_left_out()
    {
        var problem = Problem.Minimize("f").VariableArray(Order, 2).Model(["f"], (x, outputs) => outputs["f"] = x[0] + x[1]);

        var result = Optimizer.Solve(problem, new() { Solver = Solver.Random, Seed = 1, StartFrom = [new([1, 1], [2])] });

        Assert.Equal((3, 20, Status.Exhausted), (result.Objective, result.Evaluations, result.Status));
    }

    [Fact]
    public void What_cannot_be_kept_distinct_is_refused()
    {
        static string Refusal(Func<Problem, Problem> declare) =>
            Assert.ThrowsAny<InvalidInputException>(() => Run(declare, "random")).Message;

        Assert.Contains("6 elements cannot all differ with only 5", Refusal(problem => problem.VariableArray(Order, 6)));
        Assert.Contains("needs a size", Refusal(problem => problem.Variable(Order)));
        Assert.Contains("real numbers", Refusal(problem => problem.VariableArray(Order with { Integer = false }, 2)));
        Assert.Contains("x[1] and x[3] have the same start", Refusal(problem => problem.VariableArray(Order, [2, 1, 2])));
        Assert.Contains("kept distinct", Refusal(problem => problem.VariableArray(Order, 2).HardEqualTo("sum", ["x"], 5)));
    }

    private static (Result Result, List<double[]> Tried) Run(Func<Problem, Problem> declare, string solver)
    {
        List<double[]> tried = [];
        var problem = declare(Problem.Minimize(x =>
        {
            tried.Add(x.ToArray());
            return x.Sum(value => value * value);
        }));
        return (Optimizer.Solve(problem, new() { Solver = Solver.Parse(solver), Seed = 1, MaxEvals = 1500 }), tried);
    }
}
