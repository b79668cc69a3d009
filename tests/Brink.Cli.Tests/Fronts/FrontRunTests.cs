using System.Globalization;
using System.Text.Json;
using Brink.Testing;
using Microsoft.Data.Sqlite;

namespace Brink.Cli.Tests.Fronts;

/// <summary>The default solver's front through a simulator, with workers, run files and reuse.</summary>
public sealed class FrontRunTests : IDisposable
{
    private const string Model = """
        import json, sys
        for line in sys.stdin:
            x = json.loads(line)
            with open("calls", "a") as calls:
                calls.write(".")
            print(json.dumps({"near": x["a"] ** 2 + x["b"] ** 2, "far": (x["a"] - 2) ** 2 + x["b"] ** 2 + x["n"]}), flush=True)
        """;

    private readonly Sandbox _sandbox = new();
    private readonly string _problem;

    public FrontRunTests()
    {
        _sandbox.Write("model.py", Model);
        _problem = _sandbox.Write("p.toml", $$"""
            [objectives]
            near = { minimize = "near" }
            far = { minimize = "far" }
            [variables]
            a = [-3, 3]
            b = [-3, 3]
            n = { min = 0, max = 3, integer = true }
            [constraints]
            apart = "near >= 1 or near <= 0.5"
            [simulator]
            command = ['{{Installed.Python}}', "-S", "model.py"]
            mode = "stream"
            outputs = ["near", "far"]
            """);
    }

    private string RunFile => _sandbox.PathOf("p.brink");

    private long Calls => new FileInfo(_sandbox.PathOf("calls")).Length;

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Workers_do_not_change_the_front() => Assert.Equal(
        FrontOf(Solve(60, "--no-run", "--batch", "4", "--workers", "1")),
        FrontOf(Solve(60, "--no-run", "--batch", "4", "--workers", "3")));

    [Fact]
    public void A_run_that_lost_its_last_evaluations_pays_only_for_those_and_ends_with_the_same_front()
    {
        var whole = FrontOf(Solve(60, "--run", RunFile));
        using (var database = new SqliteConnection($"Data Source={RunFile};Pooling=False"))
        {
            database.Open();
            using var command = database.CreateCommand();
            command.CommandText = "DELETE FROM evaluations WHERE number > 40";
            command.ExecuteNonQuery();
        }

        var resumed = Sandbox.Run("resume", RunFile, "--json");

        Assert.Equal(whole, FrontOf(resumed));
        Assert.Equal(80, Calls);
    }

    [Fact]
    public void An_extended_run_pays_for_nothing_twice_and_its_front_has_every_point_that_none_dominates()
    {
        var table = _sandbox.PathOf("all.csv");
        Solve(40, "--run", RunFile);

        var front = FrontOf(Sandbox.Run("resume", RunFile, "--max-evals", "80", "--json"));

        Assert.Equal(80, Calls);
        Sandbox.Run("show", RunFile, "--csv", table);
        string[][] rows = [.. File.ReadLines(table).Select(line => line.Split(','))];
        double Cell(string[] row, string title) => double.Parse(row[Array.IndexOf(rows[0], title)], CultureInfo.InvariantCulture);
        var feasible = rows[1..].Select(row => (Near: Cell(row, "near"), Far: Cell(row, "far")))
            .Where(point => point.Near is >= 1 or <= 0.5).Distinct().ToArray();
        Assert.Equal(feasible.Where(point => !feasible.Any(other => other != point && Covers(other, point))).Order(), front);
    }

    [Theory]
    [InlineData("p.brink")]
    [InlineData("front.csv")]
    public void A_reused_front_loses_no_point(string source)
    {
        var earlier = FrontOf(Solve(60, "--run", RunFile, "--front", _sandbox.PathOf("front.csv")));

        var later = FrontOf(Solve(5, "--no-run", "--reuse", _sandbox.PathOf(source)));

        Assert.Equal(65, Calls);
        Assert.All(earlier, point => Assert.Contains(later, other => Covers(other, point)));
    }

    [Fact]
    public void A_solver_for_one_objective_names_those_for_several() => Assert.Contains(
        "takes one objective, and this problem has several. Use auto or random.",
        Sandbox.Run("solve", _sandbox.Write("beam.toml", Beam.Text), "--solver", "cma").Error);

    private static bool Covers((double Near, double Far) one, (double Near, double Far) other) =>
        one.Near <= other.Near && one.Far <= other.Far;

    private static (double Near, double Far)[] FrontOf(Reply reply)
    {
        Assert.True(reply.Code == 0, reply.Error);
        static double Value(JsonElement point, string name) => point.GetProperty("objectives").GetProperty(name).GetDouble();
        (double, double)[] front =
            [.. reply.Json.GetProperty("front").EnumerateArray().Select(point => (Value(point, "near"), Value(point, "far")))];
        Assert.InRange(front.Length, 3, 80);
        return front;
    }

    private Reply Solve(int evaluations, params string[] flags) =>
        Sandbox.Run(["solve", _problem, "--seed", "1", "--max-evals", $"{evaluations}", "--json", .. flags]);
}
