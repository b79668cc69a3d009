using Brink.Numerics;

namespace Brink.Runs.Tests.Experiments;

/// <summary>The loop in C#, its result, and problems that change between days.</summary>
public sealed class ExperimentTests : IDisposable
{
    private const string Three = Lab.Header + "50,30,water,30,0.5\n60,60,ethanol,60,1.5\n90,90,toluene,80,3\n";

    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_problem_of_delegates_has_the_same_durable_loop()
    {
        var problem = Problem.Maximize(point => point["yield"] - point["heat"]).Variable("heat", 0, 10).WithOutputs("yield");
        Experiment Today() => new(problem, _lab.Path) { Noisy = false };
        Today().Ask(4);

        var trials = Today().Pending();
        trials[0].Outputs["yield"] = 50;
        trials[1].Outputs.Fail("spilt");
        Today().Tell(trials);
        var result = Today().Tell(3, new([2.5], [70]));

        Assert.Equal((67.5, true, 3, 1), (result.Objective, result.Feasible, result.Evaluations, result.Failed));
        Assert.Equal([4], Today().Pending().Select(trial => trial.Number));
    }

    [Fact]
    public void Bad_calls_name_their_cause()
    {
        static string Refusal(Func<object> call) => Assert.ThrowsAny<InvalidInputException>(call).Message;
        var experiment = _lab.Experiment;

        Assert.Contains("from 1 to 1000", Refusal(() => experiment.Ask(0)));
        Assert.Contains("3 variables", Refusal(() => experiment.TellKnown(new KnownPoint([50, 30, 4], [1, 1]))));
        Assert.Contains("2 outputs", Refusal(() => experiment.TellKnown(new KnownPoint([50, 30, 1], [1]))));
        Assert.Contains("no trial 7", Refusal(() => experiment.Tell(7, new([50, 30, 1], [1, 1]))));
        Assert.Contains("with outputs", Refusal(() => new Experiment(Problem.Minimize(_ => 0).Variable("x", 0, 1), _lab.Path)));
        Assert.False(File.Exists(_lab.Path));
    }

    [Fact]
    public async Task Threads_that_share_a_new_file_lose_nothing()
    {
        await Task.WhenAll(Enumerable.Range(0, 6).Select(k => Task.Factory.StartNew(() =>
        {
            _lab.Experiment.Ask(2);
            _lab.Experiment.TellKnown(new KnownPoint([40.01 + k, 30, 1], [k, 1]));
        }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.Equal((6, 12), (_lab.Stored.Length, _lab.Experiment.Pending().DistinctBy(trial => $"{trial.Point}").Count()));
    }

    [Theory]
    [InlineData("<= 2", "<= 1", 30)]
    [InlineData("<= 2", "<= 4", 80)]
    [InlineData("min = 30, max = 110", "min = 30, max = 55", 30)]
    [InlineData("maximize = \"yield\"", "maximize = \"yield / impurity\"", 60)]
    [InlineData("\"ethanol\", \"toluene\", \"water\"", "\"water\", \"toluene\"", 30)]
    [InlineData("\"ethanol\", \"toluene\", \"water\"", "\"acetone\", \"water\", \"toluene\", \"ethanol\"", 60)]
    [InlineData("\"yield\", \"impurity\"", "\"impurity\", \"yield\"", 60)]
    public void A_changed_problem_judges_the_results_anew_and_loses_none(string old, string now, double best)
    {
        _lab.Edit("[experiment]", "[experiment]\nnoisy = false");
        _lab.Tell(Three);
        var (text, before) = (_lab.Text, _lab.Stored);

        _lab.Edit(old, now);
        _lab.Experiment.Ask(2);
        Assert.Equal(best, RunFile.ReadResult(_lab.Path).Objective);

        _lab.Text = text;
        Assert.Equal(60, _lab.Experiment.ReadResult().Objective);
        Assert.Equal(before, _lab.Stored);
    }

    [Fact]
    public void A_new_output_is_awaited_of_every_experiment()
    {
        _lab.Tell(Three);
        _lab.Edit("\"impurity\"]", "\"impurity\", \"colour\"]");
        _lab.Text += "pale = 'colour <= 3'";

        _lab.Tell("id,colour\n2,1\n");

        Assert.Equal([1, 3], _lab.Pending);
    }

    [Fact]
    public void Other_variables_are_refused_with_the_way_on()
    {
        _lab.Tell(Three);
        _lab.Edit("[variables]", "[variables]\nph = [3, 9]");

        var message = Assert.ThrowsAny<InvalidInputException>(() => _lab.Experiment.Ask()).Message;

        Assert.Contains("no number for the variable 'ph'", message);
        Assert.Contains("new run file", message);
    }

    [Fact]
    public void An_experiment_that_breaks_a_hard_constraint_is_never_the_result()
    {
        _lab.Text += "safe = { rule = 'Heat <= 55', hard = true }";
        _lab.Tell(Three);
        Assert.Equal(50, _lab.Experiment.ReadResult()["Heat"]);
    }

    [Fact]
    public void A_few_readings_confirm_nothing()
    {
        _lab.Tell(Three);

        var result = _lab.Experiment.ReadResult();

        Assert.Equal((false, 60, 0), (result.Feasible, result.Objective, result.Violation));
        Assert.Contains(result.Warnings, warning => warning.Contains("too few results", StringComparison.Ordinal));
    }

    [Fact]
    public void A_lucky_reading_is_not_reported_as_the_mean()
    {
        var random = new RandomSource(1);
        _lab.Experiment.TellKnown(Enumerable.Range(0, 40).Select(k =>
            new KnownPoint([30 + (2 * k), 10 + (5 * random.Below(30)), 1], [50 + (5 * random.Normal()), 1])).ToArray());

        var result = _lab.Experiment.ReadResult();

        Assert.InRange(RunFile.ReadEvaluations(_lab.Path).Max(each => each.Objective), 57, 70);
        Assert.InRange(result.Objective, 46, 55);
        Assert.True(result.Feasible, "An impurity that has never changed is known.");
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("60,60,ethanol,61,no\n", false)]
    public void A_verdict_is_taken_at_its_word_while_its_replicates_agree(string replicate, bool isFeasible)
    {
        _lab.Edit("impurity <= 2", "impurity");

        _lab.Tell($"{Lab.Header}60,60,ethanol,60,yes\n90,90,toluene,,no\n{replicate}");

        Assert.Equal(isFeasible, _lab.Experiment.ReadResult().Feasible);
        Assert.Empty(_lab.Pending);
    }
}
