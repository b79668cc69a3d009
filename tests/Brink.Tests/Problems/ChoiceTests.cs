namespace Brink.Tests.Problems;

public class ChoiceTests
{
    private static readonly Problem Priced = Problem.Minimize(x => (int)x.Choice<Wood>("wood") + x.Choice("finish").Length)
        .EnumVariable<Wood>("wood", Wood.Pine).ChoiceVariable("finish", ["varnish", "oil"]);

    private enum Wood
    {
        Oak = 40,
        Ash = -5,
        Pine = 7,
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("random")]
    public void Labels_and_enums_are_read_back(string solver)
    {
        var result = Optimizer.Solve(Priced, new() { Solver = Solver.Parse(solver), Seed = 1 });

        Assert.Equal((Wood.Ash, "oil"), (result.Variables.Choice<Wood>("wood"), result.Variables.Choice("finish")));
        Assert.Equal("wood = Ash, finish = oil", result.Variables.ToString());
    }

    [Fact]
    public void The_first_trial_has_the_start() =>
        Assert.Equal(Wood.Pine, Optimizer.Start(Priced).Ask()[0].Point.Choice<Wood>("wood"));

    [Theory]
    [InlineData("bmo")]
    [InlineData("es")]
    [InlineData("cma")]
    [InlineData("csa")]
    [InlineData("boundary")]
    public void A_solver_that_needs_an_order_takes_two_labels_and_refuses_three(string solver)
    {
        var options = new SolveOptions { Solver = Solver.Parse(solver), Seed = 1 };
        var two = Problem.Minimize(x => x.Choice("finish").Length).ChoiceVariable("finish", ["varnish", "oil"]);

        var message = Assert.Throws<InvalidInputException>(() => Optimizer.Solve(Priced, options)).Message;

        Assert.Matches($"'{solver}'.*'wood'.*Use auto", message);
        Assert.Equal(3, Optimizer.Solve(two, options).Objective);
    }

    [Fact]
    public void A_choice_is_not_mistaken_for_anything_else()
    {
        static string Refusal(Func<object> act) => Assert.ThrowsAny<InvalidInputException>(act).Message;
        var point = Optimizer.Solve(Priced.Variable("x", 1, 1)).Variables;

        Assert.Contains("not a choice", Refusal(() => point.Choice("x")));
        Assert.Contains("not a member of Wood", Refusal(() => point.Choice<Wood>("finish")));
        Assert.Contains("not one of its choices", Refusal(() => Variable.OfChoices("v", ["a"], "b")));
        Assert.Contains("listed twice", Refusal(() => Priced.ChoiceVariable("v", ["a", "a"])));
        Assert.Contains("which is a choice", Refusal(() => Optimizer.Solve(Priced.HardEqualTo("sum", ["wood", "finish"], 3))));
    }
}
