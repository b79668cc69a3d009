using Brink.Cli.Inputs;
using Brink.Results;
using Brink.Runs.RunFiles;
using Brink.Runs.RunFiles.Storage;
using Brink.Searching;
using Brink.Testing;

namespace Brink.Runs.Tests.RunFiles;

/// <summary>
/// Run files of release 0.2.0 that hold what it added within a format. If a test here fails, mend the code: never a fixture.
/// </summary>
public sealed class Release020Tests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public Release020Tests()
    {
        foreach (var file in Directory.GetFiles(ScratchFolder.InRepository("tests/Brink.Runs.Tests/RunFiles/Release020")))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_series_an_order_a_matrix_and_a_hard_equality_open_whole()
    {
        var result = RunFile.ReadResult(_folder["board.brink"]);
        var variables = result.Problem.Variables;

        Assert.Equal((Status.Budget, 30, 2.02), (result.Status, result.Evaluations, result.Objective));
        Assert.Equal([3900, 1, 2, 3, 1, 0, 0, 0, 0, 0, 1], result.Variables);
        Assert.Equal((ESeries.E12, true, "gap[2][1]"), (variables[0].Series, variables[1].Distinct, variables[7].Name));
        Assert.Equal([2, 2], variables[7].MatrixShape);
        Assert.True(result.Problem.Constraints[0] is { Kind: ConstraintKind.Equality, Hard: true });
    }

    [Fact]
    public void The_values_of_set_and_the_rows_of_a_reused_table_are_kept()
    {
        using (var run = StoredRun.Read(_folder["board.brink"]))
        {
            Assert.Equal(["weight=2", "shielded=1"], run.Latest.Set);
        }

        // The table's last row is off the series, and so is stored apart.
        var known = RunFile.Reuse(ProblemOf("board"), _folder["board.brink"]).ToList();
        Assert.Equal(33, known.Count);
        Assert.Contains(known, point => point.Variables[0] == 4700 && point.Outputs is [4.25, 1]);
        Assert.Equal([2, 2], Assert.Single(known, point => point.Variables[0] == 4000).Outputs);
    }

    [Fact]
    public void A_noisy_run_keeps_its_seeds_and_its_confirmation()
    {
        var result = RunFile.ReadResult(_folder["queue.brink"]);

        Assert.Equal((true, 80, 20), (result.Feasible, result.Evaluations, result.Noise.Replicates));
        Assert.Equal(2.1121212853785507, result.Objective, 1e-12);
        Assert.Equal(2.0821739234794165, result.Noise.ObjectiveInterval.Low, 1e-9);
        Assert.Equal(0.013614863759206649, result.Constraints[0].MarginInterval.Value.Low, 1e-9);

        // This is the simulator's formula.
        Assert.All(RunFile.ReadEvaluations(_folder["queue.brink"]), each =>
            Assert.Equal(each["rate"] + (0.2 * ((each.Variables.Seed % 1000 / 1000.0) - 0.5)), each["cost"], 1e-12));
    }

    [Fact]
    public void A_noisy_front_opens_whole()
    {
        var result = RunFile.ReadResult(_folder["queues.brink"]);

        Assert.Equal((150, 5), (result.Evaluations, result.Noise.Replicates));
        Assert.Equal([2.162362, 2.709075, 3.499736, 4.91546, 4.94844],
            result.Front.Select(point => Math.Round(point["price"], 6)));
    }

    [Fact]
    public void A_front_of_experiments_opens_whole_and_goes_on()
    {
        var shown = RunFile.ReadResult(_folder["oven.brink"]);
        var asked = new Experiment(ProblemOf("oven"), _folder["oven.brink"]).Ask();

        Assert.Equal([(70, 80), (55, 60), (20, 40)], shown.Front.Select(point => (point["output"], point["energy"])));
        Assert.Equal(5, Assert.Single(asked).Id);
    }

    [Fact]
    public void A_fit_keeps_its_statistics_and_its_points()
    {
        var result = RunFile.ReadResult(_folder["decay.brink"]);

        Assert.Equal([0.04872445247259473, 0.01075418225859617], result.StandardErrors);
        Assert.Equal((0.051184292161032575, 3), (result.ResidualDeviation, result.Fit.DegreesOfFreedom));
        Assert.Equal([(0, 5.1), (1, 3), (2, 1.9), (4, 0.7), (8, 0.1)],
            result.Fit.Points.Select(point => (point.Place, point.Measured)));
    }

    [Fact]
    public void A_run_keeps_where_its_searches_ended()
    {
        var ends = RunFile.ReadResult(_folder["wells.brink"]).Ends;
        var other = Assert.Single(ends.Others);

        Assert.Equal((18, 9, 0), (ends.Starts, ends.StartsAtBest, ends.GivenUp));
        Assert.Equal((0.09936698559278918, 9, false), (other.Cost, other.Starts, other.IsOptimum));
        Assert.Equal([0.9872534242988604, 0.9999976254580285], other.Variables);
    }

    [Fact]
    public void A_flat_run_keeps_its_status() => Assert.Equal(Status.Flat, RunFile.ReadResult(_folder["plateau.brink"]).Status);

    [Fact]
    public void The_provisional_answers_of_a_killed_run_are_confirmed_by_resuming()
    {
        _ = Installed.Python;
        long Provisional()
        {
            using var run = StoredRun.Read(_folder["piped.brink"]);
            return new ProvisionalLedger(run).Count;
        }

        var before = Provisional();
        RunFile.Resume(ProblemOf("piped"), _folder["piped.brink"]);

        Assert.Equal((6, 0), (before, Provisional()));
    }

    // Nothing here depends on whether today's solvers still ask for the stored points.
    [Theory]
    [InlineData("board", 30)]
    [InlineData("queue", 80)]
    [InlineData("queues", 150)]
    [InlineData("decay", 60)]
    [InlineData("wells", 200)]
    [InlineData("piped", 6)]
    public void Each_resumes_and_keeps_all_that_it_had(string name, int count)
    {
        _ = Installed.Python;
        var path = _folder[name + ".brink"];
        string[] Rows() => [.. RunFile.ReadEvaluations(path)
            .Select(each => $"{each.Number} {each.Variables} {each.Variables.Seed} {each.Objective} {each.Proposer}")];
        var before = Rows();

        var extended = RunFile.Resume(ProblemOf(name), path, new() { MaxEvals = count + 20 });

        Assert.Equal((count, count + 20), (before.Length, extended.Evaluations));
        Assert.Equal(before, Rows()[..count]);
    }

    [Theory]
    [InlineData(typeof(VariableShape), "shape choices series distinct")]
    [InlineData(typeof(SessionOpening), "set")]
    [InlineData(typeof(SessionEnding), "fit ends")]
    [InlineData(typeof(SearchEnds), "starts starts_at_best given_up others")]
    [InlineData(typeof(SearchEnd), "variables cost starts is_optimum")]
    [InlineData(typeof(Fit), "count degrees_of_freedom deviation standard_errors warnings abscissa points")]
    [InlineData(typeof(FitPoint), "place residual measured fitted")]
    public void Their_json_members_keep_their_names(Type record, string members) => Assert.Subset(
        StoredJson.Default.GetTypeInfo(record).Properties.Select(member => member.Name).ToHashSet(),
        members.Split(' ').ToHashSet());

    private Problem ProblemOf(string name)
    {
        using var run = StoredRun.Read(_folder[name + ".brink"]);
        return StoredProblem.Load(run, run.Latest.Set ?? []).Problem;
    }
}
