using Brink.Testing;

namespace Brink.Modeling.Tests.Simulators;

public sealed class ProcessTests : IDisposable
{
    // One descendant leaves the process group, and one loses its parent.
    private const string StartsDescendants = """
        sleeper = [sys.executable, '-S', '-c', 'import time; time.sleep(600)']
        log('pids', subprocess.Popen(sleeper, start_new_session=True).pid)
        orphan = f'import subprocess as s; print(s.Popen({sleeper}, stdout=s.DEVNULL).pid)'
        log('pids', subprocess.check_output([sys.executable, '-S', '-c', orphan], text=True).strip())
        log('pids', os.getpid())
        time.sleep(600)
        """;

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(SimulatorMode.Once)]
    [InlineData(SimulatorMode.Stream)]
    [InlineData(SimulatorMode.Files)]
    public async Task Each_kind_of_failure_fails_its_own_point_and_no_other(SimulatorMode mode)
    {
        var simulator = _bench.Script("""
            print('meshing')
            if x == 1: sys.exit('no convergence')
            elif x == 2: sys.exit(0)
            elif x == 3: print('{oops')
            elif x == 4: reply(error='too thin')
            else: reply(f=x)
            """, mode);
        var answers = await _bench.EvaluateAsync(simulator, 0.1, 1, 2, 3, 4, 1.0 / 3);
        Assert.Equal([0.1, double.NaN, double.NaN, double.NaN, double.NaN, 1.0 / 3], answers.Select(answer => answer["f"]));
        Assert.All(answers[1..^1].Zip(["exit code 1: no convergence", "no reply", "not a JSON object", "too thin"]),
            pair => Assert.Contains(pair.Second, pair.First.Failure));
    }

    [Theory]
    [InlineData(SimulatorMode.Once)]
    [InlineData(SimulatorMode.Stream)]
    public async Task An_interruption_ends_the_whole_tree_and_fails_nothing(SimulatorMode mode)
    {
        var problem = Bench.ProblemOf(_bench.Script(StartsDescendants, mode));
        await using var model = _bench.Open(problem);
        using var stop = new CancellationTokenSource();
        var evaluation = Bench.ComputeAsync(model, problem, 1, 0, stop.Token);
        await Eventually.Holds(() => _bench.Folder.Lines("pids").Length == 3);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => evaluation);
        await Task.WhenAll(_bench.Folder.Lines("pids").Select(Eventually.HasEnded));
    }

    [Fact]
    public async Task A_time_out_fails_the_point_and_ends_what_it_started()
    {
        var answers =
            await _bench.EvaluateAsync(_bench.Script(StartsDescendants) with { Timeout = TimeSpan.FromSeconds(1.5) }, 0);
        Assert.Contains("timed out after 1.5 s", answers[0].Failure);
        await Task.WhenAll(_bench.Folder.Lines("pids").Select(Eventually.HasEnded));
    }

    [Fact]
    public async Task A_stray_child_neither_holds_up_the_answer_nor_survives_it()
    {
        var simulator = _bench.Script(
            "log('pids', subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(600)']).pid); reply(f=x)");
        Assert.Equal(2, (await _bench.EvaluateAsync(simulator, 2))[0]["f"]);
        await Eventually.HasEnded(_bench.Folder.Lines("pids").Single());
    }

    [Fact]
    public async Task A_flood_of_output_does_not_block_and_only_its_end_is_kept()
    {
        var simulator = _bench.Script("""
            for i in range(30): sys.stdout.write('x' * 1_000_000); sys.stderr.write('y' * 999_999 + '\n')
            print()
            reply(f=x) if x else sys.exit(1)
            """);
        var answers = await _bench.EvaluateAsync(simulator, 1, 0);
        Assert.Equal(1, answers[0]["f"]);
        Assert.InRange(answers[1].Failure.Length, 100, 1000);
    }

    [Fact]
    public async Task Waiting_for_a_licence_uses_no_retry_and_a_crash_uses_one()
    {
        var simulator = _bench.Script("""
            launch = log('launches', x)
            if launch == 1: sys.exit(75)
            if launch == 2: reply(error='no licence', retry=True)
            elif launch == 4: reply(f=x)
            else: sys.exit(1)
            """) with
        { Retries = 1, RetryOn = [75] };
        var answers = await _bench.EvaluateAsync(simulator, 1, 2);
        Assert.Equal([1, double.NaN], answers.Select(answer => answer["f"]));
        Assert.Equal(["1.0", "1.0", "1.0", "1.0", "2.0", "2.0"], _bench.Folder.Lines("launches"));
        Assert.Contains("wait", Assert.Single(_bench.Warnings));
    }

    [Fact]
    public async Task A_stream_keeps_its_process_and_replaces_one_that_retires()
    {
        var simulator = _bench.Script("log('pids', os.getpid()); reply(f=x)\nif x == 2: break", SimulatorMode.Stream);
        Assert.Equal([1, 2, 3, 4], (await _bench.EvaluateAsync(simulator, 1, 2, 3, 4)).Select(answer => answer["f"]));
        Assert.Equal([2, 2], _bench.Folder.Lines("pids").CountBy(pid => pid).Select(pair => pair.Value));
        await Task.WhenAll(_bench.Folder.Lines("pids").Select(Eventually.HasEnded));
    }

    [Fact]
    public async Task A_second_reply_in_a_stream_is_not_taken_for_the_next_point()
    {
        var simulator = _bench.Script("sys.stdout.write((json.dumps({'f': x}) + '\\n') * 2)", SimulatorMode.Stream);
        Assert.Equal([1, 2, 3], (await _bench.EvaluateAsync(simulator, 1, 2, 3)).Select(answer => answer["f"]));
    }

    [Fact]
    public async Task The_environment_reaches_the_simulator_but_not_its_messages()
    {
        var simulator = _bench.Script("sys.exit('bad key ' + os.environ['KEY'])") with
        {
            Env = new Dictionary<string, string> { ["KEY"] = "hunter2-secret" },
        };
        Assert.EndsWith("bad key ${KEY}", (await _bench.EvaluateAsync(simulator, 1))[0].Failure);
    }
}
