using Brink.Experiments;
using Brink.Runs.RunFiles.Experiments;
using Brink.Runs.RunFiles.Storage;
using Brink.Testing;

namespace Brink.Runs.Tests.RunFiles;

/// <summary>
/// The run files in Format2 and Format3 were written by release 0.2.0. If a test here fails, mend the code: never a fixture.
/// </summary>
public sealed class LaterFormatTests : IDisposable
{
    private const double BestShelf = 11.603973781457873;

    private readonly ScratchFolder _folder = new();

    public LaterFormatTests()
    {
        var fixtures = ScratchFolder.InRepository("tests/Brink.Runs.Tests/RunFiles");
        foreach (var file in Directory.GetDirectories(fixtures, "Format*").SelectMany(Directory.GetFiles))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Format_2_opens_whole_and_resumes_in_its_own_format()
    {
        _ = Installed.Python;
        var path = _folder["shelf.brink"];
        var shown = RunFile.ReadResult(path);
        var before = Rows(path);

        var extended = RunFile.Resume(Load("shelf.toml"), path, new() { MaxEvals = 25 });

        Assert.Equal((Status.Budget, 20, BestShelf, "pine"),
            (shown.Status, shown.Evaluations, shown.Objective, shown.Variables.LabelAt(0)));
        Assert.Equal((25, true, 2), (extended.Evaluations, extended.Objective <= BestShelf, FormatOf(path)));
        Assert.Equal(before, Rows(path)[..20]);
    }

    [Fact]
    public void A_front_of_format_3_opens_whole_and_resumes()
    {
        var path = _folder["front.brink"];
        var shown = RunFile.ReadResult(path);
        var before = Rows(path);

        var extended = RunFile.Resume(Load("front.toml"), path, new() { MaxEvals = 60 });

        Assert.Equal((40, 32, 3), (shown.Evaluations, shown.Front.Count, FormatOf(path)));
        Assert.All(shown.Front, point =>
            Assert.Equal(point.Variables[0] * Math.Pow(point.Variables[1], 3), point.Objectives[1], 1e-9));
        Assert.Equal(60, extended.Evaluations);
        Assert.Equal(before, Rows(path)[..40]);
    }

    [Fact]
    public void Experiments_of_format_3_open_whole_and_go_on()
    {
        var path = _folder["lab.brink"];
        var lab = new Experiment(Load("lab.toml"), path);
        var shown = RunFile.ReadResult(path);
        var before = Rows(path);

        Assert.Equal((true, 72.01286145284355, 70, 7), (shown.Feasible, shown.Objective, shown["celsius"], shown.Seed));
        Assert.Equal((11, 1, "flask cracked"), (shown.Evaluations, shown.Failed, shown.FirstFailure));
        Assert.Equal([(10, 71.6, 71), (13, 30, double.NaN)],
            lab.Pending().Select(trial => (trial.Number, trial.Point[0], trial.Outputs[0])));

        lab.TellTable(_folder["earlier.csv"]);
        Assert.Equal(14, lab.Ask()[0].Number);
        Assert.Equal(before, Rows(path));
        Assert.Equal(3, FormatOf(path));
    }

    [Theory]
    [InlineData("beam", 130, 90.599620737685015)]
    [InlineData("shelf", 20, BestShelf)]
    public void An_older_run_is_left_alone_by_experiments_which_take_its_table(string name, int count, double best)
    {
        var (problem, old) = (Load(name + ".toml"), _folder[name + ".brink"]);
        var bytes = File.ReadAllBytes(old);
        using var table = new StringWriter();
        RunFile.WriteCsv(old, table);

        var refusal = Assert.ThrowsAny<InvalidInputException>(() => new Experiment(problem, old).Ask());
        var result = new Experiment(problem, _folder["new.brink"]) { Noisy = false }
            .TellTable(_folder.Write("old.csv", table.ToString()));

        Assert.Contains("brink show --csv", refusal.Message);
        Assert.Equal(bytes, File.ReadAllBytes(old));
        Assert.Equal((count, best), (result.Evaluations, result.Objective));
    }

    [Fact]
    public void A_run_of_format_2_starts_a_front()
    {
        _ = Installed.Python;
        var text = File.ReadAllText(_folder["shelf.toml"]).Replace("minimize = \"mass * price[wood]\"",
            "[objectives]\ncost = { minimize = 'mass * price[wood]' }\ndroop = { minimize = 'sag' }", StringComparison.Ordinal);
        var problem = ProblemFile.Load(_folder.Write("both.toml", text)).Problem;

        var result = RunFile.Solve(
            problem, _folder["both.brink"], new() { StartFrom = RunFile.Reuse(problem, _folder["shelf.brink"]), MaxEvals = 1 });

        Assert.InRange(result.Front[0].Objectives[0], 11.6, BestShelf);
        Assert.Equal(3, FormatOf(_folder["both.brink"]));
    }

    [Theory]
    [InlineData(typeof(ObjectiveShape), "name maximize worst")]
    [InlineData(typeof(StoredTrial), "settings outputs asked failure source")]
    [InlineData(typeof(NamedSettings), "numbers choices")]
    [InlineData(typeof(EntrySource), "table name row")]
    [InlineData(typeof(Standing), "best front warnings")]
    [InlineData(typeof(Assessment), "id variables outputs cost cost_low cost_high rows violation replicates failures")]
    [InlineData(typeof(RowAssessment), "value violation low high holds")]
    public void The_json_members_of_format_3_keep_their_names(Type record, string members) => Assert.Subset(
        StoredJson.Default.GetTypeInfo(record).Properties.Select(member => member.Name).ToHashSet(),
        members.Split(' ').ToHashSet());

    [Theory]
    [InlineData("DELETE FROM trials WHERE id = 3")]
    [InlineData("UPDATE trials SET record = '{}' WHERE id = 3")]
    [InlineData("UPDATE trials SET record = 'x' WHERE id = 3")]
    [InlineData("UPDATE standing SET record = '{}'")]
    public void Damaged_experiments_are_named_and_left_alone(string damage)
    {
        var path = _folder["lab.brink"];
        Rig.Execute(path, damage);
        var bytes = File.ReadAllBytes(path);

        var refusal = Assert.ThrowsAny<InvalidInputException>(() => new Experiment(Load("lab.toml"), path).Ask());

        Assert.Contains("damaged", refusal.Message);
        Assert.Equal(bytes, File.ReadAllBytes(path));
    }

    private static string[] Rows(string path) =>
        [.. RunFile.ReadEvaluations(path).Select(each => $"{each.Number} {each.Variables} {each.Objective} {each.Failure}")];

    private static long FormatOf(string path)
    {
        using var run = StoredRun.Read(path);
        return run.Database.Number("PRAGMA user_version");
    }

    private Problem Load(string name) => ProblemFile.Load(_folder[name]).Problem;
}
