using Brink.Cli.Results;
using Brink.Running;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.Tests.RunFiles;

public sealed class StorageTests : IDisposable
{
    private static readonly SolveOptions Options = new() { Solver = Solver.Bmo, Seed = 3, MaxEvals = 600 };

    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void The_file_alone_gives_the_same_json_as_the_run()
    {
        var result = RunFile.Solve(_rig.Problem(), _rig.Path, Options with { Solver = Solver.Auto });
        Assert.Equal(ResultJson.Of(new(result)), ResultJson.Of(new(RunFile.ReadResult(_rig.Path))));
    }

    [Theory]
    [InlineData("half", "cut short")]
    [InlineData("one byte less", "cut short")]
    [InlineData("header", "cut short")]
    [InlineData("empty", "not a Brink run file")]
    [InlineData("text", "not a Brink run file")]
    [InlineData("PRAGMA application_id = 7", "not a Brink run file")]
    [InlineData("PRAGMA user_version = 99", "format 99, which is newer")]
    [InlineData("DROP TABLE sessions", "damaged")]
    [InlineData("UPDATE run SET problem = '{}'", "damaged")]
    [InlineData("UPDATE sessions SET opening = 'null'", "damaged")]
    public void A_file_that_cannot_be_used_is_named_and_left_alone(string damage, string cause)
    {
        RunFile.Solve(_rig.Problem(), _rig.Path, Options);
        var whole = File.ReadAllBytes(_rig.Path);
        byte[] rest = damage switch
        {
            "half" => whole[..(whole.Length / 8192 * 4096)],
            "one byte less" => whole[..^1],
            "header" => whole[..100],
            "empty" => [],
            "text" => [.. "minimize = 'x'"u8],
            _ => null,
        };
        File.WriteAllBytes(_rig.Path, rest ?? whole);
        if (rest is null)
        {
            Rig.Execute(_rig.Path, damage);
        }

        var bytes = File.ReadAllBytes(_rig.Path);
        Assert.Contains(cause, Assert.ThrowsAny<InvalidInputException>(() => RunFile.ReadResult(_rig.Path)).Message);
        Assert.Contains(cause, Assert.ThrowsAny<InvalidInputException>(() => RunFile.Resume(_rig.Problem(), _rig.Path)).Message);
        Assert.Contains("never overwritten",
            Assert.ThrowsAny<InvalidInputException>(() => RunFile.Solve(_rig.Problem(), _rig.Path)).Message);
        Assert.Equal(bytes, File.ReadAllBytes(_rig.Path));
        Assert.Single(Directory.GetFileSystemEntries(_rig.Folder.Root));
    }

    [Fact]
    public void A_full_disk_stops_the_run_with_its_best_point_and_the_file_can_be_resumed()
    {
        RunFile.Solve(_rig.Problem(), _rig.Path, Options, _rig.StopAt(100));
        using (var writer = RunWriter.Open(_rig.Path))
        {
            // SQLite reports this limit exactly as it does a full disk.
            writer.Run.Database.Execute($"PRAGMA max_page_count = {writer.Run.Database.Number("PRAGMA page_count") + 3}");
            var stopped = Assert.Throws<RunFailedException>(() =>
                Resumption.Run(writer, _rig.Problem(), new(), new(), RunSetup.Plain, default));
            Assert.Contains("disk is full", stopped.Message);
            Assert.True(stopped.Result.Feasible);
        }

        Assert.InRange(RunFile.ReadResult(_rig.Path).Evaluations, 100, 599);
        Assert.Equal(Rig.Gist(Optimizer.Solve(_rig.Problem(), Options)), Rig.Gist(RunFile.Resume(_rig.Problem(), _rig.Path)));
    }

    [Fact]
    public void A_run_in_progress_can_be_read_but_not_written_by_another()
    {
        (Result Result, Exception Refusal) seen = default;
        _rig.OnCall = call =>
        {
            // Slow evaluations are committed one by one.
            Thread.Sleep(10);
            seen = call == 5 ? (RunFile.ReadResult(_rig.Path), Record.Exception(() => RunFile.Resume(_rig.Problem(), _rig.Path)))
                : seen;
        };
        RunFile.Solve(_rig.Problem(), _rig.Path, Options with { MaxEvals = 6 });
        Assert.Equal((Status.Running, 4), (seen.Result.Status, seen.Result.Evaluations));
        Assert.Contains("another process is writing it", seen.Refusal.Message);
    }

    [Fact]
    public void Every_bit_of_a_value_survives()
    {
        var problem = Problem.Minimize(_ => -0.0).Variable("x", 5e-324, 5e-324).Variable("y", 0, 1)
            .Model(["none", "huge"], (_, outputs) => outputs["huge"] = double.NegativeInfinity).Require("stable", _ => false);
        RunFile.Solve(problem, _rig.Path, new() { MaxEvals = 1 });
        var stored = RunFile.ReadEvaluations(_rig.Path).Single();
        Assert.Equal((5e-324, double.NaN, double.NegativeInfinity), (stored["x"], stored["none"], stored["huge"]));
        Assert.True(double.IsNegative(stored.Objective));
    }

    [Fact]
    public void The_table_has_a_line_for_each_evaluation_and_no_formula()
    {
        var result = RunFile.Solve(_rig.Problem(), _rig.Path, Options);
        using var text = new StringWriter();
        RunFile.WriteCsv(_rig.Path, text);
        var lines = text.ToString().TrimEnd().Split(Environment.NewLine);
        Assert.Equal(
            "evaluation,x,y,f,g,objective,feasible,violation,g violation,ring violation,seconds,failure,proposer", lines[0]);
        Assert.Equal(601, lines.Length);
        Assert.Equal(result.Failed,
            lines.Count(line => line.Contains(",'=cmd", StringComparison.Ordinal) && !line.Any(char.IsControl)));
        Assert.Contains(lines, line =>
            line.Contains(FormattableString.Invariant($",{result.Objective:R},true,0,"), StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_that_fails_before_its_first_evaluation_leaves_no_file()
    {
        _rig.OnCall = _ => throw new InvalidOperationException("bug");
        Assert.Throws<RunFailedException>(() => RunFile.Solve(_rig.Problem(), _rig.Path));
        Assert.Empty(Directory.GetFileSystemEntries(_rig.Folder.Root));
        Assert.Contains("folder does not exist",
            Assert.ThrowsAny<InvalidInputException>(() => RunFile.Solve(_rig.Problem(), _rig.Folder["no/run.brink"])).Message);
    }
}
