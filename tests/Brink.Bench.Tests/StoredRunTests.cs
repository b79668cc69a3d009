using Brink.Runs.Reports;
using Brink.Testing;

namespace Brink.Bench.Tests;

public sealed class StoredRunTests
{
    private static readonly Dictionary<string, Func<Bench, IEnumerable<Block>>> Sections = new()
    {
        ["auto-smooth"] = BesidePeers.MeasureSmooth,
        ["auto-rough"] = BesidePeers.MeasureDisguised,
        ["auto-public"] = PublicProblems.Measure,
        ["auto-fits"] = PublicProblems.MeasureFits,
        ["auto-costly"] = CostlyProblems.Measure,
        ["fronts"] = FrontsBesidePeers.Measure,
        ["lab"] = Laboratory.Measure,
    };

    public static TheoryData<string> SectionNames => [.. Sections.Keys];

    [Theory]
    [MemberData(nameof(SectionNames))]
    public void The_manual_has_the_table_that_the_stored_runs_give(string section)
    {
        var bench = new Bench(Rounds: 1, GivenTool: null, Python: "", Data: null, Folder: "");

        var table = TextRenderer.Render(Sections[section](bench), Bench.Width);

        var page = File.ReadAllText(Checkout.PathOf("docs", "benchmarks.md"));
        Assert.Contains($"<!-- bench: {section} -->\n```text\n{table}```", page);
        Assert.Equal(0, bench.Misses);
    }

    [Fact]
    public void The_baseline_is_what_the_stored_runs_give() =>
        Assert.Equal(BesidePeers.Baseline(), File.ReadAllText(Checkout.PathOf("bench", "peers.csv")));

    [Fact]
    public void No_run_is_missing_on_the_problems_of_this_repository() =>
        Assert.All(Contests.All.Except([Contests.Fits, Contests.Cute, Contests.Minlplib]), contest =>
            Assert.All(contest.Entrants, entrant => Assert.Empty(contest.MissingRuns(entrant, data: null))));

    [Fact]
    public void A_run_is_read_as_it_was_written_and_a_broken_line_is_named()
    {
        using var folder = new ScratchFolder();
        var path = folder["suite/peer.csv"];
        var store = new RunStore(path);
        store.Add(new("g04", Seed: 2, Budget: 300, "1.5", new() { ["near"] = 0.25, ["far"] = double.NaN }));

        var run = Assert.Single(store.Read());
        File.AppendAllText(path, "g05,1,300\n");

        Assert.Equal(("g04", 2, 300, "1.5"), (run.Problem, run.Seed, run.Budget, run.Version));
        Assert.Equal((0.25, double.NaN), (run.Outcome["near"], run.Outcome["far"]));
        Assert.Contains("peer.csv, line 3", Assert.Throws<InvalidOperationException>(store.Read).Message);
    }
}
