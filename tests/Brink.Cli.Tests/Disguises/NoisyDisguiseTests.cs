using System.Text.Json;
using Brink.Cli.Disguises;
using Brink.Problems;
using Brink.Runs.Comparisons;
using Brink.Runs.Statistics;

namespace Brink.Cli.Tests.Disguises;

public sealed class NoisyDisguiseTests : IDisposable
{
    // In the unit cube the objective's gradient is (300, 400), and that of the floor is 100 long. y lies on its bound.
    private const string Text = """
        minimize = "3 * x + 200 * y"
        [variables]
        x = { min = 0, max = 100 }
        y = { min = 0, max = 2 }
        [constraints]
        floor = "x >= 10"
        low = { rule = "y <= 1.5", hard = true }
        [reference]
        point = { x = 10, y = 0 }
        """;

    private static readonly ProblemFile Plain = ProblemFile.Parse(Text);

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Errors_are_unbiased_independent_and_a_hundredth_of_the_slope()
    {
        const int Count = 4_000;
        var batch = Score([.. Enumerable.Repeat(20.0, Count)], runSeed: 1);
        double[] Errors(double[] values, double truth) => [.. values.Take(Count).Select(value => value - truth)];
        var (objective, floor) = (Errors(batch.Objective, 260), Errors(batch.Rows, -10));

        Assert.Equal(0, Sample.Of(objective).Mean, 0.25);
        Assert.Equal(5, Sample.Of(objective).Deviation, 0.2);
        Assert.Equal(0, Sample.Of(floor).Mean, 0.05);
        Assert.Equal(1, Sample.Of(floor).Deviation, 0.04);
        Assert.Equal(0, objective.Zip(floor, (a, b) => a * b / 5).Average(), 0.05);
        Assert.Equal([-0.5], batch.Column(batch.Rows, 1).ToArray().Distinct());
    }

    [Fact]
    public void Errors_follow_the_seed_but_sharing_it_cancels_none()
    {
        double[] Errors(long runSeed) => [.. Score([20, 20, 30], runSeed, sharing: 3).Objective[..3].Zip([260, 260, 290])
            .Select(pair => Math.Round(pair.First - pair.Second, 6))];

        Assert.Equal(Errors(1), Errors(1));
        Assert.NotEqual(Errors(1), Errors(2));
        Assert.Equal(Errors(1)[0], Errors(1)[1]);
        Assert.NotEqual(Errors(1)[0], Errors(1)[2]);
    }

    [Fact]
    public void Solvers_learn_only_that_it_is_random()
    {
        var parts = Disguise.Noisy.Apply(Plain.Problem, 1, Plain.Reference).Parts;
        Assert.Equal((true, false, null), (parts.IsRandom, parts.Formulas().AreKnown, parts.Structure));
    }

    [Theory]
    [InlineData("point = { x = 10, y = 0 }", "objective = 30", "point in [reference]")]
    [InlineData("x = 10, y = 0", "x = 10", "point in [reference]")]
    [InlineData("3 * x + 200 * y", "(x - 10)^2 + 0 * y", "level there")]
    [InlineData("3 * x + 200 * y", "sqrt(x - 50) + y", "have gradients")]
    [InlineData("[reference]", "[simulator]\ncommand = ['sim']\noutputs = ['f']\n[reference]", "without a simulator")]
    public void A_problem_without_a_known_slope_is_refused(string old, string changed, string reason)
    {
        var reply = Sandbox.Run("compare", _sandbox.Write("p.toml", Text.Replace(old, changed)), "--disguise", "noisy");
        Assert.Equal(2, reply.Code);
        Assert.Contains("p: The disguise 'noisy' needs", reply.Error);
        Assert.Contains(reason, reply.Error);
    }

    [Fact]
    public void The_figures_count_what_they_say()
    {
        static NoiseScore Run(bool reports, double violation, double gap, double low) =>
            new(reports, 0, new(low, low + 1), Objective: 0, violation, gap);

        var figures = NoiseFigures.Of(
        [
            Run(true, 0, 1, -0.5), Run(true, 0, 2, 0.1), Run(true, 0, 9, -0.5), Run(true, 0.1, -1, -2),
            Run(false, 0, 50, double.NaN),
        ]);

        Assert.Equal(new(ReportedShare: 0.8, TrueShare: 0.75, IntervalShare: 0.4, MedianGap: 1.5), figures);
    }

    [Theory]
    [InlineData("minimize", 1, 12, 0, 1.2)]
    [InlineData("maximize", -1, 12, 0, 1.2)]
    [InlineData("minimize", 1, 9, 1, -0.6)]
    public void A_claim_is_scored_on_the_true_values(string sense, int sign, double x, double violation, double gap)
    {
        var file = ProblemFile.Parse(Text.Replace("minimize = \"3 * x + 200 * y", $"{sense} = \"{sign} * (3 * x + 200 * y)"));
        var boast = Problem.Minimize(_ => 7).Variable("x", x, x).Variable("y", 0, 0);
        var claim = Optimizer.Solve(new(boast.Parts with { Maximize = sign < 0 }));

        var run = new ComparedRun(claim, new(boast, null), null, NormalErrors.TruthOf(file.Problem, file.Reference));

        Assert.Equal((violation == 0, sign * 3 * x, violation), (run.Feasible, run.Objective, run.Violation));
        Assert.Equal((true, 7), (run.Noise.ReportsFeasible, run.Noise.ReportedObjective));
        Assert.Equal(gap, run.Noise.Gap, 1e-6);
    }

    [Fact]
    public void The_suite_runs_without_a_target_and_repeats_on_any_number_of_cores()
    {
        string[] line = ["compare", "noisy", "--solver", "cma", "--seeds", "2", "--target", "1e9", "--json"];
        var reply = Sandbox.Run([.. line, "--workers", "1"]);
        var results = reply.Json.GetProperty("results").EnumerateArray().ToArray();

        Assert.Equal(reply.Out, Sandbox.Run([.. line, "--workers", "3"]).Out);
        Assert.Equal(8, results.Length);
        Assert.All(results, series => Assert.Equal(
            (1_000, JsonValueKind.Null), (series.GetProperty("max_evals").GetInt32(), series.GetProperty("target").ValueKind)));
    }

    [Fact]
    public void Every_form_has_the_figures_beside_a_plain_problem()
    {
        var path = _sandbox.Write("p.toml", Text);
        string[] line = ["compare", $"noisy:{path}", path, "--solver", "cma", "--solver", "random", "--seeds", "4"];
        line = [.. line, "--max-evals", "400"];
        var (csv, runsCsv, page) = (_sandbox.PathOf("a.csv"), _sandbox.PathOf("b.csv"), _sandbox.PathOf("c.html"));
        var table = Sandbox.Run([.. line, "--csv", csv, "--runs-csv", runsCsv, "--report", page]);
        var json = Sandbox.Run([.. line, "--json"]).Json;
        var (noisy, plain) = (json.GetProperty("results")[0], json.GetProperty("results")[2]);

        Assert.All([table.Out, File.ReadAllText(page)], text => Assert.Contains("Under noise, over the runs on 1 problem", text));
        Assert.Contains("median_gap", File.ReadLines(csv).First());
        Assert.Contains("reported_feasible", File.ReadLines(runsCsv).First());
        Assert.Equal(JsonValueKind.Null, plain.GetProperty("median_gap").ValueKind);
        Assert.Equal(5, noisy.GetProperty("noise_deviation").GetDouble(), 1e-6);
        Assert.InRange(noisy.GetProperty("interval_holds_share").GetDouble(), 0.5, 1);
        Assert.Equal(noisy.GetProperty("median_gap").GetDouble(),
            json.GetProperty("solvers")[0].GetProperty("median_gap").GetDouble());
        Assert.All(noisy.GetProperty("runs").EnumerateArray(), run =>
            Assert.Equal((run.GetProperty("objective").GetDouble() - 30) / 5, run.GetProperty("gap").GetDouble(), 1e-6));
    }

    private static Batch Score(double[] xs, long runSeed, int sharing = 1)
    {
        var problem = Disguise.Noisy.Apply(Plain.Problem, 1, Plain.Reference);
        var batch = new Batch(problem.Layout, xs.Length) { Count = xs.Length };
        batch.SharedSeeds = SharedSeed.InRuns(xs.Length, sharing);
        for (var lane = 0; lane < xs.Length; lane++)
        {
            batch.Write(batch.Values, lane, [xs[lane], 1]);
            batch.Fates[lane] = Fate.Pending;
        }

        batch.Admit(1, xs.Length);
        batch.TakeSeeds(new(runSeed));
        var formulas = problem.Parts.Formulas();
        formulas.Screen(batch);
        formulas.Score(batch);
        return batch;
    }
}
