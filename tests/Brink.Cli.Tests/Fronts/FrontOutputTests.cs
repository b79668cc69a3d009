using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Brink.Cli.Results.Fronts;

namespace Brink.Cli.Tests.Fronts;

public sealed class FrontOutputTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    private string RunFile => _sandbox.PathOf("beam.brink");

    private string Table => _sandbox.PathOf("front.csv");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Json_has_the_front_by_name_and_describes_one_of_its_points()
    {
        var json = Solve("--json").Json;

        var front = FrontOf(json);
        Assert.InRange(front.Length, 20, 300);
        Assert.All(front, point => Assert.Equal(["objectives", "variables", "outputs"], NamesIn(point)));
        Assert.Equal(front.Select(Cost).Order(), front.Select(Cost));
        Assert.Equal(front.Select(Life).Order(), front.Select(Life));
        Assert.Equal(Cost(json), json.GetProperty("objective").GetDouble());
        Assert.Single(front, point => JsonElement.DeepEquals(point.GetProperty("variables"), json.GetProperty("variables"))
            && Life(point) == Life(json));
    }

    [Fact]
    public void Show_and_resume_give_what_solve_gave()
    {
        var solved = Solve("--json", "--front", Table).Out;
        var table = File.ReadAllText(Table);

        Assert.All(["show", "resume"], command =>
        {
            File.Delete(Table);
            Assert.Equal(solved, Sandbox.Run(command, RunFile, "--json", "--front", Table).Out);
            Assert.Equal(table, File.ReadAllText(Table));
        });
    }

    [Fact]
    public void One_objective_has_no_members_of_a_front() => Assert.Empty(
        NamesIn(Sandbox.Run("solve", "g06", "--seed", "1", "--json").Json).Intersect(["front", "objectives", "pick", "set"]));

    [Fact]
    public void The_table_has_every_point_with_every_digit_and_labels_stay_text()
    {
        var json = Solve("--json", "--front", Table).Json;

        var rows = RowsOf(Table);
        Assert.Equal(["cost", "life", "width", "height", "material", "evaluation", "chosen"], rows[0]);
        Assert.Equal(FrontOf(json).Select(Life), rows[1..].Select(row => Number(row[1])));
        Assert.Equal(Cost(json), Number(Assert.Single(rows, row => row[^1] == "true")[0]));
        Assert.Equal("'=titanium", rows[^1][4]);
    }

    [Fact]
    public void An_objective_shares_the_column_of_its_name_only_if_it_is_that_output()
    {
        var problem = Problem.TradeOff(Objective.MinimizeOutput("mass"), Objective.Maximize("life", x => 2 * x["life"]),
                Objective.Minimize("evaluation", x => -x[0]))
            .Variable("x", 0, 1).Model(["mass", "life"], (x, outputs) => outputs[0] = outputs[1] = x[0]);
        using var table = new StringWriter();

        FrontCsv.Write(Brink.RunFile.Solve(problem, RunFile, new() { Solver = Solver.Random, MaxEvals = 5, Seed = 1 }), table);
        Sandbox.Run("show", RunFile, "--csv", Table);

        Assert.StartsWith("mass,life objective,evaluation,x,life,evaluation_,chosen", table.ToString());
        var rows = RowsOf(Table);
        Assert.Equal(["evaluation_", "x", "mass", "life", "life objective", "evaluation", "feasible"], rows[0][..7]);
        Assert.Equal([2 * Number(rows[1][1]), -Number(rows[1][1])], rows[1][4..6].Select(Number));
    }

    [Fact]
    public void Options_for_fronts_are_refused_with_one_objective_before_any_evaluation()
    {
        var refused = Sandbox.Run("solve", "g06", "--run", RunFile, "--front", Table);
        Assert.Empty(Directory.GetFiles(_sandbox.Folder));
        Sandbox.Run("solve", "g06", "--run", RunFile);

        Assert.All(
            [
                refused, Sandbox.Run("resume", RunFile, "--front", Table), Sandbox.Run("show", RunFile, "--front", Table),
                Sandbox.Run("show", RunFile, "--pick", "x[1] > 0"),
            ],
            reply => Assert.True(
                reply is { Code: 2, Out: "" } && reply.Error.Contains("needs a problem with several objectives")));
    }

    [Fact]
    public void The_front_does_not_overwrite_another_table_of_the_command()
    {
        Solve();

        Assert.Contains("--front would overwrite", Sandbox.Run("show", RunFile, "--front", Table, "--csv", Table).Error);
    }

    [Fact]
    public void The_terminal_has_the_ends_the_compromise_and_a_command_that_works()
    {
        var text = Solve().Out;

        Assert.Matches("Shown +a compromise, since it is nearest", text);
        Assert.Matches(@"\nbest cost .*\n( .*\n)+compromise .*\n( .*\n)+best life .*=titanium\n", text);
        Assert.Contains("9 of the front's", text);
        var rule = Regex.Match(text, "--pick ['\"](life >= .*)['\"]").Groups[1].Value;
        Assert.Equal(0, Sandbox.Run("show", RunFile, "--pick", rule).Code);
    }

    [Fact]
    public void The_terminal_gives_as_many_digits_as_tell_the_points_apart()
    {
        var text = SolveText(Beam.Text.Replace("\"width * height * price", "\"1e7 + 0.01 * width * height * price")).Out;

        Assert.Equal(9, Regex.Matches(text, @" (1000\d{4}(\.\d+)?)  ").Select(match => match.Value).Distinct().Count());
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(80, false)]
    public void The_terminal_has_the_variables_where_they_fit(int letters, bool fits)
    {
        var text = SolveText(Beam.Text.Replace("width", new string('w', letters))).Out;

        Assert.Matches(fits ? @"\nPoint +cost +life +w +height +material\n" : @"\nPoint +cost +life\n", text);
    }

    [Fact]
    public void A_rule_picks_the_best_in_the_first_objective_among_the_points_that_meet_it()
    {
        var front = FrontOf(Solve("--json").Json);
        var report = _sandbox.PathOf("picked.html");

        var reply = Sandbox.Run("show", RunFile, "--pick", "life >= 2e5", "--json", "--report", report);

        Assert.Equal(0, reply.Code);
        Assert.Equal(front.Where(point => Life(point) >= 2e5).Min(Cost), Cost(reply.Json));
        Assert.Equal(front.Length, FrontOf(reply.Json).Length);
        Assert.Contains("the best in cost among the points that meet life &gt;= 2e5", File.ReadAllText(report));
        Assert.Contains("Variables at the picked point", File.ReadAllText(report));
    }

    [Fact]
    public void A_rule_that_no_point_meets_gives_the_nearest_miss_as_not_feasible()
    {
        var longest = FrontOf(Solve("--json").Json).Max(Life);

        var reply = Sandbox.Run("show", RunFile, "--pick", "life >= 1e8", "--json");

        Assert.Equal(3, reply.Code);
        Assert.Contains("no point of the front meets life >= 1e8. The point shown misses it least", reply.Error);
        Assert.False(reply.Json.GetProperty("feasible").GetBoolean());
        Assert.Equal([longest, 1e8 - longest], [Life(reply.Json), reply.Json.GetProperty("violation").GetDouble()]);
        Assert.Matches("Result +RULE NOT MET", Sandbox.Run("show", RunFile, "--pick", "sqrt(-life) > 1").Out);
    }

    [Fact]
    public void An_empty_front_gives_titles_alone_and_nothing_to_pick()
    {
        var reply = SolveText(Beam.Text + "\nnever = 'width >= 5'", "--json", "--front", Table);

        Assert.Equal(3, reply.Code);
        Assert.Empty(FrontOf(reply.Json));
        Assert.Single(RowsOf(Table));
        Assert.Equal(3, Sandbox.Run("show", RunFile, "--pick", "life > 0").Code);
    }

    [Fact]
    public void Experiments_have_an_estimated_front_and_never_stop()
    {
        var problem = _sandbox.Write("beam.toml", """
            [objectives]
            cost = { minimize = "width" }
            life = { maximize = "life" }
            [variables]
            width = { min = 1, max = 4 }
            [experiment]
            outputs = ["life"]
            """);
        var results = _sandbox.Write("results.csv", "width,life\n1,10\n2,41\n3,89\n4,160\n");

        Assert.All([Sandbox.Run("tell", problem, results, "--seed", "1"), Sandbox.Run("show", RunFile)], reply =>
        {
            Assert.Matches(@"\nFront +\d points?, estimated\n", reply.Out);
            Assert.DoesNotContain("Stopped", reply.Out);
        });
    }

    [Fact]
    public void What_was_set_is_shown_with_the_result()
    {
        Assert.All([Solve("--set", "material=steel"), Sandbox.Run("show", RunFile)],
            reply => Assert.Matches("(?s)Set +material=steel\n.*fixed at steel", reply.Out));
        Assert.Equal("material=steel", Sandbox.Run("show", RunFile, "--json").Json.GetProperty("set")[0].GetString());
    }

    private static JsonElement[] FrontOf(JsonElement result) => [.. result.GetProperty("front").EnumerateArray()];

    private static IEnumerable<string> NamesIn(JsonElement json) => json.EnumerateObject().Select(member => member.Name);

    private static double Cost(JsonElement point) => point.GetProperty("objectives").GetProperty("cost").GetDouble();

    private static double Life(JsonElement point) => point.GetProperty("objectives").GetProperty("life").GetDouble();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] RowsOf(string path) => [.. File.ReadLines(path).Select(line => line.Split(','))];

    private Reply Solve(params string[] flags) => SolveText(Beam.Text, flags);

    private Reply SolveText(string text, params string[] flags) => Sandbox.Run(
    [
        "solve", _sandbox.Write("beam.toml", text), "--solver", "random", "--max-evals", "300", "--seed", "1", "--run", RunFile,
        .. flags,
    ]);
}
