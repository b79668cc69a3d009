using Brink.Modeling.Simulators;
using Brink.Problems;
using Brink.Testing;

namespace Brink.Modeling.Tests.Simulators;

public sealed class StreamTests : IDisposable
{
    // With a thread that reads ahead, no system can show when a point is finished.
    private const string ReadingAhead = """
        import queue, threading
        lines = queue.Queue()
        def read():
            for line in sys.stdin: lines.put(line)
            lines.put(None)
        threading.Thread(target=read, daemon=True).start()
        for line in iter(lines.get, None):
            point = json.loads(line); x = point['x']; log('calls', x)

        """;

    // The surplus comes only once the next point is there, or the input has ended.
    private const string RepeatsLate = """
        reply(f=x)
        if x == 2:
            while lines.empty(): time.sleep(0.01)
            reply(f=x)
        else: time.sleep(0.2)
        """;

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("reply(f=x)\nif x == 2: time.sleep(0.1); reply(f=x)")]
    [InlineData("reply(f=x + 100); time.sleep(0.05); reply(f=x)")]
    [InlineData("if x == 3: reply(f=103); time.sleep(1.2)\nreply(f=x)")]
    [InlineData("if x == 3: reply(error='not yet'); time.sleep(0.05)\nreply(f=x)")]
    [InlineData("import threading\nif x == 3: t = threading.Timer(0, lambda: reply(f=2)); t.start(); t.join()\nreply(f=x)")]
    public async Task Where_turns_are_seen_to_end_a_surplus_reply_harms_no_point(string body)
    {
        SkipUnlessTurnsAreVisible();
        var answers = await _bench.EvaluateAsync(_bench.Script(body, SimulatorMode.Stream), 1, 2, 3, 4, 5);
        Assert.Equal([1, 2, 3, 4, 5], answers.Select(answer => answer["f"]));
        Assert.Contains("more than one reply", Assert.Single(_bench.Warnings));
    }

    [Theory]
    [InlineData("repeated-reply", 1)]
    [InlineData("repeated-reply", 3)]
    [InlineData("coarse-then-final", 3)]
    public void A_script_with_surplus_replies_is_solved_as_it_is(string name, int workers)
    {
        SkipUnlessTurnsAreVisible();
        _ = Installed.Python;
        var problem = ProblemFile.Load(ScratchFolder.InRepository($"tests/cases/simulators/{name}.toml")).Problem;
        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 40, Workers = workers });
        Assert.Equal((true, 0), (result.Feasible, result.Failed));
        Assert.Equal(result["x"] + result["y"], result["g"]);
        Assert.Equal(Math.Pow(result["x"] - 1, 2) + Math.Pow(result["y"] - 2, 2), result.Objective, 1e-12);
        Assert.Equal(2, result.Objective, 0.05);
    }

    [Fact]
    public async Task Json_that_holds_no_answer_is_no_surplus()
    {
        var simulator = _bench.Program("""
            for line in sys.stdin:
                log('pids', os.getpid())
                sys.stdout.write(json.dumps({'f': json.loads(line)['x']}) + '\n{"level": "info"}\n')
            reply(done=True)
            """, SimulatorMode.Stream);
        Assert.Equal([1, 2, 3], (await _bench.EvaluateAsync(simulator, 1, 2, 3)).Select(answer => answer["f"]));
        Assert.Single(_bench.Folder.Lines("pids").Distinct());
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public async Task A_sound_script_that_reads_ahead_is_asked_each_point_once()
    {
        Assert.Equal([1, 2, 3], (await _bench.EvaluateAsync(Unseen("reply(f=x)"), 1, 2, 3)).Select(answer => answer["f"]));
        Assert.Equal(["1.0", "2.0", "3.0"], _bench.Folder.Lines("calls"));
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public async Task Where_turns_are_not_seen_a_surplus_reply_withdraws_the_answers()
    {
        var withdrawal =
            await Assert.ThrowsAsync<AnswersWithdrawnException>(() => _bench.EvaluateAsync(Unseen(RepeatsLate), 1, 2, 3));
        Assert.Contains("more replies than it was sent points", withdrawal.Message);
    }

    [Fact]
    public void A_run_whose_answers_are_withdrawn_reports_no_point()
    {
        var problem = Problem.Minimize("f").Variable(new("x") { Min = 0, Max = 10, Start = 2 }).Simulator(Unseen(RepeatsLate));
        var stopped = Assert.Throws<RunFailedException>(() =>
            Optimizer.Solve(problem, new() { Solver = Solver.Random, Seed = 1, MaxEvals = 4 }));
        var result = stopped.Result;
        Assert.Equal((Status.Failed, false, double.NaN), (result.Status, result.Feasible, result.Objective));
        Assert.Contains("withdrawn", stopped.Message);
    }

    [Fact]
    public async Task A_crash_cannot_hide_a_surplus_reply()
    {
        var simulator = Unseen("if x == 4: os._exit(1)\n" + RepeatsLate);
        await Assert.ThrowsAsync<AnswersWithdrawnException>(() => _bench.EvaluateAsync(simulator, 1, 2, 3, 4, 5, 6));
    }

    [Theory]
    [InlineData("x", 0)]
    [InlineData("x + os.getpid()", 1)]
    public async Task A_crash_withdraws_no_answer_that_may_be_sound(string value, int warnings)
    {
        var answers = await _bench.EvaluateAsync(Unseen($"if x == 3: os._exit(1)\nreply(f={value})"), 1, 2, 3, 4);
        Assert.Equal([false, false, true, false], answers.Select(answer => answer.Failure is not null));
        Assert.Equal(warnings, _bench.Warnings.Count(warning => warning.Contains("does not repeat", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Where_answers_are_final_an_unseen_script_gets_a_process_for_each_point()
    {
        var problem = Bench.ProblemOf(Unseen("reply(f=x + 100); time.sleep(0.05); reply(f=x)"));
        await using var model =
            ((SimulatorModel)problem.Parts.Model).Open(new() { AnswersAreFinal = true, Warn = _bench.Warnings.Add });
        for (var x = 1; x <= 3; x++)
        {
            Assert.Equal(x, (await Bench.ComputeAsync(model, problem, x, x))["f"]);
        }

        Assert.Single(_bench.Warnings, warning => warning.Contains("a process for each point", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_echoed_id_pairs_the_answers_of_any_script()
    {
        var body = "log('pids', os.getpid())\n" + RepeatsLate.Replace("f=x", "f=x, job=point['job']", StringComparison.Ordinal);
        var answers = await _bench.EvaluateAsync(Unseen(body) with { Id = "job" }, 1, 2, 3, 4);
        Assert.Equal([1, 2, 3, 4], answers.Select(answer => answer["f"]));
        Assert.Single(_bench.Folder.Lines("pids").Distinct());
        Assert.Contains("late were ignored", Assert.Single(_bench.Warnings));
    }

    [Theory]
    [InlineData("reply(f=x)")]
    [InlineData("reply(f=x, id=None)")]
    public async Task A_reply_without_its_id_fails_the_point(string body)
    {
        var answers = await _bench.EvaluateAsync(_bench.Script(body, SimulatorMode.Stream) with { Id = "id" }, 1);
        Assert.Contains("does not echo the number that its point had as 'id'", answers[0].Failure);
    }

    [Theory]
    [InlineData("id = 'id'", "needs mode = \"stream\"")]
    [InlineData("id = 'x'\nmode = 'stream'", "'x' is a variable or an output")]
    [InlineData("id = 'f'\nmode = 'stream'", "'f' is a variable or an output")]
    [InlineData("id = true\nmode = 'stream'", "the name of a key")]
    public void A_faulty_id_is_refused(string keys, string cause) => Refusals.Check(
        $"minimize = 'f'\n[variables]\nx = [0, 1]\n[simulator]\ncommand = ['sim']\noutputs = ['f']\n{keys.Insert(5, "→")}",
        cause);

    private static void SkipUnlessTurnsAreVisible() =>
        Assert.SkipUnless(File.Exists("/proc/self/syscall"), "Only Linux shows that a process waits for its input.");

    private Simulator Unseen(string body) =>
        _bench.Program(ReadingAhead + "    " + body.Replace("\n", "\n    ", StringComparison.Ordinal), SimulatorMode.Stream);
}
