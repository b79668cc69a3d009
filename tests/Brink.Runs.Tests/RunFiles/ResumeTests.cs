namespace Brink.Runs.Tests.RunFiles;

public sealed class ResumeTests : IDisposable
{
    private static readonly SolveOptions Options = new() { Solver = Solver.Bmo, Seed = 3, MaxEvals = 400 };

    private readonly Rig _rig = new();

    public static TheoryData<string, int?> Methods =>
        [.. Solver.All.SelectMany(solver => new (string, int?)[] { (solver.Name, null), (solver.Name, 6) })];

    public void Dispose() => _rig.Dispose();

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_broken_run_ends_as_an_unbroken_one_and_repeats_nothing(string solver, int? batch)
    {
        var options = Options with { Solver = Solver.Parse(solver), Batch = batch, Workers = 3 };
        var unbroken = Optimizer.Solve(_rig.Problem(), options);
        var before = _rig.Calls;

        var result = RunFile.Solve(_rig.Problem(), _rig.Path, options, _rig.StopAt(before + 7));
        while (result.Status == Status.Cancelled)
        {
            result = RunFile.Resume(_rig.Problem(), _rig.Path, new() { Workers = 2 },
                _rig.Listening, _rig.StopAt(_rig.Calls + 83));
        }

        Assert.Equal(Rig.Gist(unbroken), Rig.Gist(result));
        Assert.Equal(Rig.Gist(unbroken), Rig.Gist(RunFile.ReadResult(_rig.Path)));
        Assert.Equal(unbroken.Evaluations, _rig.Calls - before);
        Assert.Empty(_rig.Warnings);
        Assert.Equal(["run.brink"], Directory.GetFileSystemEntries(_rig.Folder.Root).Select(Path.GetFileName));
    }

    [Fact]
    public void A_run_with_a_hard_equality_replays_and_stores_only_the_stated_rows()
    {
        var problem = _rig.Problem().HardEqualTo("line", ["x", "y"], 3, [1, 2]).Variable("z", 0, 1).Variable("w", 0, 1)
            .Variable("v", 0, 1).HardEqualTo("whole", ["z", "w", "v"], 1);
        var unbroken = Optimizer.Solve(problem, Options);

        RunFile.Solve(problem, _rig.Path, Options, _rig.StopAt(_rig.Calls + 50));
        var resumed = RunFile.Resume(problem, _rig.Path, null, _rig.Listening);

        var stored = RunFile.ReadResult(_rig.Path);
        Assert.Equal(Rig.Gist(unbroken), Rig.Gist(resumed));
        Assert.Equal(Rig.Gist(unbroken), Rig.Gist(stored));
        Assert.Equal(unbroken.Constraints.Select(c => c.ToString()), stored.Constraints.Select(c => c.ToString()));
        Assert.Equal((5, 4), (problem.Layout.Rows.Length, stored.Problem.Layout.Rows.Length));
        Assert.Empty(_rig.Warnings);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_finished_run_can_be_extended_again_and_again(string solver, int? batch)
    {
        RunFile.Solve(_rig.Problem(), _rig.Path, Options with { Solver = Solver.Parse(solver), Batch = batch, MaxEvals = 50 });
        RunFile.Resume(_rig.Problem(), _rig.Path, new() { MaxEvals = 130, Target = -1 }, _rig.Listening);
        var extended = RunFile.Resume(_rig.Problem(), _rig.Path, new() { MaxEvals = 333 }, _rig.Listening);
        Assert.Equal(Rig.Gist(extended), Rig.Gist(RunFile.Resume(_rig.Problem(), _rig.Path, null, _rig.Listening)));
        Assert.Equal((333, 333), (extended.Evaluations, _rig.Calls));
        Assert.Empty(_rig.Warnings);
    }

    [Fact]
    public void A_schedule_sees_each_budget_when_the_first_run_did()
    {
        var options = Options with { Constraints = ConstraintHandler.Epsilon, MaxEvals = 1000 };
        RunFile.Solve(_rig.Problem(), _rig.Path, options, _rig.StopAt(650));
        RunFile.Resume(_rig.Problem(), _rig.Path, new() { MaxEvals = 5000 }, _rig.Listening, _rig.StopAt(1500));
        Assert.Equal(2000, RunFile.Resume(_rig.Problem(), _rig.Path, new() { MaxEvals = 2000 }, _rig.Listening).Evaluations);
        Assert.Empty(_rig.Warnings);
    }

    [Fact]
    public void Points_past_the_target_are_stored_but_not_shown_until_the_run_goes_on()
    {
        var reached = RunFile.Solve(_rig.Problem(), _rig.Path, Options with { Target = 1.5, Workers = 8 });
        Assert.Equal(Status.Target, reached.Status);
        Assert.Equal(Rig.Gist(reached), Rig.Gist(RunFile.ReadResult(_rig.Path)));
        Assert.Equal(Rig.Gist(reached), Rig.Gist(RunFile.Resume(_rig.Problem(), _rig.Path)));
        Assert.Equal(400, RunFile.Resume(_rig.Problem(), _rig.Path, new() { Target = 0 }).Evaluations);
        Assert.Equal(400, _rig.Calls);
    }

    [Fact]
    public void An_interruption_during_replay_still_gives_all_that_was_found()
    {
        var first = RunFile.Solve(_rig.Problem(), _rig.Path, Options);
        var result = RunFile.Resume(_rig.Problem(), _rig.Path, cancellationToken: new(canceled: true));
        Assert.Equal((Status.Cancelled, first.Objective, 400), (result.Status, result.Objective, result.Evaluations));
    }

    [Fact]
    public void A_solver_that_asks_for_other_points_starts_from_the_stored_ones_and_can_be_resumed_again()
    {
        var first = RunFile.Solve(_rig.Problem(), _rig.Path, Options, _rig.StopAt(250));

        // These were in flight when a kill came.
        Rig.Execute(_rig.Path, "DELETE FROM evaluations WHERE number IN (246, 248)");
        var stored = RunFile.ReadEvaluations(_rig.Path).Select(each => (each.Number, each["x"])).ToArray();
        var later = new SolveOptions { Solver = Rig.Rewritten("bmo") };
        var second = RunFile.Resume(_rig.Problem(), _rig.Path, later, _rig.Listening, _rig.StopAt(260));
        Assert.Equal(258, second.Evaluations);
        Assert.True(second.Objective <= first.Objective);

        var last = RunFile.Resume(_rig.Problem(), _rig.Path, later, _rig.Listening);
        var all = RunFile.ReadEvaluations(_rig.Path).Select(each => (each.Number, each["x"])).ToArray();
        Assert.Contains("other points", Assert.Single(_rig.Warnings));
        Assert.Equal((400, 402), (last.Evaluations, _rig.Calls));
        Assert.Equal(stored, all[..248]);
        Assert.Equal(400, all.DistinctBy(each => each.Item2).Count());
    }

    [Fact]
    public void Separate_delegates_survive_a_change_of_solver_too()
    {
        var problem = Problem.Maximize(x => -x[0] * x[0]).Variable("x", -1, 2).AtLeast("low", x => x[0], 0.5);
        var first = RunFile.Solve(problem, _rig.Path, Options);
        var again = RunFile.Resume(problem, _rig.Path, new() { Solver = Rig.Rewritten("bmo") });
        Assert.Equal((first.Objective, 400, Status.Budget), (again.Objective, again.Evaluations, again.Status));
    }

    [Fact]
    public void Failed_points_get_another_attempt_which_costs_no_budget()
    {
        var first = RunFile.Solve(_rig.Problem(), _rig.Path, Options);
        Assert.Equal(Rig.Gist(first), Rig.Gist(RunFile.Resume(_rig.Problem(), _rig.Path, null, new() { RetryFailed = true })));
        _rig.IsMended = true;
        var mended = RunFile.Resume(_rig.Problem(), _rig.Path, null, new() { RetryFailed = true });
        Assert.InRange(first.Failed, 1, 399);
        Assert.Equal((0L, 400L, 400 + (2 * first.Failed)), (mended.Failed, mended.Evaluations, (long)_rig.Calls));
        using var run = Runs.RunFiles.Storage.StoredRun.Read(_rig.Path);
        Assert.Equal(2 * first.Failed, run.Database.Number("SELECT count(*) FROM retried"));
    }

    [Fact]
    public void An_exception_in_the_model_loses_nothing()
    {
        _rig.OnCall = call => _ = call == 100 ? throw new InvalidOperationException("bug") : 0;
        Assert.Equal(99, Assert.Throws<RunFailedException>(() => RunFile.Solve(_rig.Problem(), _rig.Path, Options))
            .Result.Evaluations);
        Assert.Equal(Status.Failed, RunFile.ReadResult(_rig.Path).Status);
        Assert.Equal((400, 401), (RunFile.Resume(_rig.Problem(), _rig.Path).Evaluations, _rig.Calls));
    }

    [Fact]
    public void A_change_of_problem_or_method_is_refused_and_leaves_the_file_alone()
    {
        RunFile.Solve(_rig.Problem(), _rig.Path, Options);
        var bytes = File.ReadAllBytes(_rig.Path);
        string Refusal(Problem problem, SolveOptions options = null) =>
            Assert.ThrowsAny<InvalidInputException>(() => RunFile.Resume(problem, _rig.Path, options)).Message;
        Assert.Contains("the constraint 'g'", Refusal(_rig.Problem(least: 2)));
        Assert.Contains("the variable 'x'", Refusal(_rig.Problem(max: 5)));
        Assert.Contains("keeps its seed, which is 3", Refusal(_rig.Problem(), new() { Seed = 4 }));
        Assert.Contains("evaluation 400 already", Refusal(_rig.Problem(), new() { MaxEvals = 100 }));
        Assert.Equal(bytes, File.ReadAllBytes(_rig.Path));
    }

    [Fact]
    public void Reused_points_are_scored_anew_and_the_new_file_stands_alone()
    {
        var (problem, tighter, old, path) = (_rig.Problem(), _rig.Problem(least: 1.5), _rig.Folder["old.brink"], _rig.Path);
        RunFile.Solve(problem, old, new() { Solver = Solver.Bmo, MaxEvals = 200, Seed = 1 });
        RunFile.Resume(problem, old, new() { MaxEvals = 400 });
        var result = RunFile.Solve(tighter, path, new() { StartFrom = RunFile.Reuse(tighter, old), MaxEvals = 1 });

        Assert.Equal((1, 401), (result.Evaluations, _rig.Calls));
        Assert.InRange(result.Objective, 1.5, RunFile.ReadEvaluations(old)
            .Where(each => each.Failure is null && each["g"] >= 1.5).Min(each => each.Objective));
        File.Delete(old);
        Assert.Equal(Rig.Gist(result), Rig.Gist(RunFile.ReadResult(path)));
        Assert.Equal(Rig.Gist(result), Rig.Gist(RunFile.Resume(tighter, path, null, _rig.Listening)));
        Assert.Empty(_rig.Warnings);
    }
}
