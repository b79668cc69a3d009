namespace Brink.Modeling.Tests.ProblemFiles;

public class ExperimentSectionTests
{
    private const string Start = "maximize = 'yield'\n[variables]\nheat = [20, 90]\n";

    [Fact]
    public void An_experiment_has_outputs_and_no_model_and_is_noisy()
    {
        var file = ProblemFile.Parse(
            Start + "[experiment]\noutputs = ['yield', 'clear']\n[constraints]\nc = 'clear'", "lab.toml");

        Assert.True(file is { IsExperiment: true, Problem.Parts: { Model: null, IsRandom: true }, Warnings: [] });
        Assert.Equal(ConstraintKind.PassFail, Assert.Single(file.Problem.Constraints).Kind);
        Assert.Contains("brink ask lab.toml", Assert.Throws<InvalidInputException>(file.Evaluable).Message);
    }

    [Fact]
    public void Outputs_may_be_arrays_and_exact()
    {
        var problem = ProblemFile.Parse(
            Start + "[experiment]\nnoisy = false\noutputs = { yield = {}, peaks = { size = 3 } }").Problem;

        Assert.False(problem.Parts.IsRandom);
        Assert.Equal([new("yield"), new("peaks", 3)], problem.Outputs);
    }

    [Theory]
    [InlineData("[experiment]\noutputs = →[]", "names of what is measured")]
    [InlineData("[experiment]\noutputs = [→'yield %']", "No formula could use")]
    [InlineData("[experiment]\noutputs = ['yield', →'heat']", "duplicate")]
    [InlineData("[experiment]\noutputs = { yield = { →file = 'a' } }", "not a key of an experiment's output")]
    [InlineData("[experiment]\noutputs = ['yield']\nnoisy = →0.1", "true or false")]
    [InlineData("[→experiment]\noutputs = ['yield']\n[simulator]\ncommand = ['a']", "takes the place of [simulator]")]
    public void A_fault_is_refused_at_its_place(string lines, string cause) => Refusals.Check(Start + lines, cause);
}
