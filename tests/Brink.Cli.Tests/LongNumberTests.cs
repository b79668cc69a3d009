using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class LongNumberTests : IDisposable
{
    private const string Area = "min = 1e-5, max = 1e-3, start = 5e-4";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(Area, "f = 1 / float(text[:15])", "with the same numbers rounded")]
    [InlineData("min = 0, max = 1, start = 0.5", "f = 7 + float(text[:15])", "with the same numbers rounded")]
    [InlineData("min = 1, max = 9, start = 5", "assert len(text) < 12, 'bad card'; f = 1", "bad card")]
    [InlineData("min = 0, max = 9, start = 5", "assert float(text) > 1 and len(text) < 12, 'bad card'; f = 1", "bad card")]
    public void Check_finds_a_reader_that_a_round_start_would_hide(string range, string reader, string cause)
    {
        var check = Check(range, "{{x}}", reader);
        Assert.Equal(1, check.Code);
        Assert.Contains("misread long numbers", check.Error);
        Assert.Contains(cause, check.Json.GetProperty("long_numbers").GetProperty("fault").GetString());
    }

    [Theory]
    [InlineData(Area, "{{x:W15}}", "f = 1 / float(text[:15])")]
    [InlineData(Area, "{{x}}", "f = 1 / float(text[:20])")]
    [InlineData("min = 1, max = 9, start = 5", "{{x}}", "f = float(text) - 5")]
    [InlineData("min = 1, max = 9, start = 5", "{{x}}", "f = float(float(text) > 5)")]
    [InlineData("min = 1, max = 9, start = 5", "{{x}}", "assert float(text) <= 5; f = 1")]
    [InlineData("min = 1, max = 9, start = 5", "{{x}}", "import random; f = random.random()")]
    public void Check_blames_no_slope_step_edge_or_noise(string range, string placeholder, string reader)
    {
        var check = Check(range, placeholder, reader);
        Assert.Equal((0, null), (check.Code, check.Json.GetProperty("long_numbers").GetProperty("fault").GetString()));
    }

    [Theory]
    [InlineData("{{area}}", 0, "the same as with short numbers")]
    [InlineData("{{area:R}}", 1, "WRONG: ")]
    public void Check_shows_whether_CalculiX_reads_the_bar(string placeholder, int code, string verdict)
    {
        _ = Installed.Program("ccx");
        var folder = ScratchFolder.InRepository("tests/cases/simulators/bar");
        _sandbox.Write("bar.inp", File.ReadAllText($"{folder}/bar.inp").Replace("{{area}}", placeholder));
        var check = Sandbox.Run("check", _sandbox.Write("bar.toml", File.ReadAllText($"{folder}/bar.toml")));
        Assert.Equal(code, check.Code);
        Assert.Contains(verdict, check.Out);
    }

    private Reply Check(string range, string placeholder, string reader)
    {
        _sandbox.Write("sim.py", $"import sys\ntext = sys.argv[1]\n{reader}\nprint('{{\"f\": %r}}' % f)");
        return Sandbox.Run("check", "--json", _sandbox.Write("p.toml", $$"""
            minimize = "f"
            [variables]
            x = { {{range}} }
            [simulator]
            command = ['{{Installed.Python}}', "-S", "sim.py", "{{placeholder}}"]
            outputs = ["f"]
            """));
    }
}
