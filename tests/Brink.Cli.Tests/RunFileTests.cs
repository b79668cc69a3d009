using System.Globalization;
using System.Text.Json;
using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class RunFileTests : IDisposable
{
    private const string Prelude = """
        import json, os, sys, time
        def log(name, text):
            with open(name, 'a') as file: file.write(f'{text}\n')
        def answer(x, y): print(json.dumps({'f': (x - 1) ** 2 + (y - 2) ** 2, 'g': x + y}), flush=True)
        for line in sys.stdin:
            log('calls', line.strip())
            x, y = json.loads(line).values()

        """;

    private readonly Sandbox _box = new();

    private string RunPath => _box.PathOf("p.brink");

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_run_killed_at_twenty_random_moments_ends_as_an_unbroken_one()
    {
        const int Workers = 2;
        var problem = Problem("time.sleep(0.002); answer(x, y)");
        string[] solve = ["solve", problem, "--seed", "5", "--max-evals", "900", "--target", "0", "--workers", "2", "--json"];
        var unbroken = Sandbox.Run([.. solve, "--no-run"]).Json;
        File.Delete(_box.PathOf("calls"));
        var random = new Random(1);
        for (var kill = 0; kill < 20; kill++)
        {
            var calls = Lines("calls").Length + random.Next(1, 30);
            using var process = _box.Start(Sandbox.ToolCommand(File.Exists(RunPath) ? ["resume", RunPath] : solve));
            await (kill % 4 == 0 ? Task.Delay(random.Next(400))
                : Eventually.Holds(() => Lines("calls").Length >= calls || process.HasExited));
            process.Kill();
            await process.WaitForExitAsync();
        }

        var resumed = Sandbox.Run("resume", RunPath, "--json");
        Assert.Equal("", resumed.Error);
        Assert.Equal(Gist(unbroken), Gist(resumed.Json));
        Assert.InRange(Lines("calls").Length, 900, 900 + (20 * Workers));
    }

    [Fact]
    public void A_simulator_that_hangs_crashes_and_stays_silent_still_leads_to_the_optimum()
    {
        var problem = Problem("""
            if len(open('calls').readlines()) % 11 == 0: sys.exit('flaky')
            if x > 4.5: time.sleep(600)
            if y > 3: sys.exit(3)
            if x > -2: answer(x, y)
            """, "timeout = '1s'", mode: "once");
        var result = Sandbox.Run("solve", problem, "--seed", "1", "--max-evals", "100", "--run", RunPath, "--json");
        Assert.InRange(result.Json.GetProperty("objective").GetDouble(), 0.5 - 1e-9, 0.501);
        var stored = RunFile.ReadEvaluations(RunPath).ToArray();
        Assert.Contains(stored, each => each.Failure?.Contains("flaky", StringComparison.Ordinal) == true);
        Assert.All(stored.Where(each => each.Failure is null), each => Assert.Equal(each["x"] + each["y"], each["g"]));
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public async Task A_signal_leaves_no_simulator_running_and_no_point_failed(string signal, int code)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such signals.");
        var problem = Problem("if len(open('calls').readlines()) == 4: log('hung', os.getpid()); time.sleep(600)\nanswer(x, y)");
        var process = _box.Start(Sandbox.ToolCommand("solve", problem, "--max-evals", "10", "--json"));
        await Eventually.Holds(() => Lines("hung").Length > 0);
        Assert.Equal("running", Sandbox.Run("show", RunPath, "--json").Json.GetProperty("status").GetString());
        Assert.Equal(2, Sandbox.Run("resume", RunPath).Code);

        await Sandbox.FinishAsync(
            _box.Start(["sh", "-c", $"kill -{signal} {process.Id.ToString(CultureInfo.InvariantCulture)}"]));
        var stopped = await Sandbox.FinishAsync(process);
        await Eventually.HasEnded(Lines("hung")[0]);
        Assert.Equal(code, stopped.Code);
        Assert.Equal(code == 130, stopped.Error.Contains("brink resume p.brink", StringComparison.Ordinal));
        var shown = Sandbox.Run("show", RunPath, "--json").Json;
        Assert.Equal(("cancelled", 3, 4),
            (shown.GetProperty("status").GetString(), shown.GetProperty("evaluations").GetInt32(), Lines("calls").Length));
        Assert.Equal(0, Sandbox.Run("resume", RunPath, "--json").Json.GetProperty("failed").GetInt32());
        Assert.Equal(Lines("calls")[3], Lines("calls")[4]);
    }

    [Fact]
    public async Task Each_simulator_run_gets_a_file_of_its_own_and_says_where()
    {
        string[] solve = Sandbox.ToolCommand("solve", Problem("answer(x, y)"), "--max-evals", "2", "--json");
        var replies = await Task.WhenAll(Sandbox.FinishAsync(_box.Start(solve)), Sandbox.FinishAsync(_box.Start(solve)));
        Assert.Equal(["p-2.brink", "p.brink"],
            replies.Select(reply => reply.Json.GetProperty("run").GetString()).Order(StringComparer.Ordinal));
        Assert.All(replies, reply => Assert.Contains("is kept in p", reply.Error));
    }

    [Fact]
    public void A_changed_formula_is_refused_by_resume_and_taken_by_reuse()
    {
        var problem = Problem("answer(x, y)");
        Sandbox.Run("solve", problem, "--max-evals", "40", "--seed", "1", "--run", RunPath);
        File.WriteAllText(problem, File.ReadAllText(problem).Replace("g <= 2", "g <= 1.9", StringComparison.Ordinal));
        var refused = Sandbox.Run("resume", RunPath);
        Assert.Equal(2, refused.Code);
        Assert.Contains("--reuse", refused.Error);

        var reused = Sandbox.Run("solve", problem, "--reuse", RunPath, "--max-evals", "1", "--no-run", "--json").Json;
        Assert.Equal((1, 41), (reused.GetProperty("evaluations").GetInt32(), Lines("calls").Length));
        Assert.InRange(reused.GetProperty("objective").GetDouble(), 0.6,
            RunFile.ReadEvaluations(RunPath).Where(each => each["g"] <= 1.9).Min(each => each.Objective));
    }

    [Fact]
    public void A_run_of_formulas_needs_nothing_but_its_file()
    {
        var problem = _box.Write("f.toml", "minimize = 'x^2'\n[variables]\nx = [-1, 2]");
        Sandbox.Run("solve", problem, "--solver", "es:mutation=cauchy,parents=3,offspring=9",
            "--max-evals", "20", "--run", RunPath);
        File.Delete(problem);
        var resumed = Sandbox.Run("resume", RunPath, "--max-evals", "50", "--json");
        Assert.Equal((0, "", 50), (resumed.Code, resumed.Error, resumed.Json.GetProperty("evaluations").GetInt32()));
        Assert.Equal(resumed.Out,
            Sandbox.Run("show", RunPath, "--json", "--csv", _box.PathOf("all.csv"), "--report", _box.PathOf("r.html")).Out);
        Assert.Equal(51, Lines("all.csv").Length);
        Assert.Equal(2, Sandbox.Run("show", RunPath, "--csv", RunPath).Code);
    }

    [Fact]
    public void Check_shows_the_whole_exchange_and_no_output_can_act_on_the_terminal()
    {
        var problem = Problem("print('\\x1b[2J[red]<b>', file=sys.stderr); print('{\"F\": 1}')", mode: "once");
        var check = Sandbox.Run("check", problem);
        Assert.Equal(1, check.Code);
        Assert.All(["sim.py", """{"x":0.0,"y":0.0}""", """{"F": 1}""", "[2J[red]<b>", "has no 'f', only F"], part =>
            Assert.Contains(part, check.Out));
        Assert.Equal(0, Sandbox.Run("check", problem, "--json").Json.GetProperty("exchange").GetProperty("exit_code").GetInt32());

        var solve = Sandbox.Run("solve", problem, "--run", RunPath, "--report", _box.PathOf("r.html"));
        Assert.Equal(1, solve.Code);
        Assert.Contains("seems broken", solve.Error);
        Assert.DoesNotContain('\u001B', check.Out + solve.Out + solve.Error);
        Assert.DoesNotContain("[red]<b>", File.ReadAllText(_box.PathOf("r.html")));
    }

    private static string Gist(JsonElement result) =>
        string.Concat("status variables objective evaluations rejected".Split(' ').Select(name => result.GetProperty(name)));

    private string[] Lines(string name) => ScratchFolder.LinesOf(_box.PathOf(name));

    private string Problem(string body, string settings = "", string mode = "stream")
    {
        _box.Write("sim.py", $"{Prelude}    {body.Replace("\n", "\n    ", StringComparison.Ordinal)}");
        return _box.Write("p.toml", $"""
            minimize = "f"
            [variables]
            x = [-5, 5]
            y = [-5, 5]
            [constraints]
            sum = "g <= 2"
            [simulator]
            command = ['{Installed.Python}', "-S", "sim.py"]
            mode = "{mode}"
            outputs = ["f", "g"]
            {settings}
            """);
    }
}
