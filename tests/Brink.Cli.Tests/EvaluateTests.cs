using System.Text.Json;
using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class EvaluateTests : IDisposable
{
    private const string Beam = """
        minimize = "price[metal] * sum(h)"
        [variables]
        h = { size = 2, min = 1, max = 10, start = 5 }
        metal = { choices = ["steel", "brass"] }
        [let]
        price = { steel = 1, brass = 3 }
        load = 8
        [constraints]
        strong = "load / h <= 2"
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_point_takes_the_start_for_what_is_not_given()
    {
        var good = Evaluate(Beam, "--at", "metal=brass");
        var bad = Evaluate(Beam, "--at", "metal=steel", "--at", "h[2]=2", "--set", "load=10");

        Assert.Equal((0, 30, 0.4), (good.Code, Number(good.Json, "objective"), Number(good.Json, "constraints.strong.margin")));
        Assert.Equal((3, 7, -3), (bad.Code, Number(bad.Json, "objective"), Number(bad.Json, "constraints.strong.margin")));
        Assert.Equal(2, Number(bad.Json, "constraints.strong.worst_index"));
        Assert.Equal("steel", bad.Json.GetProperty("variables").GetProperty("metal").GetString());
        Assert.False(good.Json.TryGetProperty("pass_rate", out _));
    }

    [Fact]
    public void A_runs_best_point_lies_on_two_edges_and_so_passes_a_quarter_of_its_draws()
    {
        var run = _sandbox.PathOf("beam.brink");
        Sandbox.Run("solve", _sandbox.Write("p.toml", Beam), "--run", run, "--seed", "1", "--set", "load=12");
        var reordered = Beam.Replace("\"steel\", \"brass\"", "\"brass\", \"steel\"");

        var plain = Evaluate(reordered, "--best", run, "--set", "load=12");
        var scattered =
            Evaluate(reordered, "--best", run, "--set", "load=12", "--scatter", "h=±5%", "--repeat", "4000", "--seed", "1");

        Assert.Equal((0, ""), (plain.Code, plain.Error));
        Assert.Equal(12, Number(plain.Json, "objective"), 1e-5);
        Assert.Equal((3, 4000), (scattered.Code, Number(scattered.Json, "evaluations")));
        Assert.Equal(0.25, Number(scattered.Json, "pass_rate"), 0.02);
        Assert.Equal(0.75, Number(scattered.Json, "constraints.strong.break_rate"), 0.02);
        Assert.Equal(0.3 * Math.Sqrt(2.0 / 3), Number(scattered.Json, "spread.objective.deviation"), 0.01);
        Assert.Contains("was solved with --set load=12", Evaluate(Beam, "--best", run).Error);
    }

    [Theory]
    [InlineData("h[1],h[2],metal\n4.5,4,steel\n1,1,brass\n")]
    [InlineData("\uFEFFmetal;h[2];h[1];note\r\nsteel;4;4,5;first\r\nbrass;1;1;\r\n\r\n")]
    public void Each_row_of_a_table_is_evaluated(string table)
    {
        var (points, csv) = (_sandbox.Write("points.csv", table), _sandbox.PathOf("out.csv"));

        var reply = Evaluate(Beam, "--points", points, "--csv", csv);

        Assert.Equal(3, reply.Code);
        Assert.Equal([(2, 8.5), (3, 6)],
            reply.Json.GetProperty("points").EnumerateArray()
                .Select(point => (Number(point, "line"), Number(point, "objective"))));
        Assert.Equal(
            ["h[1],h[2],metal,objective,feasible,strong margin,failure", "4.5,4,steel,8.5,true,0,", "1,1,brass,6,false,-6,"],
            File.ReadAllLines(csv));
        Assert.Matches(@"1 of 2 points feasible[\s\S]*3 +6 +NOT FEASIBLE +strong",
            Sandbox.Run("evaluate", _sandbox.PathOf("p.toml"), "--points", points).Out);
        Assert.Contains("also reads it", Evaluate(Beam, "--points", points, "--csv", points).Error);
    }

    [Fact]
    public void A_hard_equality_is_checked_and_its_variables_cannot_be_scattered()
    {
        const string Mix = """
            minimize = "a + t"
            [variables]
            a = [0, 1]
            b = [0, 1]
            t = { min = 0, max = 9, start = 4 }
            [constraints]
            whole = { rule = "a + b == 1", hard = true }
            """;

        var missed = Evaluate(Mix, "--at", "a=0.5", "--at", "b=3");
        var outside = Evaluate(Mix, "--at", "a=-1", "--at", "b=2");

        Assert.Equal((3, 1, 2.5), (missed.Code, Number(missed.Json, "rejected"), Number(missed.Json, "violation")));
        Assert.Equal((3, 0, 3), (outside.Code, Number(outside.Json, "rejected"), Number(outside.Json, "objective")));
        Assert.Equal(0, Evaluate(Mix, "--at", "a=0.3", "--at", "b=0.7", "--scatter", "t=1").Code);
        Assert.Contains("part of a hard equality", Evaluate(Mix, "--at", "a=0.3", "--at", "b=0.7", "--scatter", "a=1%").Error);
    }

    [Fact]
    public void A_simulator_gets_scattered_values_as_they_are_reported_and_its_table_can_be_reused()
    {
        _sandbox.Write("deck.txt", "{{r:F0}}");
        _sandbox.Write("sim.py", "print('{\"seen\": %s}' % open('deck.txt').read())");
        var csv = _sandbox.PathOf("out.csv");
        var text = $$"""
            [objectives]
            seen = { minimize = "seen" }
            twice = { maximize = "2 * seen" }
            [variables]
            r = { min = 100, max = 1000, series = "E24", start = 470 }
            [simulator]
            mode = "files"
            templates = ["deck.txt"]
            copy = ["sim.py"]
            command = ['{{Installed.Python}}', "-S", "sim.py"]
            outputs = ["seen"]
            """;

        var reply = Evaluate(text, "--scatter", "r=5%", "--repeat", "12", "--workers", "2", "--seed", "1", "--csv", csv);

        var rows = File.ReadAllLines(csv).Select(line => line.Split(',')).ToArray();
        Assert.Equal(["repeat", "r", "seen", "twice", "feasible", "failure"], rows[0]);
        Assert.All(rows[1..], row => Assert.Equal(row[1], row[2]));
        Assert.InRange(rows[1..].DistinctBy(row => row[1]).Count(), 6, 12);
        Assert.Equal((0, 1), (reply.Code, Number(reply.Json, "pass_rate")));
        Assert.Equal(2 * Number(reply.Json, "outputs.seen"), Number(reply.Json, "objectives.twice"), 1e-6);
        Assert.Equal(12, RunFile.Reuse(ProblemFile.Load(_sandbox.PathOf("p.toml")).Problem, csv).Count());
        Assert.Contains("rounds r to steps of 1", Evaluate(text, "--scatter", "r=1", "--repeat", "1").Out);
    }

    [Fact]
    public void A_broken_simulator_ends_the_work_and_one_failure_does_not()
    {
        _sandbox.Write("sim.py", "print('{\"other\": 1}')");
        var text = $"""
            minimize = "f"
            [variables]
            x = [0, 1]
            [simulator]
            command = ['{Installed.Python}', "-S", "sim.py"]
            outputs = ["f"]
            """;

        var once = Evaluate(text, "--at", "x=1");
        var often = Evaluate(text, "--at", "x=1", "--repeat", "1000");

        Assert.Equal((3, 1), (once.Code, Number(once.Json, "failed")));
        Assert.Equal(1, often.Code);
        Assert.InRange(Number(often.Json, "failed"), 1, 30);
        Assert.Contains("seems broken", often.Json.GetProperty("error").GetString());
    }

    [Fact]
    public void An_interruption_still_reports()
    {
        var reply = Sandbox.Run(
            ["evaluate", _sandbox.Write("p.toml", Beam), "--at", "metal=steel", "--repeat", "9"], new(canceled: true));

        Assert.Equal(130, reply.Code);
        Assert.Contains("not evaluated", reply.Out);
        Assert.Matches("Stopped +early, after 0 of 9", reply.Out);
    }

    [Theory]
    [InlineData("no value and no start for metal")]
    [InlineData("Did you mean 'metal'", "--at", "metl=steel")]
    [InlineData("Change it with --set", "--at", "load=3")]
    [InlineData("--at 'h=1,5': A list goes in square brackets", "--at", "h=1,5")]
    [InlineData("move it to [variables]", "--scatter", "load=5%")]
    [InlineData("from 0% to 100%", "--scatter", "h=-5%")]
    [InlineData("has a comma", "--scatter", "h=2,5%")]
    [InlineData("the form NAME=VALUE", "--scatter", "5%")]
    [InlineData("--repeat: '0' is not a whole number", "--repeat", "0")]
    [InlineData("either --points or --best", "--points", "a.csv", "--best", "a.brink")]
    public void Bad_input_is_refused(string cause, params string[] flags)
    {
        var reply = Evaluate(Beam, flags);

        Assert.Equal(2, reply.Code);
        Assert.Contains(cause, reply.Error);
    }

    private static double Number(JsonElement json, string path) =>
        Math.Round(path.Split('.').Aggregate(json, (outer, name) => outer.GetProperty(name)).GetDouble(), 9);

    private Reply Evaluate(string text, params string[] flags) =>
        Sandbox.Run(["evaluate", _sandbox.Write("p.toml", text), "--json", .. flags]);
}
