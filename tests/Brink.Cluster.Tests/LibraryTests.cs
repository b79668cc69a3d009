using System.Collections.Concurrent;
using System.Diagnostics;
using Brink.Numerics;
using Brink.Testing;
using Temporalio.Activities;
using Temporalio.Worker;

namespace Brink.Cluster.Tests;

public sealed class LibraryTests(Server server) : IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    [Fact]
    public async Task A_delegate_gives_the_same_result_on_a_cluster()
    {
        await server.ConnectAsync();
        var (address, stop) = (server.Address, _stop.Token);
        var problem = Sphere("same", (point, outputs) => outputs["f"] = point[0] > 0.8 ? double.NaN : point[0] * point[0]);

        var cluster = await TemporalCluster.ConnectAsync(new() { Address = address, Version = "1" });

        // On each worker machine:
        var serving = cluster.ServeAsync(problem, workers: 8, stop);

        // On the solver's machine:
        var options = new SolveOptions { Seed = 1, Batch = 16, MaxEvals = 60 };
        var result = await Optimizer.SolveAsync(cluster.Spread(problem), options);

        var local = Optimizer.Solve(problem, options);
        Assert.Equal((local.Objective, local.Failed, local.Evaluations), (result.Objective, result.Failed, result.Evaluations));
        await _stop.CancelAsync();
        await serving;
    }

    [Fact]
    public async Task Replicates_of_one_point_reach_the_workers_with_their_own_seeds()
    {
        var cluster = new TemporalCluster(await server.ConnectAsync());
        ConcurrentBag<int> seeds = [];
        var problem = Problem.Minimize("f").WithName("replicates").IntegerVariable("n", 0, 1).Model(["f"], (point, outputs) =>
        {
            seeds.Add(point.Seed);
            outputs["f"] = point.Seed;
        });
        var options = new SolveOptions { Solver = Solver.Random, Noisy = true, Seed = 1, Batch = 8, MaxEvals = 24 };
        _ = cluster.ServeAsync(problem, 4, _stop.Token);

        var result = await Optimizer.SolveAsync(cluster.Spread(problem), options);
        int[] remote = [.. seeds.Order()];
        seeds.Clear();

        Assert.Equal(Optimizer.Solve(problem, options).Objective, result.Objective);
        Assert.Equal(seeds.Order(), remote);
        Assert.Equal(result.Evaluations, remote.Distinct().Count());
    }

    [Fact]
    public async Task A_simulator_with_a_seed_gives_the_same_result_on_a_cluster()
    {
        _ = Installed.Python;
        var cluster = new TemporalCluster(await server.ConnectAsync());
        var problem = ProblemFile.Load(ScratchFolder.InRepository("examples/inventory/inventory.toml")).Problem;
        var options = new SolveOptions { Seed = 1, Batch = 8, MaxEvals = 60 };
        var serving = cluster.ServeAsync(problem, 2, _stop.Token);

        var result = await Optimizer.SolveAsync(cluster.Spread(problem), options);

        Assert.NotNull(result.Noise);
        Assert.Equal(Optimizer.Solve(problem, options).Outputs, result.Outputs);
        await _stop.CancelAsync();
        await serving;
    }

    [Fact]
    public async Task A_worker_that_takes_no_seed_still_answers()
    {
        var client = await server.ConnectAsync();
        var cluster = new TemporalCluster(client);
        var problem = Sphere("release 0.1.0", (_, _) => { });
        var activity = ActivityDefinition.Create(
            PointServer.Activity, typeof(Answer), [typeof(byte[])], 1, _ => new Answer(PackedDoubles.Pack([7]), null));
        using var worker = new TemporalWorker(client, new TemporalWorkerOptions(cluster.QueueOf(problem)).AddActivity(activity));

        var result = await worker.ExecuteAsync(() => Optimizer.SolveAsync(cluster.Spread(problem), new() { MaxEvals = 1 }));

        Assert.Equal(7, result.Objective);
    }

    [Fact]
    public void Workers_with_the_choices_in_another_order_serve_another_queue()
    {
        static string QueueOf(params string[] labels) =>
            ProblemQueue.Of(Problem.Minimize("f").ChoiceVariable("m", labels).WithOutputs("f"), version: null);

        Assert.Equal(QueueOf("a", "b"), QueueOf("a", "b"));
        Assert.NotEqual(QueueOf("a", "b"), QueueOf("b", "a"));
    }

    // The second costs the server over a minute of CPU, so only .ci/run asks for it.
    [Theory]
    [InlineData(100, 20)]
    [InlineData(5000, 1000, Explicit = true)]
    public async Task A_batch_larger_than_the_cluster_takes_at_once_completes(int count, int pending)
    {
        // On the shared server it would hold up the lists that other tests wait for.
        using var own = new Server();
        var cluster = new TemporalCluster(await own.ConnectAsync(), new() { MaxPending = pending });
        var problem = Sphere($"batch of {count}", (point, outputs) => outputs["f"] = point[0] * point[0]);
        var options = new SolveOptions { Solver = Solver.Random, Seed = 1, Batch = count, MaxEvals = count };
        _ = cluster.ServeAsync(problem, 32, _stop.Token);
        var result = await Optimizer.SolveAsync(cluster.Spread(problem), options);
        Assert.Equal((count, 0, Optimizer.Solve(problem, options).Objective),
            (result.Evaluations, result.Failed, result.Objective));
    }

    [Fact]
    public async Task The_stored_duration_leaves_out_the_wait_for_a_worker()
    {
        using var folder = new ScratchFolder();
        var cluster = new TemporalCluster(await server.ConnectAsync());
        var problem = Sphere("late", (_, outputs) => outputs["f"] = 1);
        var solving = Task.Run(() => RunFile.Solve(cluster.Spread(problem), folder["run"], new() { MaxEvals = 1 }));
        await Eventually.Holds(() => File.Exists(folder["run"]));
        await Task.Delay(1000);
        var served = Stopwatch.StartNew();
        _ = cluster.ServeAsync(problem, 1, _stop.Token);
        await solving;
        Assert.InRange(RunFile.ReadEvaluations(folder["run"]).Single().Duration, TimeSpan.FromTicks(1), served.Elapsed);
    }

    [Fact]
    public async Task An_exception_ends_the_run_and_neither_it_nor_a_failure_is_handed_back_once_mended()
    {
        using var folder = new ScratchFolder();
        var (cluster, stage) = (new TemporalCluster(await server.ConnectAsync()), 0);
        var problem = Sphere("mended", (point, outputs) => outputs["f"] = point[0] < 0 || stage == 2 ? 1
            : stage == 1 ? double.NaN : throw new ArithmeticException("bug"));
        var spread = cluster.Spread(problem);
        _ = cluster.ServeAsync(problem, 1, _stop.Token);
        var options = new SolveOptions { Solver = Solver.Random, Seed = 1, MaxEvals = 12 };
        Assert.Contains("bug", Assert.Throws<RunFailedException>(() => RunFile.Solve(spread, folder["run"], options)).Message);
        stage = 1;
        Assert.InRange(RunFile.Resume(spread, folder["run"]).Failed, 1, 11);
        stage = 2;
        Assert.Equal(0, RunFile.Resume(spread, folder["run"], null, new() { RetryFailed = true }).Failed);
    }

    [Fact]
    public void The_queue_follows_the_problem_and_its_version()
    {
        var problem = Sphere("a", (_, _) => { });
        Assert.Equal(ProblemQueue.Of(problem, null), ProblemQueue.Of(Sphere("a", (_, _) => { }), null));
        Assert.Distinct(
            [ProblemQueue.Of(problem, null), ProblemQueue.Of(problem, "2"), ProblemQueue.Of(problem.Variable("y", 0, 1), null)]);
        Assert.Throws<InvalidInputException>(() => ProblemQueue.Of(Problem.Minimize(x => x[0]).Variable("x", 0, 1), null));
    }

    private static Problem Sphere(string name, Action<Point, Outputs> model) =>
        Problem.Minimize("f").WithName(name).Variable("x", -1, 1, start: -0.5).Model(["f"], model);
}
