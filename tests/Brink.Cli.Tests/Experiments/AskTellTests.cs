using Brink.Testing;

namespace Brink.Cli.Tests.Experiments;

public sealed class AskTellTests : IDisposable
{
    private static readonly string Earlier = ScratchFolder.InRepository("examples/synthesis/earlier.csv");

    private readonly Sandbox _box = new();
    private readonly string _problem;

    public AskTellTests() =>
        _problem = _box.Write("lab.toml", File.ReadAllText(ScratchFolder.InRepository("examples/synthesis/synthesis.toml")));

    private string RunPath => _box.PathOf("lab.brink");

    private string Today => _box.PathOf("today.csv");

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_day_in_the_laboratory()
    {
        var told = Sandbox.Run("tell", _problem, Earlier, "--seed", "1");
        var asked = Sandbox.Run("ask", _problem, "--count", "2", "--csv", Today, "--json");
        var lines = File.ReadAllLines(Today);
        File.WriteAllLines(Today, [lines[0], lines[1].Replace(",,,", ",81,1.9,", StringComparison.Ordinal), lines[2]]);
        var answered = Sandbox.Run("tell", _problem, Today, "--json").Json;

        Assert.Matches(@"Stored +trials 1 to 14\s+Pending +none\s+Best so far +trial (9|10)", told.Out);
        Assert.Equal([15, 16], Ids(asked));
        Assert.Equal("id,celsius,minutes,catalyst,solvent,yield,impurity,failure", lines[0]);
        Assert.Contains($",{asked.Json.GetProperty("trials")[0].GetProperty("variables").GetProperty("solvent")},", lines[1]);
        Assert.Equal((15, 16, 15), (answered.GetProperty("stored")[0].GetInt32(), answered.GetProperty("pending")[0].GetInt32(),
            answered.GetProperty("evaluations").GetInt32()));
        Assert.Equal([16], Ids(Sandbox.Run("ask", _problem, "--pending", "--json")));
        Assert.Equal([RunPath], Directory.GetFiles(_box.Folder, "lab.brink*"));
    }

    [Fact]
    public void A_later_ask_names_the_pending_trials_and_warns_once_of_another_seed()
    {
        Sandbox.Run("ask", _problem, "--count", "2", "--seed", "1");
        var notes = Sandbox.Run("ask", _problem, "--seed", "2").Error;

        Assert.Contains("still await results: 1, 2", notes);
        Assert.Single(notes.Split('\n'), line => line.Contains("keeps its seed 1", StringComparison.Ordinal));
    }

    [Fact]
    public void Show_gives_the_result_of_tell_with_a_table_and_a_report_and_needs_no_problem()
    {
        var told = Sandbox.Run("tell", _problem, Earlier, "--json").Json;
        File.Delete(_problem);

        var shown = Sandbox.Run("show", RunPath, "--json", "--csv", Today, "--report", _box.PathOf("r.html")).Json;

        Assert.All(shown.EnumerateObject().Where(member => member.Name is not "report"),
            member => Assert.Equal($"{told.GetProperty(member.Name)}", $"{member.Value}"));
        Assert.Equal(15, File.ReadAllLines(Today).Length);
        Assert.Contains("<svg", File.ReadAllText(_box.PathOf("r.html")));
    }

    [Fact]
    public void A_table_with_results_that_are_not_stored_is_not_overwritten()
    {
        const string Results = "id,yield,impurity\n1,50,1\n";
        Sandbox.Run("ask", _problem);
        File.WriteAllText(Today, Results);

        var refused = Sandbox.Run("ask", _problem, "--csv", Today);

        Assert.Equal((2, Results), (refused.Code, File.ReadAllText(Today)));
        Assert.Contains("may hold results that are not stored", refused.Error);
        Sandbox.Run("tell", _problem, Today);
        Assert.Equal([2], Ids(Sandbox.Run("ask", _problem, "--csv", Today, "--json")));
    }

    [Fact]
    public void Set_fixes_a_variable_for_the_day()
    {
        Sandbox.Run("tell", _problem, Earlier);
        Sandbox.Run("ask", _problem, "--count", "3", "--set", "solvent=water", "--set", "celsius=55", "--csv", Today);
        Assert.Equal(3, File.ReadLines(Today).Count(line => line.Split(',') is [_, "55", _, _, "water", ..]));
    }

    [Theory]
    [InlineData("ask PROBLEM --count 0", "--count")]
    [InlineData("ask PROBLEM --count 2 --pending", "takes no --count")]
    [InlineData("ask PROBLEM --csv RUN", "cannot be written")]
    [InlineData("ask g04", "no [experiment] section")]
    [InlineData("tell PROBLEM absent.csv", "absent.csv")]
    [InlineData("resume RUN", "'brink ask' and 'brink tell'")]
    public void A_slip_is_refused_and_changes_nothing(string line, string cause)
    {
        Sandbox.Run("ask", _problem);
        var bytes = File.ReadAllBytes(RunPath);

        var reply =
            Sandbox.Run([.. line.Split(' ').Select(word => word is "PROBLEM" ? _problem : word is "RUN" ? RunPath : word)]);

        Assert.Equal(2, reply.Code);
        Assert.Contains(cause, reply.Error);
        Assert.Equal(bytes, File.ReadAllBytes(RunPath));
    }

    [Fact]
    public async Task Processes_at_once_lose_nothing()
    {
        var lines = File.ReadAllLines(Earlier);
        string[][] commands =
        [
            ["tell", _problem, _box.Write("a.csv", string.Join('\n', lines[..8]))],
            ["tell", _problem, _box.Write("b.csv", string.Join('\n', [lines[0], .. lines[8..]]))],
            ["ask", _problem, "--count", "2"],
            ["ask", _problem, "--count", "2"],
        ];

        var replies = await Task.WhenAll(commands.Select(line => Sandbox.FinishAsync(_box.Start(Sandbox.ToolCommand(line)))));

        Assert.All(replies, reply => Assert.True(reply.Code == 0, reply.Error));
        Assert.Equal((14, 4), Counts());
    }

    [Theory]
    [InlineData("tell")]
    [InlineData("ask")]
    public async Task A_kill_while_writing_leaves_all_or_nothing(string command)
    {
        const int Added = 100;
        Sandbox.Run("tell", _problem, Earlier);
        var rows = Enumerable.Range(1, Added).Select(k => $"{30 + (k % 40)},{10 + k},1,water,{k},1\n");
        var table = _box.Write("many.csv", "celsius,minutes,catalyst,solvent,yield,impurity\n" + string.Concat(rows));
        using var process =
            _box.Start(
                Sandbox.ToolCommand([command, _problem, .. command is "tell" ? [table] : (string[])["--count", $"{Added}"]]));

        // The journal exists from the first write until the commit.
        await Eventually.Holds(() => File.Exists(RunPath + "-journal") || process.HasExited);
        process.Kill();
        await process.WaitForExitAsync();

        Assert.Contains(Counts(), ((long, int)[])[(14, 0), command is "tell" ? (14 + Added, 0) : (14, Added)]);
        Assert.Equal(0, Sandbox.Run("tell", _problem, table).Code);
        Assert.Equal(14 + Added, Counts().Results);
    }

    private static int[] Ids(Reply reply) =>
        [.. reply.Json.GetProperty("trials").EnumerateArray().Select(trial => trial.GetProperty("id").GetInt32())];

    private (long Results, int Pending) Counts() =>
        (RunFile.ReadResult(RunPath).Evaluations, Ids(Sandbox.Run("ask", _problem, "--pending", "--json")).Length);
}
