using System.Text.Json;

namespace Brink.Cli.Tests.Fronts;

public sealed class FrontComparisonTests : IDisposable
{
    // Scaled, its three points are (0, 1), (0.5, 0.5) and (1, 0), whose hypervolume is 0.46.
    private const string Steps = """
        [objectives]
        cost = { minimize = "10 + slope * n" }
        gain = { maximize = "100 * n" }
        [variables]
        n = { min = 0, max = 2, integer = true }
        [let]
        slope = 1

        """;

    private const string Reference = "[reference]\nideal = [10, 200]\nnadir = [12, 0]\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(Reference + "hypervolume = 0.92", 0.5, 0.92, "Hypervolume of the fronts")]
    [InlineData(Reference, 1, 0.46, "On steps, no hypervolume is given")]
    [InlineData("", 1, 0.46, "On steps, no reference is given")]
    public void Fronts_are_scored_against_the_reference_or_else_against_each_other(
        string reference, double share, double best, string note)
    {
        string[] command = ["compare", _sandbox.Write("steps.toml", Steps + reference), "--seeds", "2"];

        var json = Sandbox.Run([.. command, "--json"]).Json;

        Assert.Equal(["auto", "random"], json.GetProperty("solvers").EnumerateArray().Select(s => Text(s, "solver")));
        var series = json.GetProperty("results")[1];
        Assert.All([series, series.GetProperty("runs")[0], json.GetProperty("solvers")[1]],
            scored => Assert.Equal(share, scored.GetProperty("hypervolume_share").GetDouble(), 1e-12));
        Assert.Equal(best, series.GetProperty("reference_hypervolume").GetDouble(), 1e-12);
        Assert.Equal([12, 0], series.GetProperty("nadir").EnumerateArray().Select(value => value.GetDouble()));
        Assert.Contains(note, Sandbox.Run(command).Out);
    }

    [Fact]
    public void A_mixed_set_has_each_problem_in_the_tables_and_tests_of_its_kind()
    {
        var reply = Sandbox.Run("compare", _sandbox.Write("beam.toml", Beam.Text), "g06", "--seeds", "8", "--solver",
            "random:max-evals=5", "--solver", "random:max-evals=500", "--csv", _sandbox.PathOf("a.csv"),
            "--runs-csv", _sandbox.PathOf("b.csv"));

        Assert.Matches(@"Final objectives.*\n\n.*\n.*\n(g06 .*\n){2}\nHypervolume.*\n\n.*\n.*\n(beam .*\n){2}\n", reply.Out);
        Assert.Matches(@"beam .* hypervolume .* random:max-evals=500\n", reply.Out);
        Assert.DoesNotMatch("beam .* objective ", reply.Out);
        Assert.All(["a.csv", "b.csv"],
            name => Assert.Contains(",hypervolume_share,", File.ReadLines(_sandbox.PathOf(name)).First()));
    }

    [Theory]
    [InlineData("cma cannot run on steps: The solver 'cma' takes one objective", "g06", "--solver", "cma")]
    [InlineData("steps: The disguise 'rough' needs a single objective", "--disguise", "rough")]
    [InlineData("A target needs a single objective", "--target", "3")]
    [InlineData("--baseline compares the evaluations to a target", "--baseline", "peers.csv")]
    public void What_cannot_take_several_objectives_is_refused(string message, params string[] flags)
    {
        var reply = Sandbox.Run(["compare", _sandbox.Write("steps.toml", Steps), .. flags]);

        Assert.Equal(2, reply.Code);
        Assert.Contains(message, reply.Error);
    }

    [Fact]
    public void Set_changes_the_compared_problem()
    {
        var json = Sandbox.Run("compare", _sandbox.Write("steps.toml", Steps), "--set", "slope=5", "--seeds", "1", "--json").Json;

        Assert.Equal(20, json.GetProperty("results")[0].GetProperty("nadir")[0].GetDouble());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-1, 0)]
    public void A_front_of_one_point_scores_one_and_none_scores_zero(double limit, double share)
    {
        var problem = Problem.TradeOff(Objective.Minimize("a", x => x[0]), Objective.Maximize("b", x => -x[0]))
            .IntegerVariable("x", 0, 3).AtMost("c", x => x[0], limit);

        var result =
            new Comparison { Problems = [new("p", problem)], Solvers = [ComparedSolver.Parse("random")], Seeds = 2 }.Run();

        Assert.Equal([share, share, share],
            [result.HypervolumeShare("random"), result.Results[0].Worst, result.Results[0].FeasibleShare]);
        Assert.Contains("Hypervolume of the fronts", result.ToHtml());
    }

    [Theory]
    [InlineData(new double[0], new[] { 12.0, 0 }, 1, "are both needed")]
    [InlineData(new[] { 10.0 }, new[] { 12.0, 0 }, 1, "one number for each objective")]
    [InlineData(new[] { 10.0, 0 }, new[] { 12.0, 200 }, 1, "the nadir of 'gain' must be finite and worse")]
    [InlineData(new[] { 10.0, 200 }, new[] { 12.0, 0 }, double.NaN, "a finite number above 0")]
    public void A_reference_from_code_is_checked(double[] ideal, double[] nadir, double volume, string message)
    {
        var problem = ProblemFile.Parse(Steps).Problem;
        var comparison = new Comparison
        {
            Problems =
                [new("steps", problem) { Ideal = ideal is [] ? null : ideal, Nadir = nadir, Hypervolume = volume }],
            Solvers = [ComparedSolver.Parse("random")],
        };

        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => comparison.Run()).Message);
    }

    private static string Text(JsonElement json, string name) => json.GetProperty(name).GetString();
}
