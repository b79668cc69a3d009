using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.Tests.RunFiles;

/// <summary>A run file that is taken away from its writer, or that others may reach from another machine.</summary>
public sealed class LostFileTests : IDisposable
{
    private const int LossAt = 20;

    private static readonly SolveOptions Options = new() { Solver = Solver.Bmo, Seed = 3, MaxEvals = 200 };

    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_file_deleted_during_the_run_stops_it_and_is_rescued_whole()
    {
        var stopped = SolveAndMeanwhile(_rig.Path, () => Array.ForEach(Directory.GetFiles(_rig.Folder.Root), File.Delete));

        var rescued = Assert.Single(Directory.GetFiles(_rig.Folder.Root));
        Assert.Equal(_rig.Folder["run-rescued.brink"], rescued);
        Assert.Contains(rescued, stopped.Message);
        Assert.Equal(LossAt, RunFile.ReadResult(rescued).Evaluations);
        var resumed = RunFile.Resume(_rig.Problem(), rescued);
        Assert.Equal(Options.MaxEvals, _rig.Calls);
        Assert.Equal(Rig.Gist(Optimizer.Solve(_rig.Problem(), Options)), Rig.Gist(resumed));
    }

    [Fact]
    public void A_run_of_cheap_evaluations_notices_too()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open run file be deleted.");
        _rig.OnCall = _ => File.Delete(_rig.Path);
        var endless = new SolveOptions { Solver = Solver.Random, MaxEvals = 10_000_000 };

        var stopped = Assert.Throws<RunFailedException>(() => RunFile.Solve(_rig.Problem(), _rig.Path, endless));

        Assert.InRange(RunFile.ReadResult(_rig.Folder["run-rescued.brink"]).Evaluations,
            Math.Max(1, stopped.Result.Evaluations), endless.MaxEvals.Value - 1);
    }

    [Fact]
    public void A_run_that_has_taken_the_name_is_left_alone()
    {
        using var other = new Rig();
        SolveAndMeanwhile(_rig.Path, () =>
        {
            Array.ForEach(Directory.GetFiles(_rig.Folder.Root), File.Delete);
            RunFile.Solve(other.Problem(), _rig.Path, Options with { MaxEvals = 7 });
        });

        Assert.Equal(7, RunFile.ReadResult(_rig.Path).Evaluations);
        Assert.Equal(LossAt, RunFile.ReadResult(_rig.Folder["run-rescued.brink"]).Evaluations);
    }

    [Fact]
    public void Where_the_folder_has_gone_too_the_rescue_is_in_the_temporary_folder()
    {
        var folder = Directory.CreateDirectory(_rig.Folder["work"]);
        var stem = Guid.NewGuid().ToString("N");
        var stopped = SolveAndMeanwhile(Path.Combine(folder.FullName, stem + ".brink"), () => folder.Delete(recursive: true));

        var rescued = Path.Combine(Path.GetTempPath(), stem + "-rescued.brink");
        File.Move(rescued, _rig.Path);
        Assert.Contains(rescued, stopped.Message);
        Assert.Equal(LossAt, RunFile.ReadResult(_rig.Path).Evaluations);
    }

    [Theory]
    [InlineData("nfs4", true)]
    [InlineData("lustre", true)]
    [InlineData("fuse.sshfs", true)]
    [InlineData("ext4", false)]
    [InlineData("overlay", false)]
    public void Shared_file_systems_are_known_by_their_type(string format, bool isShared) =>
        Assert.Equal(isShared, NetworkFileSystem.IsShared(format));

    private RunFailedException SolveAndMeanwhile(string path, Action loss)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open run file be deleted.");
        _rig.OnCall = call =>
        {
            // Slow evaluations are committed one by one.
            Thread.Sleep(10);
            if (call == LossAt)
            {
                loss();
            }
        };
        var stopped = Assert.Throws<RunFailedException>(() => RunFile.Solve(_rig.Problem(), path, Options));
        _rig.OnCall = null;
        Assert.Contains("was deleted, moved or replaced during the run", stopped.Message);
        return stopped;
    }
}
