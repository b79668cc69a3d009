using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class ChoiceTests : IDisposable
{
    private const string Best = "=1+1 <b>\"é\"";
    private const string Labels = $"'steel', '{Best}', 'oak'";

    private readonly Sandbox _box = new();

    private string RunPath => _box.PathOf("p.brink");

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("once")]
    [InlineData("stream")]
    [InlineData("files")]
    public void A_choice_is_its_label_from_the_simulator_to_every_report(string mode)
    {
        var solved = Sandbox.Run("solve", Problem(Labels, mode), "--solver", "random", "--run", RunPath, "--json");
        var shown = Sandbox.Run("show", RunPath, "--json", "--csv", _box.PathOf("all.csv"), "--report", _box.PathOf("p.html"));

        Assert.All([solved, shown], reply => Assert.Equal((Best, 3, "exhausted"), Gist(reply)));
        Assert.Contains(Best, Sandbox.Run("show", RunPath).Out);
        Assert.Contains("\"'=1+1 <b>\"\"é\"\"\"", File.ReadAllText(_box.PathOf("all.csv")));
        Assert.Contains("=1+1 &lt;b&gt;", File.ReadAllText(_box.PathOf("p.html")));
        Assert.DoesNotContain("=1+1 <b>", File.ReadAllText(_box.PathOf("p.html")));
    }

    [Fact]
    public void Reuse_follows_the_labels_and_resuming_refuses_another_list()
    {
        Sandbox.Run("solve", Problem(Labels), "--solver", "random", "--run", RunPath);

        var changed = Problem($"'{Best}', 'brass', 'steel'");
        var reused = Sandbox.Run("solve", changed, "--solver", "random", "--reuse", RunPath, "--no-run", "--json");
        var resumed = Sandbox.Run("resume", RunPath, "--ignore-changes");

        Assert.Equal((Best, 1, "exhausted"), Gist(reused));
        Assert.Equal(2, resumed.Code);
        Assert.Contains("the variable 'm'", resumed.Error);
    }

    [Fact]
    public void A_run_with_a_choice_resumes()
    {
        Sandbox.Run("solve", Problem(Labels), "--solver", "random", "--max-evals", "1", "--run", RunPath);

        Assert.Equal((Best, 3, "exhausted"), Gist(Sandbox.Run("resume", RunPath, "--max-evals", "9", "--json")));
    }

    [Fact]
    public void A_run_of_numbers_is_not_reused_for_labels()
    {
        var numbers = _box.Write("n.toml", "minimize = 'm'\n[variables]\nm = { values = [1, 2] }");
        var labels = _box.Write("l.toml", "minimize = '[2, 1][m]'\n[variables]\nm = { choices = ['a', 'b'] }");
        Sandbox.Run("solve", numbers, "--run", RunPath);

        Assert.Contains("a choice in one problem and a number", Sandbox.Run("solve", labels, "--reuse", RunPath).Error);
    }

    [Theory]
    [InlineData("{ size = 2, choices = ['a', 'b'] }", 2, "one of a, b")]
    [InlineData("{ size = 2, min = 1, max = 3, integer = true, distinct = true }", 1, "1 to 3, integer, distinct")]
    [InlineData("{ min = 1, max = 10, series = 'E12' }", 1, "1 to 10, E12 series")]
    [InlineData("{ binary = true }", 1, "0 to 1, integer")]
    public void A_run_file_keeps_the_kind_and_only_a_choice_raises_its_format(string variable, int format, string range)
    {
        // The last byte of user_version, in SQLite's header.
        const int FormatOffset = 63;

        Sandbox.Run("solve", _box.Write("p.toml", $"minimize = '1'\n[variables]\nv = {variable}"), "--run", RunPath);

        Assert.Equal(format, File.ReadAllBytes(RunPath)[FormatOffset]);
        Assert.Contains(range, Sandbox.Run("show", RunPath).Out);
    }

    private static (string Label, int Evaluations, string Status) Gist(Reply reply) => (
        reply.Json.GetProperty("variables").GetProperty("m").GetString(),
        reply.Json.GetProperty("evaluations").GetInt32(),
        reply.Json.GetProperty("status").GetString());

    private string Problem(string labels, string mode = "stream")
    {
        _box.Write("sim.py", """
            import json, sys
            for line in sys.stdin:
                print(json.dumps({'f': -len(json.loads(line)['m'])}), flush=True)
            """);
        return _box.Write("p.toml", $$$"""
            minimize = "f"
            [variables]
            m = { choices = [{{{labels}}}] }
            [simulator]
            command = ['{{{Installed.Python}}}', "-S", "{{problem_dir}}/sim.py"]
            mode = "{{{mode}}}"
            outputs = ["f"]
            """);
    }
}
