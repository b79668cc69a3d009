using Brink.Problems;
using Brink.Testing;

namespace Brink.Runs.Tests.RunFiles;

public sealed class StoredSeedTests : IDisposable
{
    private static readonly SolveOptions Options = new() { Solver = Solver.Cma, Seed = 5, MaxEvals = 60 };

    private readonly Rig _rig = new();
    private readonly List<int> _seeds = [];

    public void Dispose() => _rig.Dispose();

    private Problem Problem => Problem.Minimize("f").Variable("x", -4, 4).Variable("y", -4, 4).Model(["f"], (point, outputs) =>
    {
        _seeds.Add(point.Seed);
        _rig.OnCall?.Invoke(_seeds.Count);
        outputs["f"] = point.Seed % 5 == 0 ? double.NaN : (point[0] * point[0]) + (point.Seed / 1e9);
    });

    [Fact]
    public void A_resumed_run_has_the_seeds_of_an_unbroken_one_and_stores_them()
    {
        RunFile.Solve(Problem, _rig.Path, Options, _rig.StopAt(23));
        RunFile.Resume(Problem, _rig.Path);
        int[] resumed = [.. _seeds];
        _seeds.Clear();
        Optimizer.Solve(Problem, Options);

        Assert.Equal(_seeds, resumed);
        Assert.Equal(_seeds, RunFile.ReadEvaluations(_rig.Path).Select(evaluation => evaluation.Variables.Seed));
    }

    [Fact]
    public void A_failed_point_is_retried_with_its_stored_seed()
    {
        RunFile.Solve(Problem, _rig.Path, Options);
        var failed = _seeds.Count(seed => seed % 5 == 0);
        Rig.Execute(_rig.Path, "UPDATE evaluations SET seed = 35 WHERE failure NOT NULL");
        _seeds.Clear();

        RunFile.Resume(Problem, _rig.Path, null, new() { RetryFailed = true });

        Assert.NotEqual(0, failed);
        Assert.Equal(Enumerable.Repeat(35, failed), _seeds);
    }

    [Fact]
    public void Provisional_answers_are_audited_with_their_stored_seeds()
    {
        _rig.Folder.Write("sim.py", "import json, sys\nfor line in sys.stdin: print(json.dumps({'f': json.loads(line)['rng']}))");
        var problem = Problem.Minimize("f").Variable("x", 0, 1).Simulator(new(Installed.Python, "-S", "sim.py")
        {
            Outputs = ["f"],
            Folder = _rig.Folder.Root,
            Mode = SimulatorMode.Stream,
            Seed = "rng",
        });
        RunFile.Solve(problem, _rig.Path, Options);
        Rig.Execute(_rig.Path, "DROP TABLE IF EXISTS provisional; CREATE TABLE provisional (number INTEGER PRIMARY KEY, series); "
            + "INSERT INTO provisional SELECT number, 1 FROM evaluations");

        RunFile.Resume(problem, _rig.Path, resume: _rig.Listening);
        Assert.Empty(_rig.Warnings);

        Rig.Execute(_rig.Path, "INSERT INTO provisional SELECT number, 1 FROM evaluations; "
            + "UPDATE evaluations SET outputs = (SELECT outputs FROM evaluations WHERE number = 59) WHERE number = 60");
        RunFile.Resume(problem, _rig.Path, resume: _rig.Listening);
        Assert.Contains("60 of its answers may belong to other points", Assert.Single(_rig.Warnings));
    }

    [Fact]
    public void A_new_leg_after_gaps_repeats_no_seed()
    {
        RunFile.Solve(Problem, _rig.Path, Options);
        Rig.Execute(_rig.Path, "DELETE FROM evaluations WHERE number BETWEEN 40 AND 49");

        RunFile.Resume(Problem, _rig.Path, new() { Solver = Rig.Rewritten("cma") });

        Assert.Equal(Enumerable.Range(1, 70).Select(number => new ModelSeeds(5).Of(number)), _seeds);
    }
}
