using System.Text.Json;
using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class MatrixTests : IDisposable
{
    private const string Best = "[[0,1,2],[1,2,0]]";

    private readonly Sandbox _box = new();

    private string RunPath => _box.PathOf("p.brink");

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_matrix_keeps_its_rows_from_the_simulator_to_the_run_file_and_back()
    {
        var solved = Sandbox.Run("solve", Problem("[2, 3]"), "--seed", "1", "--target", "0", "--run", RunPath, "--json");
        var shown = Sandbox.Run("show", RunPath, "--json", "--csv", _box.PathOf("all.csv"), "--report", _box.PathOf("p.html"));
        var reused = Sandbox.Run("solve", Problem("[2, 3]"), "--reuse", RunPath, "--target", "0", "--no-run", "--json");

        Assert.All([solved, shown, reused], reply =>
            Assert.Equal(Best, JsonSerializer.Serialize(reply.Json.GetProperty("variables").GetProperty("m"))));
        Assert.Equal(0, reused.Json.GetProperty("evaluations").GetInt32());
        Assert.StartsWith("evaluation,m[1][1],m[1][2],m[1][3],m[2][1],", File.ReadAllText(_box.PathOf("all.csv")));
        Assert.Contains("m[2][3]", File.ReadAllText(_box.PathOf("p.html")));
        Assert.Contains("m[2][3]", Sandbox.Run("show", RunPath).Out);
        Assert.Contains("no variable 'm' of that size", Sandbox.Run("solve", Problem("[3, 2]"), "--reuse", RunPath).Error);
    }

    private string Problem(string size)
    {
        _box.Write("sim.py", $$"""
            import json, sys
            for line in sys.stdin:
                m, best = json.loads(line)['m'], {{Best}}
                print(json.dumps({'f': sum((m[i][j] - best[i][j]) ** 2 for i in range(2) for j in range(3))}), flush=True)
            """);
        return _box.Write("p.toml", $$"""
            minimize = "f"
            [variables]
            m = { size = {{size}}, min = 0, max = 2, integer = true }
            [simulator]
            command = ['{{Installed.Python}}', "-S", "sim.py"]
            mode = "stream"
            outputs = ["f"]
            """);
    }
}
