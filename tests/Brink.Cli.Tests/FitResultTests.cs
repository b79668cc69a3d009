using System.Text.Json;

namespace Brink.Cli.Tests;

public sealed class FitResultTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_fit_is_the_same_when_solved_shown_and_resumed()
    {
        var (problem, run, page) = (Problem(), _box.PathOf("p.brink"), _box.PathOf("p.html"));

        var solved = Sandbox.Run("solve", problem, "--seed", "1", "--run", run, "--json").Json;
        var shown = Sandbox.Run("show", run, "--json", "--report", page).Json;
        var resumed = Sandbox.Run("resume", run, "--json").Json;

        var errors = solved.GetProperty("standard_errors");
        Assert.All(errors.GetProperty("b").EnumerateArray(), error => Assert.Equal(JsonValueKind.Null, error.ValueKind));
        Assert.Equal(Math.Sqrt(0.032 / 2 * 1.5), errors.GetProperty("c").GetDouble(), 1e-6);
        Assert.Equal(Math.Sqrt(0.032 / 2), solved.GetProperty("residual_deviation").GetDouble(), 1e-9);
        Assert.Contains("'b[1]' and 'b[2]'", solved.GetProperty("warnings")[0].GetString());
        Assert.All(["standard_errors", "residual_deviation", "warnings"], name => Assert.All([shown, resumed], other =>
            Assert.Equal(solved.GetProperty(name).GetRawText(), other.GetProperty(name).GetRawText())));
        Assert.Contains("Warning: The data cannot separate", Sandbox.Run("show", run).Out);
        Assert.Contains("Residuals against &lt;b&gt;time", File.ReadAllText(page));
        Assert.DoesNotContain("<b>time", File.ReadAllText(page));
    }

    [Fact]
    public void Any_other_result_has_no_errors_and_no_warnings()
    {
        var result = Sandbox.Run("solve", "g06", "--seed", "1", "--json").Json;

        Assert.False(result.TryGetProperty("standard_errors", out _));
        Assert.Equal(0, result.GetProperty("warnings").GetArrayLength());
    }

    private string Problem()
    {
        _box.Write("d.csv", "<b>time,y\n10,1.1\n20,1.9\n30,3.1\n40,3.9\n");
        return _box.Write("p.toml", """
            minimize = "sum((b[1] * b[2] * i + c - d.y[i])^2 for i in 1..4)"
            variables = { b = { size = 2, start = 2 }, c = { start = 1 } }
            data.d = "d.csv"
            """);
    }
}
