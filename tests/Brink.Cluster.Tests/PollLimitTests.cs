using Brink.Testing;

namespace Brink.Cluster.Tests;

/// <summary>A server that allows 20 long polls at once, where the default is 1,200.</summary>
public sealed class PollLimitTests : IDisposable
{
    private readonly int _metricsPort = Server.FreePort();
    private readonly CancellationTokenSource _stop = new();
    private readonly Server _server;

    public PollLimitTests() => _server = new()
    {
        Flags = ["--dynamic-config-value", "frontend.namespaceCount=20", "--metrics-port", $"{_metricsPort}"],
    };

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task A_batch_of_200_finishes_with_no_refusal_and_quick_points_do_not_wait_for_slow_ones()
    {
        const int Batch = 200, Slow = 30;
        using var folder = new ScratchFolder();
        var calls = 0;
        var warnings = 0;
        var release = new TaskCompletionSource();
        var problem = Problem.Minimize("f").Variable("x", -1, 1).AsyncModel(["f"], async (point, outputs, cancellation) =>
        {
            // The oldest points hold every long poll.
            await (Interlocked.Increment(ref calls) <= Slow ? release.Task.WaitAsync(cancellation) : Task.CompletedTask);
            outputs["f"] = point[0] * point[0];
        });
        var cluster = new TemporalCluster(await _server.ConnectAsync(),
            new() { HeartbeatTimeout = TimeSpan.FromMinutes(2), Warn = _ => Interlocked.Increment(ref warnings) });
        var options = new SolveOptions { Solver = Solver.Random, Seed = 1, Batch = Batch, MaxEvals = Batch };

        var solving = Task.Run(() => RunFile.Solve(cluster.Spread(problem), folder["run"], options, _stop.Token));
        _ = cluster.ServeAsync(problem, workers: Slow + 10, _stop.Token);
        await Eventually.Holds(() => Volatile.Read(ref calls) == Batch);
        await Eventually.Holds(() => RunFile.ReadResult(folder["run"]).Evaluations == Batch - Slow);
        release.SetResult();
        var result = await solving;

        Assert.Equal((Batch, 0, 0), (result.Evaluations, result.Failed, warnings));
        Assert.Equal(Optimizer.Solve(problem, options).Objective, result.Objective);

        // Temporal's client repeats a refused call in silence, so the server is asked.
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        var metrics = (await http.GetStringAsync(new Uri($"http://127.0.0.1:{_metricsPort}/metrics"))).Split('\n')
            .Where(line => line.Contains("namespace=\"default\"", StringComparison.Ordinal)).ToList();
        Assert.Contains(metrics, line => line.Contains("operation=\"PollActivityExecution\"", StringComparison.Ordinal));
        Assert.DoesNotContain(metrics, line => line.Contains("ConcurrentLimit", StringComparison.Ordinal));
    }
}
