using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class SeedTests : IDisposable
{
    private const string Key = "seed = 'rng'";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("", "1", true, "")]
    [InlineData("", "os.getpid()", false, "--noisy")]
    [InlineData("[solver]\nnoisy = true", "os.getpid()", false, "")]
    [InlineData(Key, "point['rng']", true, "")]
    [InlineData(Key, "1", true, "seems to ignore 'rng': 4 seeds")]
    [InlineData(Key, "os.getpid()", false, "the same 'rng'")]
    public void Check_says_whether_answers_repeat_and_follow_the_seed(string lines, string answer, bool isSame, string warning)
    {
        _sandbox.Write("sim.py", $"import json, os\npoint = json.loads(input())\nprint(json.dumps(dict(f={answer})))");
        var check = Sandbox.Run("check", "--json", _sandbox.Write("p.toml", $$"""
            minimize = "f"
            [variables]
            x = { min = 0, max = 5, integer = true }
            [simulator]
            command = ['{{Installed.Python}}', "-S", "sim.py"]
            outputs = ["f"]
            {{lines}}
            """));

        Assert.Equal((0, true), (check.Code, check.Json.GetProperty("feasible").GetBoolean()));
        Assert.Equal(isSame, check.Json.GetProperty("repeat").GetProperty("same").GetBoolean());
        Assert.Equal(warning.Length == 0 ? 0 : 1, check.Json.GetProperty("warnings").GetArrayLength());
        Assert.Contains(warning, check.Error);
    }

    [Fact]
    public void The_inventory_follows_its_seed()
    {
        var check = Sandbox.Run("check", Inventory());
        Assert.Equal((0, ""), (check.Code, check.Error));
        Assert.Contains("the same with the same seed, and different with another", check.Out);
    }

    [Fact]
    public void The_inventorys_result_has_its_intervals_in_every_form()
    {
        var (run, report) = (_sandbox.Write("a.txt", "") + ".brink", _sandbox.Write("a.html", ""));
        var solved = Sandbox.Run("solve", Inventory(), "--max-evals", "200", "--seed", "1", "--run", run, "--json");
        var shown = Sandbox.Run("show", run, "--report", report);

        var noise = solved.Json.GetProperty("noise");
        var margin = solved.Json.GetProperty("constraints").GetProperty("service").GetProperty("margin_interval");
        var objective = noise.GetProperty("objective_interval");
        Assert.Equal((0, 0), (solved.Code, shown.Code));
        Assert.InRange(solved.Json.GetProperty("objective").GetDouble(), objective[0].GetDouble(), objective[1].GetDouble());
        Assert.InRange(margin[0].GetDouble(), 0, margin[1].GetDouble());
        Assert.Matches($"Replicates +{noise.GetProperty("replicates").GetInt32()}; the objective's 95% interval", shown.Out);
        Assert.Contains("feasible in the mean", File.ReadAllText(report));
    }

    [Fact]
    public void A_point_that_too_few_replicates_leave_open_is_not_called_feasible()
    {
        var solved = Sandbox.Run("solve", Inventory(), "--max-evals", "3", "--seed", "1", "--no-run");

        Assert.Equal(3, solved.Code);
        Assert.Contains("NOT CONFIRMED", solved.Out);
        Assert.Matches("service +UNCONFIRMED", solved.Out);
    }

    [Fact]
    public void A_run_of_the_inventory_repeats_whatever_the_workers()
    {
        string Outputs(string seed, string workers) => Sandbox.Run(
            "solve", Inventory(), "--no-run", "--json", "--max-evals", "80", "--seed", seed, "--workers", workers)
            .Json.GetProperty("outputs").GetRawText();

        var first = Outputs("1", "1");
        Assert.Equal(first, Outputs("1", "3"));
        Assert.NotEqual(first, Outputs("2", "1"));
    }

    private static string Inventory()
    {
        _ = Installed.Python;
        return ScratchFolder.InRepository("examples/inventory/inventory.toml");
    }
}
