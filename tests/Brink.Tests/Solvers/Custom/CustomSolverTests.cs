#pragma warning disable BRINK001

namespace Brink.Tests.Solvers.Custom;

public class CustomSolverTests
{
    private static readonly Problem Hill = Problem.Maximize(x => -Math.Pow(x[0] - 3, 2) - Math.Pow(x[1] - 3, 2))
        .Variable("x", 0, 10, start: 1).IntegerVariable("n", 0, 10, start: 8).AtMost("cap", x => x[0], 2);

    [Fact]
    public void A_compass_search_solves_a_constrained_problem()
    {
        var result = Optimizer.Solve(Hill, new() { Solver = Solver.Custom("compass", setup => new Compass(setup)) });

        Assert.Equal((Status.Converged, "compass", 3), (result.Status, result.Solver, result["n"]));
        Assert.Equal(2, result["x"], 1e-6);
    }

    [Fact]
    public void It_hears_of_the_start_and_of_each_point_as_it_was_evaluated()
    {
        var script = new Script([2.5, 3.4], [11, 3]);

        Optimizer.Solve(Hill, new() { Solver = Solver.Custom("script", _ => script), Generations = 1 });

        Assert.Equal([[1, 8], [2.5, 3], [11, 3]], script.Heard.Select(answer => answer.X.ToArray()));
        Assert.Equal([29, 0.25, double.NaN], script.Heard.Select(answer => answer.Cost));
        Assert.Equal([0, 0.5, double.PositiveInfinity], script.Heard.Select(answer => answer.Violation));
        Assert.Equal([-1, 0.5, double.NaN], script.Heard.Select(answer => answer.Excesses[0]));
    }

    [Fact]
    public void It_is_told_which_ranges_are_unordered_or_distinct_and_where_repeats_went()
    {
        var problem = Problem.Minimize(x => x[0]).ChoiceVariable("c", ["p", "q", "r"])
            .VariableArray(new("n") { Min = 1, Max = 3, Integer = true, Distinct = true }, 2);
        var script = new Script([2, 3, 3]);
        SearchSetup setup = null;
        var solver = Solver.Custom("script", given =>
        {
            setup = given;
            return script;
        });

        Optimizer.Solve(problem, new() { Solver = solver, Generations = 1 });

        Assert.Equal([true, false, false], setup.Ranges.Select(range => range.IsUnordered));
        Assert.Equal([1, 2], setup.DistinctGroups.Single());
        Assert.Equal([2, 3, 2], script.Heard.Single().X);
    }

    [Fact]
    public void A_point_of_the_wrong_length_is_named_as_the_fault()
    {
        var options = new SolveOptions { Solver = Solver.Custom("short", _ => new Script([1.0])) };

        var failure = Assert.Throws<RunFailedException>(() => Optimizer.Solve(Hill, options));

        Assert.Contains("1 coordinates, but the problem has 2", failure.InnerException.Message);
    }

    private sealed class Compass(SearchSetup setup) : ICustomSolver
    {
        private SearchAnswer _best;
        private double _size = 1;

        public IReadOnlyList<double[]> Ask() => _size < 1e-9 ? [] :
        [
            .. from axis in Enumerable.Range(0, setup.Ranges.Count)
               from sign in new[] { -1, 1 }
               select _best.X.Select((x, i) => i == axis ? x + (sign * _size * setup.Ranges[i].Step) : x).ToArray(),
        ];

        public void Tell(IReadOnlyList<SearchAnswer> answers)
        {
            var best = answers.Prepend(_best ?? answers[0]).MinBy(answer => (answer.Violation, answer.Cost));
            (_size, _best) = (ReferenceEquals(best, _best) ? _size / 2 : _size, best);
        }
    }

    private sealed class Script(params double[][] points) : ICustomSolver
    {
        public List<SearchAnswer> Heard { get; } = [];

        public IReadOnlyList<double[]> Ask() => points;

        public void Tell(IReadOnlyList<SearchAnswer> answers) => Heard.AddRange(answers);
    }
}
