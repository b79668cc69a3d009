using Brink.Numerics;

namespace Brink.Runs.Tests.RunFiles;

public sealed class NoisyRunTests : IDisposable
{
    private readonly Rig _rig = new();
    private int _calls;

    public void Dispose() => _rig.Dispose();

    private Problem Problem => Problem.Minimize("f").Variable("x", 0, 5).Variable("y", 0, 5).Model(["f", "g"], (x, outputs) =>
    {
        _calls++;
        _rig.OnCall?.Invoke(_calls);
        var random = new RandomSource((ulong)x.Seed);
        outputs["f"] = (x[0] * x[0]) + (x[1] * x[1]) + (0.3 * random.Normal());
        outputs["g"] = x[0] + x[1] + (0.2 * random.Normal());
    }).OutputAtLeast("g", 2);

    private static string Gist(Result result) => string.Join('|', result, result.Noise.Replicates, result.Noise.ObjectiveInterval,
        result.Constraints[0].MarginInterval, result.Repeatable, result["g"], string.Concat(result.Warnings));

    [Theory]
    [InlineData("auto", true, 150)]
    [InlineData("auto", true, 370)]
    [InlineData("auto", false, 150)]
    [InlineData("cma", true, 250)]
    public void The_file_shows_what_the_run_reported_and_resuming_repeats_no_evaluation(string solver, bool isSaid, int stop)
    {
        var options = new SolveOptions { Solver = Solver.Parse(solver), Seed = 2, MaxEvals = 400, Noisy = isSaid };

        var stopped = RunFile.Solve(Problem, _rig.Path, options, _rig.StopAt(stop));
        Assert.Equal(Gist(stopped), Gist(RunFile.ReadResult(_rig.Path)));

        var resumed = RunFile.Resume(Problem, _rig.Path, resume: _rig.Listening);
        Assert.Equal(400, _calls);
        Assert.Empty(_rig.Warnings);
        Assert.True(resumed.Feasible);
        Assert.Equal(Gist(resumed), Gist(RunFile.ReadResult(_rig.Path)));
        Assert.Equal(Gist(resumed), Gist(Optimizer.Solve(Problem, options)));
    }

    [Fact]
    public void A_long_extension_confirms_a_new_point_and_a_short_one_keeps_the_old()
    {
        var first = RunFile.Solve(Problem, _rig.Path, new() { Seed = 2, MaxEvals = 400, Noisy = true });
        var shortly = RunFile.Resume(Problem, _rig.Path, new() { MaxEvals = 420 }, _rig.Listening);
        var longer = RunFile.Resume(Problem, _rig.Path, new() { MaxEvals = 2_000 }, _rig.Listening);

        Assert.Equal(first.Variables.ToArray(), shortly.Variables.ToArray());
        Assert.InRange(longer.Noise.Replicates, 2 * first.Noise.Replicates, 500);
        Assert.Equal((true, 2_000, 0), (longer.Feasible, _calls, _rig.Warnings.Count));
    }

    [Fact]
    public void A_noisy_run_without_replicates_opens_and_is_not_called_feasible()
    {
        RunFile.Solve(Problem, _rig.Path, new() { Seed = 2, MaxEvals = 100, Noisy = true });
        Rig.Execute(_rig.Path, "ALTER TABLE evaluations DROP COLUMN proposer");

        var result = RunFile.ReadResult(_rig.Path);

        Assert.Equal((100, 0, false, 0), (result.Evaluations, result.Violation, result.Feasible, result.Noise.Replicates));
    }

    [Fact]
    public void Its_table_has_each_evaluations_seed()
    {
        RunFile.Solve(Problem, _rig.Path, new() { Seed = 2, MaxEvals = 10, Noisy = true });
        using var table = new StringWriter();

        RunFile.WriteCsv(_rig.Path, table);

        Assert.Equal(["seed", .. RunFile.ReadEvaluations(_rig.Path).Select(evaluation => $"{evaluation.Variables.Seed}")],
            table.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Trim().Split(',')[^1]));
    }
}
