using Brink.Cli.Inputs;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;
using Brink.Runs.Settings;
using Brink.Testing;

namespace Brink.Runs.Tests.RunFiles;

/// <summary>
/// The run files in Format1 were written by release 0.1.0. If a test here fails, mend the code: never a fixture.
/// </summary>
public sealed class Format1Tests : IDisposable
{
    private const double Best = 90.59962073768502;

    private readonly ScratchFolder _folder = new();

    public Format1Tests()
    {
        foreach (var file in Directory.GetFiles(ScratchFolder.InRepository("tests/Brink.Runs.Tests/RunFiles/Format1")))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    private string RunPath => _folder["beam.brink"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_opens_whole()
    {
        var result = RunFile.ReadResult(RunPath);
        Assert.Equal((Status.Budget, Best, "bmo", 7), (result.Status, result.Objective, result.Solver, result.Seed));
        Assert.Equal((120, 4, 79, "the mesh is too fine"),
            (result.Evaluations, result.Failed, result.Rejected, result.FirstFailure));
        Assert.Equal([2.187049165020614, 30.20315020294178, 14.901485080354016, 1, 0.1], result.Variables);
        Assert.Equal((0.20591232828233227, 45.88175343435336, 2),
            (result["stress[2]"], result.Constraints[0].Margin, result.Constraints[0].WorstIndex));

        var all = RunFile.ReadEvaluations(RunPath).ToArray();
        Assert.Equal(60, all.Count(each => each.Feasible));
        Assert.Equal(3797.88662299372, all.Select(each => each.Objective).Where(double.IsFinite).Sum(), 1e-9);
    }

    [Fact]
    public void Todays_formulas_score_its_points_as_they_are_stored()
    {
        using var run = StoredRun.Read(RunPath);
        var problem = StoredProblem.Load(run, []).Problem;
        Assert.True(Reuse.ScoresHold(run, problem));
        Assert.Equal(130, RunFile.Reuse(problem, RunPath).Count());
    }

    // The fixture happens to lack some members, whose renaming would go unnoticed until a user's file had them.
    [Theory]
    [InlineData(typeof(ProblemShape), "name maximize equality_tolerance variables outputs constraints")]
    [InlineData(typeof(VariableShape), "name array min max start initial_step log integer increment values digits significant")]
    [InlineData(typeof(OutputShape), "name size")]
    [InlineData(typeof(ConstraintShape), "name kind hard tolerance rows")]
    [InlineData(typeof(RowShape), "index limit")]
    [InlineData(typeof(SessionOpening), "started release settings identity source relative_source leg limits")]
    [InlineData(typeof(Leg), "number after")]
    [InlineData(typeof(StoredLimits), "from max_evals is_default target")]
    [InlineData(typeof(SessionEnding), "status error rejected through shadow_prices")]
    public void Its_json_members_keep_their_names(Type record, string members) => Assert.Subset(
        StoredJson.Default.GetTypeInfo(record).Properties.Select(member => member.Name).ToHashSet(),
        members.Split(' ').ToHashSet());

    [Fact]
    public void Its_settings_and_statuses_keep_their_names()
    {
        var settings = "solver mutation constraints parents offspring selection recombination gamma generations seed "
            + "max-evals max-time target workers batch noisy";
        Assert.Subset(SettingTable.All.Select(setting => setting.Name).ToHashSet(), settings.Split(' ').ToHashSet());
        Assert.All("target converged exhausted budget stalled cancelled diverging failed flat".Split(' '),
            status => Assert.True(Enum.TryParse<Status>(status, ignoreCase: true, out _)));
    }

    [Fact]
    public void A_later_release_may_add_tables_columns_and_members()
    {
        Rig.Execute(RunPath, """
            CREATE TABLE notes (text); ALTER TABLE evaluations ADD COLUMN host TEXT;
            UPDATE run SET problem = json_set(problem, '$.units', 'mm', '$.variables[0].unit', 'mm');
            UPDATE sessions SET opening = json_set(opening, '$.user', 'a'), ending = json_set(ending, '$.status', 'paused');
            """);
        Assert.Equal((Best, 120), (RunFile.ReadResult(RunPath).Objective, RunFile.ReadEvaluations(RunPath).Count()));
    }

    // Nothing here depends on whether today's bmo still asks for the stored points.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_resumes_and_keeps_all_that_it_had(bool isSolverRewritten)
    {
        _ = Installed.Python;
        var (before, warnings) = (Stored(), new List<string>());
        var options = new SolveOptions { Solver = isSolverRewritten ? Rig.Rewritten("bmo") : null };
        var resume = new ResumeOptions { Warn = warnings.Add };
        Problem problem;
        using (var run = StoredRun.Read(RunPath))
        {
            problem = StoredProblem.Load(run, []).Problem;
        }

        var unchanged = RunFile.Resume(problem, RunPath, options, resume);
        Assert.Equal((Best, 120, 4, 79), (unchanged.Objective, unchanged.Evaluations, unchanged.Failed, unchanged.Rejected));
        RunFile.Resume(problem, RunPath, options with { MaxEvals = 140 }, resume);
        var extended = RunFile.Resume(problem, RunPath, options with { MaxEvals = 160 }, resume);
        Assert.Equal((160, true), (extended.Evaluations, extended.Objective >= Best));
        Assert.Equal(before, Stored()[..120]);
        Assert.InRange(warnings.Count, isSolverRewritten ? 1 : 0, 1);
    }

    // The second was killed, and has no ending. Today's auto need not ask for their points.
    [Theory]
    [InlineData("auto-finished.brink", 150, Status.Budget)]
    [InlineData("auto-killed.brink", 120, Status.Cancelled)]
    public void A_run_of_the_default_solver_shows_and_resumes_with_nothing_lost(string name, int count, Status status)
    {
        _ = Installed.Python;
        var path = _folder[name];
        var problem = ProblemFile.Load(_folder["beam.toml"]).Problem;
        var shown = RunFile.ReadResult(path);
        var before = RunFile.ReadEvaluations(path).ToArray();

        var extended = RunFile.Resume(problem, path, new() { MaxEvals = 300 });

        var after = RunFile.ReadEvaluations(path).ToArray();
        Assert.Equal((status, count, true), (shown.Status, shown.Evaluations, shown.Feasible));
        Assert.Equal((300, true), (extended.Evaluations, extended.Objective >= shown.Objective));
        Assert.Equal(before.Select(each => $"{each.Variables} {each.Objective}"),
            after[..count].Select(each => $"{each.Variables} {each.Objective}"));
        Assert.Equal(300 - after.Count(each => each.Proposer == "noise/repeat"),
            after.DistinctBy(each => string.Join(' ', each.Variables)).Count());
        Assert.All(after, each => Assert.Equal(each.Number > count, each.Proposer is not null));
    }

    private (long, double, double, TimeSpan)[] Stored() =>
        [.. RunFile.ReadEvaluations(RunPath).Select(each => (each.Number, each["width"], each.Objective, each.Duration))];
}
