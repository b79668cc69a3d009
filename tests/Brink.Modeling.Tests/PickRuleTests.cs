namespace Brink.Modeling.Tests;

public class PickRuleTests
{
    // Every point is on the front, as the second objective is the first's opposite.
    private static readonly Result Solved = Optimizer.Solve(
        Problem.TradeOff(Objective.Minimize("cost", p => p["load[2]"]), Objective.Maximize("life", p => p["load[2]"] / 2))
            .IntegerVariable("n", 1, 4).ChoiceVariable("metal", ["steel", "brass"])
            .Model([new("load", 2), new("life")], (point, outputs) =>
            {
                outputs["life"] = -1;
                outputs["load[1]"] = point["n"];
                outputs["load[2]"] = point["n"] + (point.Choice("metal") == "brass" ? 10 : 0);
            }),
        new() { Seed = 1, MaxEvals = 200 });

    [Theory]
    [InlineData("cost <= 1", 0)]
    [InlineData("cost >= 3 and life >= 1", 2.5)]
    [InlineData("cost >= 3 or life >= 1", 0.5)]
    [InlineData("4 <= cost <= 5", 3)]
    [InlineData("metal == 'brass' and n != 1 and not (n < 9)", 3)]
    [InlineData("sqrt(-cost) < 1", double.NaN)]
    public void A_miss_is_measured(string rule, double miss) =>
        Assert.Equal(miss, PickRule.CompileMiss(Solved.Problem, rule)(Solved.Front.MinBy(point => point["cost"])));

    [Theory]
    [InlineData("life >= 6.5", 13, 14)]
    [InlineData("2 <= cost < 4", 2, 3)]
    [InlineData("metal == 'brass' and n <= 2", 11, 12)]
    [InlineData("max(load) == 1 or not (cost < 14)", 1, 14)]
    [InlineData("sqrt(12 - cost) < 2", 11, 12)]
    public void A_rule_reads_objectives_variables_and_outputs(string rule, double first, double second) => Assert.Equal(
        [first, second], Solved.Front.Where(PickRule.Compile(Solved.Problem, rule)).Select(point => point["cost"]).Order());

    [Theory]
    [InlineData("lif >= 2", "Did you mean 'life'")]
    [InlineData("life", "no comparison")]
    [InlineData("life > 1 and cost", "no comparison")]
    [InlineData("metal == 'tin'", "not one of the choices")]
    [InlineData("metal == steel", "single quotes")]
    [InlineData("load > 1", "an array")]
    public void A_faulty_rule_is_explained(string rule, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemFileException>(() => PickRule.Compile(Solved.Problem, rule)).Cause);
}
