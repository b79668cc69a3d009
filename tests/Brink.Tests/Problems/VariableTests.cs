namespace Brink.Tests.Problems;

public class VariableTests
{
    public static TheoryData<Variable, string> Faults => new()
    {
        { new("x") { Min = 2, Max = 1 }, "min (2) is above max (1)" },
        { new("x") { Min = double.NaN }, "min must be a number" },
        { new("x") { Min = 0, Max = 1, Start = 1.5 }, "start (1.5) is outside the bounds" },
        { new("x") { Min = 0.2, Max = 0.8, Integer = true }, "no integer lies between" },
        { new("x") { Min = 0, Max = 9, Integer = true, Start = 2.25 }, "the nearest is 2" },
        { new("x") { Min = 0, Max = 9, Scale = Scale.Log }, "a log scale needs a min above 0" },
        { new("x") { Values = [] }, "the list of values is empty" },
        { new("x") { Values = [1, 2], Min = 3 }, "no listed value lies between" },
        { new("x") { Increment = 0 }, "the increment must be a positive number" },
        { new("x") { InitialStep = -1 }, "the initial step must be a positive number" },
    };

    [Theory]
    [MemberData(nameof(Faults), DisableDiscoveryEnumeration = true)]
    public void A_faulty_variable_is_refused_with_its_name_and_the_cause(Variable variable, string cause)
    {
        var message = Assert.Throws<InvalidInputException>(() => Problem.Minimize(x => x[0]).Variable(variable)).Message;

        Assert.StartsWith("Variable 'x': ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_grid_has_the_values_that_were_typed_and_includes_its_last() =>
        Assert.Equal([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], ValuesTried(new("x") { Min = 0.1, Max = 0.7, Increment = 0.1 }));

    [Fact]
    public void A_grid_stops_below_a_max_that_is_not_on_it() =>
        Assert.Equal([1, 3, 5], ValuesTried(new("x") { Min = 1, Max = 6.5, Increment = 2 }));

    [Fact]
    public void An_integer_takes_the_whole_numbers_between_fractional_bounds() =>
        Assert.Equal([-1, 0, 1, 2], ValuesTried(new("x") { Min = -1.5, Max = 2.5, Integer = true }));

    [Fact]
    public void A_list_is_cut_to_the_bounds() =>
        Assert.Equal([0.25, 0.5], ValuesTried(new("x") { Values = [0.5, 0.1, 0.25, 0.5], Min = 0.2 }));

    [Fact]
    public void A_binary_variable_is_0_or_1() => Assert.Equal([0, 1], ValuesTried(new("x") { Binary = true }));

    [Theory]
    [InlineData(ESeries.E6, 3.3e-9, 1.5e-8, new[] { 3.3e-9, 4.7e-9, 6.8e-9, 1e-8, 1.5e-8 })]
    [InlineData(ESeries.E12, 2000, 5000, new double[] { 2200, 2700, 3300, 3900, 4700 })]
    [InlineData(ESeries.E24, 0.75, 1.1, new[] { 0.75, 0.82, 0.91, 1, 1.1 })]
    [InlineData(ESeries.E48, 100, 121, new double[] { 100, 105, 110, 115, 121 })]
    [InlineData(ESeries.E96, 4.7, 5.2, new[] { 4.75, 4.87, 4.99, 5.11 })]
    [InlineData(ESeries.E192, 900, 945, new double[] { 909, 920, 931, 942 })]
    public void A_series_has_the_standards_values(ESeries series, double min, double max, double[] values) =>
        Assert.Equal(values, ValuesTried(new("x") { Min = min, Max = max, Series = series }));

    [Fact]
    public void A_log_scale_spreads_points_evenly_over_the_decades()
    {
        var values = ValuesTried(new("x") { Min = 1e2, Max = 1e6, Scale = Scale.Log });

        Assert.InRange(values[0], 1e2, 1.1e2);
        Assert.InRange(values[^1], 0.9e6, 1e6);
        Assert.InRange(values[values.Length / 2], 0.7e4, 1.4e4);
    }

    [Fact]
    public void Arrays_and_outputs_are_read_by_name()
    {
        var problem = Problem.Minimize(x => x["total"] + x["x[2]"])
            .VariableArray(new("x") { Min = 2, Max = 2 }, 3)
            .Model(["total"], (x, outputs) => outputs["total"] = x.Array("x").ToArray().Sum());

        var result = Optimizer.Solve(problem);

        Assert.Equal((8, 6, 1, Status.Exhausted), (result.Objective, result["total"], result.Evaluations, result.Status));
        Assert.Contains("Did you mean 'total'?", Assert.Throws<InvalidInputException>(() => result["totl"]).Message);
    }

    [Fact]
    public void A_name_given_twice_is_refused()
    {
        var problem = Problem.Minimize(x => x[0]).Variable("x", 0, 1);

        Assert.Contains("'x'", Assert.Throws<InvalidInputException>(() => Optimizer.Solve(problem.Variable("x", 0, 1))).Message);
        Assert.Contains("'c'", Assert.Throws<InvalidInputException>(() =>
            Optimizer.Solve(problem.AtMost("c", x => x[0], 1).AtLeast("c", x => x[0], 0))).Message);
    }

    private static double[] ValuesTried(Variable variable)
    {
        List<double> tried = [];
        var problem = Problem.Minimize(x =>
        {
            tried.Add(x[0]);
            return 0;
        });
        Optimizer.Solve(problem.Variable(variable), new() { Solver = Solver.Random, Seed = 1, MaxEvals = 2000 });
        return [.. tried.Order()];
    }
}
