using Brink.Bench;
using Brink.Testing;

namespace Brink.Runs.Tests.Experiments;

public sealed class AskingTests : IDisposable
{
    private const string Bowl = """
        minimize = "f"
        [experiment]
        outputs = ["f"]
        [variables]
        x = { min = 0, max = 100 }
        y = { min = 0, max = 100 }

        """;

    private readonly Lab _lab = new(Bowl);

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData("concrete")]
    [InlineData("synthesis")]
    [InlineData("wavy")]
    [InlineData("others/coating")]
    public void Six_rounds_of_four_close_most_of_the_gap_and_the_reported_point_is_truly_feasible(string name)
    {
        var truth = ProblemFile.Load(ScratchFolder.InRepository($"bench/problems/lab/{name}.toml"));
        var runs = Enumerable.Range(1, 3).Select(seed =>
        {
            var study = new LabStudy(truth.Problem, truth.Reference!.Objective!.Value, seed);
            using var lab = new Lab(study.ProblemText);
            lab.Experiment.TellKnown(study.Earlier);
            var result = lab.Rounds(LabStudy.Rounds, LabStudy.TrialsARound, point => [.. study.Measure([.. point]).Outputs]);
            return (study.GapClosed, IsRight: result.Feasible && study.IsFeasible([.. result.Variables]));
        }).ToList();

        Assert.InRange(runs.Average(run => run.GapClosed), 0.9, 1.001);
        Assert.InRange(runs.Count(run => run.IsRight), 2, 3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void A_cancelled_ask_stores_no_trial(int roundsBefore)
    {
        _lab.Rounds(roundsBefore, 4, point => [Height(point, 30, 70)]);

        Assert.ThrowsAny<OperationCanceledException>(() => _lab.Experiment.Ask(4, new(canceled: true)));

        Assert.Empty(_lab.Experiment.Pending());
        Assert.Equal((4 * roundsBefore) + 1, _lab.Experiment.Ask()[0].Id);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Five_days_without_results_give_distinct_settings_with_few_digits(int roundsBefore)
    {
        _lab.Rounds(roundsBefore, 4, point => [Height(point, 30, 70)]);

        Point[] asked = [.. Enumerable.Range(0, 5).SelectMany(_ => _lab.Experiment.Ask(4)).Select(trial => trial.Point)];

        Assert.Equal(20, asked.Length);
        Assert.All(asked.SelectMany(point => point), value => Assert.Equal(Math.Round(value, 1), value));
        Assert.All(asked.Index(), each => Assert.All(asked.Take(each.Index), other =>
            Assert.True(Math.Max(Math.Abs(each.Item[0] - other[0]), Math.Abs(each.Item[1] - other[1])) >= 1)));
    }

    [Fact]
    public void The_start_is_the_first_trial_and_is_asked_once()
    {
        _lab.Edit("max = 100", "max = 100, start = 42");

        var first = _lab.Experiment.Ask(3);
        var second = _lab.Experiment.Ask(3);

        Assert.Equal([1], first.Concat(second).Where(trial => trial.Point.All(value => value == 42)).Select(each => each.Number));
    }

    [Fact]
    public void The_same_seed_and_results_give_the_same_trials()
    {
        using var twin = new Lab(Bowl);
        Array.ForEach([_lab, twin], lab => lab.Rounds(3, 3, point => [Height(point, 30, 70)]));
        Assert.Equal(_lab.Stored, twin.Stored);
    }

    [Fact]
    public void Trials_keep_to_every_kind_of_variable_and_to_hard_constraints()
    {
        _lab.Text = Bowl + """
            share = { size = 3, min = 0, max = 1 }
            dose = { min = 0.001, max = 100, scale = "log" }
            ohms = { min = 100, max = 1000, series = "E6" }
            [constraints]
            whole = { rule = "sum(share) == 1", hard = true }
            safe = { rule = "x + y <= 80", hard = true }
            """;

        var result = _lab.Rounds(4, 5, point => [Height(point, 60, 60) + (100 * point["share[2]"])]);

        Assert.All(RunFile.ReadEvaluations(_lab.Path), each =>
        {
            Assert.Equal(1m, each.Variables.Skip(2).Take(3).Sum(share => (decimal)share));
            Assert.True(each["x"] + each["y"] <= 80);
            Assert.InRange(FormattableString.Invariant($"{(decimal)each["dose"]}").Replace(".", "").Trim('0').Length, 1, 3);
            Assert.Contains(each["ohms"], (double[])[100, 150, 220, 330, 470, 680, 1000]);
        });
        Assert.InRange(result["x"] + result["y"], 75, 80);
        Assert.Equal(result.Objective, RunFile.ReadResult(_lab.Path).Objective);
    }

    [Theory]
    [InlineData("false", 0)]
    [InlineData("true", 2)]
    public void A_small_space_runs_out_and_only_noise_makes_repeats_worth_while(string isNoisy, int repeats)
    {
        _lab.Edit("max = 100", "max = 1, integer = true");
        _lab.Edit("[experiment]", $"[experiment]\nnoisy = {isNoisy}");

        Assert.Equal(4, _lab.Rounds(1, 9, point => [point[0] + (2 * point[1])]).Evaluations);
        Assert.Equal(repeats, _lab.Experiment.Ask(2).Count);
    }

    [Theory]
    [InlineData("min = 28, max = 33")]
    [InlineData("min = 28, max = 33, increment = 0.5")]
    [InlineData("min = 30, max = 30")]
    public void Experiments_outside_narrowed_bounds_guide_the_search_but_are_never_the_result(string range)
    {
        _lab.Experiment.TellKnown(Grid((x, y) => Math.Pow(x - 30, 2) + Math.Pow(y - 70, 2)));
        _lab.Edit("x = { min = 0, max = 100", "x = { " + range);

        var next = _lab.Experiment.Ask()[0].Point;

        Assert.InRange(next["x"], 28, 33);
        Assert.InRange(next["y"], 65, 75);
        var result = RunFile.ReadResult(_lab.Path);
        Assert.False(result.Feasible);
        Assert.Contains("does not allow the settings", result.Warnings[0]);
    }

    [Fact]
    public void Experiments_off_a_grid_guide_the_search()
    {
        _lab.Edit("max = 100", "max = 100, increment = 10");
        _lab.Experiment.TellKnown(Grid((x, y) => Math.Pow(x - 30, 2) + Math.Pow(y - 70, 2)));
        Assert.Equal([30, 70], _lab.Experiment.Ask()[0].Point);
    }

    [Fact]
    public void A_slip_of_a_thousandfold_in_a_setting_does_no_harm()
    {
        _lab.Experiment.TellKnown([.. Grid((x, y) => Math.Pow(x - 30, 2) + Math.Pow(y - 70, 2)), new([50_000, 50], [800])]);
        Assert.InRange(Height(_lab.Experiment.Ask()[0].Point, 30, 70), 0, 25);
    }

    [Fact]
    public void An_objective_that_needs_no_output_is_taken_as_it_is()
    {
        _lab.Edit("minimize = \"f\"", "minimize = \"x + y\"");
        _lab.Text += "[constraints]\nenough = 'f >= 900'";

        var result = _lab.Rounds(6, 3, point => [point[0] * point[1]]);

        Assert.True(result.Feasible);
        Assert.Equal(result["x"] + result["y"], result.Objective);
        Assert.InRange(result.Objective, 60, 63);
    }

    [Fact]
    public void The_search_leaves_a_region_in_which_experiments_fail()
    {
        _lab.Experiment.TellKnown(Grid((x, y) => Math.Abs(y - 50) - x)
            .Select(point => point.Variables[0] > 60 ? new(point.Variables, []) { Failure = "burnt" } : point));
        Assert.InRange(_lab.Experiment.Ask()[0].Point["x"], 50, 75);
    }

    [Fact]
    public void Several_objectives_give_a_front_that_spans_the_trade_off()
    {
        _lab.Edit("minimize = \"f\"", "[objectives]\nloss = { minimize = 'f' }\nprice = { minimize = 'x' }");

        var result = _lab.Rounds(6, 4, point => [Height(point, 100, 40)]);

        Assert.InRange(result.Front.Count(point => Math.Abs(point.Variables["y"] - 40) < 10), 8, 24);
        Assert.InRange(result.Front.Max(point => point.Objectives[1]) - result.Front.Min(point => point.Objectives[1]), 70, 100);
        Assert.Equal(result.Front.Count, RunFile.ReadResult(_lab.Path).Front.Count);
    }

    private static double Height(Point point, double x, double y) => Math.Pow(point[0] - x, 2) + Math.Pow(point[1] - y, 2);

    private static IEnumerable<KnownPoint> Grid(Func<double, double, double> function) =>
        from x in (double[])[3, 22, 51, 77, 98]
        from y in (double[])[2, 27, 49, 81, 97]
        select new KnownPoint([x, y], [function(x, y)]);
}
