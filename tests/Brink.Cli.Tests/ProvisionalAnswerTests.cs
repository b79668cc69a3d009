using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class ProvisionalAnswerTests : IDisposable
{
    // Its thread reads ahead, so that Brink cannot see a turn end. Files tell it when to reply twice and when to stall.
    // Once a reply ahead, it prints only while a point is waiting, so that no surplus shows before its input ends.
    private const string Script = """
        import json, os, queue, sys, threading, time
        lines = queue.Queue()
        def read():
            for line in sys.stdin: lines.put(line)
            lines.put(None)
        threading.Thread(target=read, daemon=True).start()
        def await_points(count):
            while lines.qsize() < count and None not in list(lines.queue): time.sleep(0.01)
        is_ahead = False
        for call, line in enumerate(iter(lines.get, None), 1):
            open('calls', 'a').write('call\n')
            if os.path.exists(f'stall-{call}'): time.sleep(600)
            if is_ahead: await_points(1)
            reply = json.dumps({'f': json.loads(line)['x']})
            print(reply)
            if os.path.exists(f'repeat-{call}'):
                is_ahead = True
                await_points(1)
                print(reply)
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    private string RunPath => _sandbox.PathOf("run.brink");

    private int Calls => ScratchFolder.LinesOf(_sandbox.PathOf("calls")).Length;

    [Fact]
    public void A_run_that_ends_in_order_leaves_nothing_provisional()
    {
        Assert.Equal(0, Sandbox.Run(Solve()).Code);
        Assert.DoesNotContain("provisional", Sandbox.Run("show", RunPath).Error);
        Assert.Equal(0, Sandbox.Run("resume", RunPath).Code);
        Assert.Equal(8, Calls);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Mispaired_answers_leave_the_run_file_and_are_made_good_on_resuming(int workers)
    {
        var fault = _sandbox.Write("repeat-2", "");
        var solve = Sandbox.Run([.. Solve(), "--workers", $"{workers}", "--json"]);
        Assert.Equal(1, solve.Code);
        Assert.Contains("withdrawn", solve.Error);
        Assert.InRange(PairedEvaluations(), 0, 6);

        File.Delete(fault);
        Assert.Equal(0, Sandbox.Run("resume", RunPath).Code);
        Assert.Equal(8, PairedEvaluations());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_killed_run_is_audited_before_it_is_trusted(bool hasSurplus)
    {
        string[] faults = [_sandbox.Write("stall-6", ""), _sandbox.Write(hasSurplus ? "repeat-2" : "nothing", "")];
        var process = _sandbox.Start(Sandbox.ToolCommand(Solve()));
        await Eventually.Holds(() => Calls == 6 && RunFile.ReadEvaluations(RunPath).Count() == (hasSurplus ? 6 : 5));
        process.Kill();
        await Sandbox.FinishAsync(process);
        Array.ForEach(faults, File.Delete);

        Assert.Contains("answers are provisional", Sandbox.Run("show", RunPath).Error);
        Assert.Contains("Resume it", Sandbox.Run("solve", _sandbox.PathOf("p.toml"), "--no-run", "--reuse", RunPath).Error);
        var resume = Sandbox.Run("resume", RunPath);
        Assert.Equal((0, hasSurplus), (resume.Code, resume.Error.Contains("withdrawn", StringComparison.Ordinal)));
        Assert.Equal(8, PairedEvaluations());
        Assert.DoesNotContain("provisional", Sandbox.Run("show", RunPath).Error);

        // The audit of sound answers costs one call, and the three points that were left cost one each.
        Assert.Equal(hasSurplus ? 6 + 4 + 8 : 6 + 1 + 3, Calls);
    }

    private int PairedEvaluations()
    {
        var evaluations = RunFile.ReadEvaluations(RunPath).ToList();
        Assert.All(evaluations, evaluation => Assert.Equal(evaluation.Variables[0], evaluation.Objective));
        return evaluations.Count;
    }

    private string[] Solve()
    {
        _sandbox.Write("sim.py", Script);
        var problem = _sandbox.Write("p.toml", $"""
            minimize = "f"
            [variables]
            x = [0, 1]
            [simulator]
            command = ['{Installed.Python}', "-S", "sim.py"]
            mode = "stream"
            outputs = ["f"]
            """);
        return ["solve", problem, "--solver", "random", "--seed", "1", "--max-evals", "8", "--run", RunPath];
    }
}
