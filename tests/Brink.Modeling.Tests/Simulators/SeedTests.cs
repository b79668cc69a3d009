using Brink.Modeling.Identity;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Streams;
using Brink.Problems;

namespace Brink.Modeling.Tests.Simulators;

public sealed class SeedTests : IDisposable
{
    private const string Head = """
        minimize = "f"
        [variables]
        x = { min = 0, max = 1 }
        [simulator]
        outputs = ["f"]

        """;

    private const string Echo = "reply(f=json.loads(line)['rng'])";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(SimulatorMode.Once)]
    [InlineData(SimulatorMode.Stream)]
    [InlineData(SimulatorMode.Files)]
    public async Task The_line_has_the_seed_in_every_mode(SimulatorMode mode) =>
        Assert.Equal(int.MaxValue, await AnswerAsync(_bench.Script(Echo, mode) with { Seed = "rng" }, int.MaxValue));

    [Theory]
    [InlineData("", "{\"x\":0.0}\n", false)]
    [InlineData("seed = 'rng'", "{\"x\":0.0,\"rng\":7}\n", true)]
    public void Only_the_key_changes_the_line_and_makes_the_problem_random(string key, string line, bool isRandom)
    {
        var problem = ProblemFile.Parse($"{Head}command = ['sim']\n{key}").Problem;
        var request = PlanOf(problem).RequestOf(new(problem.Layout.Names) { Seed = 7 });
        Assert.Equal((line, isRandom), (System.Text.Encoding.ASCII.GetString(request), problem.Parts.IsRandom));
    }

    [Theory]
    [InlineData("{{rng}}", "2147483646")]
    [InlineData("{{rng:12.0f}}", "  2147483646")]
    [InlineData("{{1 + mod(rng, 1000)}}", "647")]
    [InlineData("{{x + rng / 2}}", "1073741823.0")]
    public void Commands_and_templates_write_the_seed(string placeholder, string text)
    {
        _bench.Folder.Write("deck", placeholder);
        var file = $"{Head}seed = 'rng'\nmode = 'files'\ncommand = ['sim', '{placeholder}']\ntemplates = ['deck']";
        var problem = ProblemFile.Parse(file, _bench.Folder["p.toml"]).Problem;
        var (plan, point) = (PlanOf(problem), new Point(problem.Layout.Names) { Seed = int.MaxValue - 1 });
        Assert.Equal((text, text), (plan.WordsOf(0, point)[1], plan.Templates[0].Template.Fill(point)));
    }

    [Theory]
    [InlineData("seed = →42", "--seed")]
    [InlineData("seed = →true", "seed = \"rng\"")]
    [InlineData("seed = →''", "A name is a letter")]
    [InlineData("seed = →'my seed'", "A name is a letter")]
    [InlineData("seed = →'x'", "duplicate")]
    [InlineData("seed = →'f'", "duplicate")]
    [InlineData("seed = →'problem_dir'", "another name")]
    [InlineData("mode = 'stream'\nid = 'n'\nseed = →'n'", "another name")]
    [InlineData("seed = 'rng'\n[let]\n→rng = 1", "duplicate")]
    [InlineData("seed = 'rng'\n[let]\na = '→rng + 1'", "only a template or a command")]
    [InlineData("seed = 'rng'\n[constraints]\nc = 'f <= →rng'", "only a template or a command")]
    public void A_bad_name_or_use_is_refused_in_its_place(string lines, string cause) =>
        Refusals.Check($"{Head}command = ['sim']\n{lines}", cause);

    [Fact]
    public void A_placeholder_does_not_open_the_seed_to_constraints() => Refusals.Check(
        Head + "command = ['sim', '{{rng + 1}}']\nseed = 'rng'\n[constraints]\nc = 'f <= →rng'", "only a template");

    [Theory]
    [InlineData("W8")]
    [InlineData("E3")]
    [InlineData("8.0f")]
    public void A_format_that_would_cut_the_seed_is_refused(string format) =>
        Refusals.Check(Head + "seed = 'rng'\ncommand = →['sim', '{{rng:" + format + "}}']", "up to 10 digits");

    [Theory]
    [InlineData("rng", "would never reach it")]
    [InlineData("x", "another name")]
    public void A_seed_that_cannot_arrive_is_refused(string name, string cause)
    {
        _bench.Folder.Write("deck", "{{x}}");
        var simulator = _bench.Script(Echo, SimulatorMode.Files) with { Seed = name, Templates = ["deck"] };
        Assert.Contains(cause, Assert.ThrowsAny<InvalidInputException>(() => Bench.ProblemOf(simulator)).Message);
    }

    [Fact]
    public void The_key_is_part_of_the_simulator_s_identity()
    {
        ProblemIdentity Of(string name) => ProblemIdentity.Of(Bench.ProblemOf(_bench.Script(Echo) with { Seed = name }));
        Assert.Equal([ProblemIdentity.Simulator], Of(null).ChangesIn(Of("rng")));
        Assert.Equal([ProblemIdentity.Simulator], Of("other").ChangesIn(Of("rng")));
    }

    [Fact]
    public async Task A_retry_has_the_same_seed()
    {
        var simulator = _bench.Script("if log('seeds', json.loads(line)['rng']) < 3: sys.exit(1)\n" + Echo);
        Assert.Equal(9, await AnswerAsync(simulator with { Seed = "rng", Retries = 2 }, 9));
        Assert.Equal(["9", "9", "9"], File.ReadAllLines(_bench.Folder["seeds"]));
    }

    [Theory]
    [InlineData(13, false)]
    [InlineData(12, true)]
    public async Task The_audit_tells_replicates_apart_by_their_seeds(double lastAnswer, bool isShifted)
    {
        var plan = PlanOf(Bench.ProblemOf(_bench.Script(Echo, SimulatorMode.Stream) with { Seed = "rng" }));
        AnsweredPoint[] latest = [new([1], 11, [11]), new([1], 12, [12]), new([1], 13, [lastAnswer])];
        Assert.Equal(isShifted ? Pairing.Shifted : Pairing.Sound, await PairingAudit.RunAsync(plan, latest, true, default));
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 0)]
    public async Task The_audit_takes_no_chance_match_for_a_shift(bool isNoisy, int calls)
    {
        var plan = PlanOf(Bench.ProblemOf(_bench.Script("reply(f=int(log('calls', x) == 2))", SimulatorMode.Stream)));
        AnsweredPoint[] latest = [new([1], 1, [0]), new([2], 2, [1])];
        Assert.Equal(Pairing.Unknown, await PairingAudit.RunAsync(plan, latest, isNoisy, default));
        Assert.Equal(calls, Testing.ScratchFolder.LinesOf(_bench.Folder["calls"]).Length);
    }

    [Fact]
    public async Task Repeats_of_one_point_do_not_hide_a_shift()
    {
        var plan = PlanOf(Bench.ProblemOf(_bench.Script("reply(f=x)", SimulatorMode.Stream)));
        var answers = new ProvisionalAnswers(plan, new());
        double[] xs = [1, 2, 3, 3, 3, 3, 3, 3];
        AnswerSeries series = null;
        for (var i = 0; i < xs.Length; i++)
        {
            var point = plan.NewPoint();
            (point.Variables[0], point.Seed) = (xs[i], i + 1);
            series = answers.Add(series, i + 1, point, [xs[Math.Max(0, i - 1)]]);
        }

        answers.End(series, hasSurplus: false, isCounted: false);
        await Assert.ThrowsAsync<AnswersWithdrawnException>(() => answers.ReviewAsync(default));
    }

    private static SimulatorPlan PlanOf(Problem problem) => ((SimulatorModel)problem.Parts.Model).Plan;

    private async Task<double> AnswerAsync(Simulator simulator, int seed)
    {
        var problem = Bench.ProblemOf(simulator);
        var point = new Point(problem.Layout.Names) { Seed = seed };
        await using var model = _bench.Open(problem);
        await model.ComputeAsync(1, point, point.Outputs, default);
        return point.Outputs["f"];
    }
}
