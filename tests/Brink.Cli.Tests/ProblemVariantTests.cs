using Brink.Testing;

namespace Brink.Cli.Tests;

/// <summary>How --set, [objectives] and [experiment] pass through check, solve, resume and reuse.</summary>
public sealed class ProblemVariantTests : IDisposable
{
    private const string Front = """
        [objectives]
        near = { minimize = "(x - shift)^2 + y^2" }
        far = { maximize = "x + cost[metal]", worst = -9 }
        [variables]
        x = [-5, 5]
        y = [-5, 5]
        metal = { choices = ["steel", "brass", "tin"] }
        [let]
        shift = 0
        cost = [0, -1, -2]
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Check_explains_several_objectives()
    {
        var path = _sandbox.Write("p.toml", Front);

        Assert.Matches(@"Maximise +far = x \+ cost\[metal\], no worse than -9[\s\S]*Set +shift=2[\s\S]*near = 4 ",
            Sandbox.Run("check", path, "--set", "shift=2").Out);
        Assert.Equal(-9, Sandbox.Run("check", path, "--json").Json
            .GetProperty("objective_formulas").GetProperty("far").GetProperty("worst").GetDouble());
    }

    [Fact]
    public void An_experiment_is_explained_by_check_and_refused_by_commands_that_evaluate()
    {
        var path = _sandbox.Write(
            "lab.toml", "maximize = 'yield'\n[variables]\nheat = [20, 90]\n[experiment]\noutputs = ['yield']");

        var check = Sandbox.Run("check", path);

        Assert.Equal(0, check.Code);
        Assert.Matches(@"Measured +yield", check.Out);
        Assert.All(["solve", "evaluate", "compare"], command => Assert.True(
            Sandbox.Run(command, path) is { Code: 2 } reply
                && reply.Error.Contains("brink ask lab.toml", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_resumed_front_keeps_what_was_set_and_refuses_a_change()
    {
        var (path, run) = (_sandbox.Write("p.toml", Front), _sandbox.PathOf("p.brink"));
        string[] solve =
            ["solve", path, "--set", "shift=2", "--set", "metal=brass", "--solver", "random", "--seed", "1", "--json"];
        var whole = Sandbox.Run([.. solve, "--max-evals", "200"]);
        Sandbox.Run([.. solve, "--max-evals", "100", "--run", run]);

        Assert.Contains("what --set gives", Sandbox.Run("resume", run, "--set", "shift=3", "--set", "metal=brass").Error);
        _sandbox.Write("p.toml", Front.Replace("x + cost", "y + cost"));
        Assert.Contains("a formula", Sandbox.Run("resume", run, "--ignore-changes").Error);
        File.Delete(path);
        var resumed = Sandbox.Run("resume", run, "--max-evals", "200", "--json");

        Assert.Equal((0, ""), (resumed.Code, resumed.Error));
        Assert.Equal(whole.Json.GetProperty("front").GetRawText(), resumed.Json.GetProperty("front").GetRawText());
        Assert.All(resumed.Json.GetProperty("front").EnumerateArray(),
            point => Assert.Equal("brass", point.GetProperty("variables").GetProperty("metal").GetString()));
    }

    [Fact]
    public void A_run_is_reused_under_another_number_unless_that_reaches_the_simulator()
    {
        _sandbox.Write("sim.py", "import sys\nprint('{\"f\": %s}' % sys.argv[1])");
        var run = _sandbox.PathOf("p.brink");
        var path = _sandbox.Write("p.toml", $$$"""
            minimize = "abs(f - wanted)"
            [variables]
            x = { min = 1, max = 4, integer = true }
            [let]
            gain = 10
            wanted = 10
            [simulator]
            command = ['{{{Installed.Python}}}', "-S", "sim.py", "{{gain * x}}"]
            outputs = ["f"]
            """);
        Sandbox.Run("solve", path, "--run", run);
        Reply Reuse(string set) => Sandbox.Run("solve", path, "--reuse", run, "--no-run", "--json", "--set", set);

        Assert.Matches(@"""x"": 3[\s\S]*""evaluations"": 0", Reuse("wanted=30").Out);
        Assert.Matches(@"""x"": 2[\s\S]*""evaluations"": 0", Reuse("x=2").Out);
        Assert.Equal(0, Reuse("gain=1e1").Code);
        Assert.Contains("a formula that a template uses has changed", Reuse("gain=11").Error);
    }

    [Fact]
    public void A_problem_file_cannot_set_its_own_numbers() =>
        Assert.Contains("'set' is not a key",
            Sandbox.Run("solve", _sandbox.Write("p.toml", Front + "\n[solver]\nset = 'shift=1'")).Error);
}
