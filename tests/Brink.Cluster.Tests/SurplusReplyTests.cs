using Brink.Testing;

namespace Brink.Cluster.Tests;

public sealed class SurplusReplyTests(Server server)
{
    // Behind cat, a worker cannot see when the script has finished a point.
    [Theory]
    [InlineData("")]
    [InlineData("cat | ")]
    public async Task A_worker_sends_only_the_last_reply_to_each_point(string relay)
    {
        var cluster = new TemporalCluster(await server.ConnectAsync(), new());
        var simulator = new Simulator(Installed.Program("sh"), "-c", $"{relay}'{Installed.Python}' -S coarse-then-final.py")
        {
            Folder = ScratchFolder.InRepository("tests/cases/simulators"),
            Mode = SimulatorMode.Stream,
            Outputs = ["f"],
        };
        var problem = Problem.Minimize("f").Variable("x", -5, 5).Variable("y", -5, 5).Simulator(simulator);
        using var folder = new ScratchFolder();
        using var stop = new CancellationTokenSource();
        var serving = cluster.ServeAsync(problem, workers: 2, stop.Token);
        await Task.Run(() => RunFile.Solve(cluster.Spread(problem), folder["run.brink"],
            new() { Solver = Solver.Random, Seed = 1, Batch = 4, MaxEvals = 8 }));
        await stop.CancelAsync();
        await serving;

        var stored = RunFile.ReadEvaluations(folder["run.brink"]).ToList();
        Assert.Equal(8, stored.Count);
        Assert.All(stored, each => Assert.Equal(Math.Pow(each["x"] - 1, 2) + Math.Pow(each["y"] - 2, 2), each["f"], 1e-12));
    }
}
