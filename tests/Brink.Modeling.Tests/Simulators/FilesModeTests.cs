using System.Text;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Templates;

namespace Brink.Modeling.Tests.Simulators;

public sealed class FilesModeTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("{{x}} {{ x }} {{x:R}}", "1234.56789 1234.56789 1234.56789")]
    [InlineData("{{x:F2}}|{{x:10.1f}}|{{x:F0}}", "1234.57|    1234.6|1235")]
    [InlineData("{{x:E3}} {{x:.2e}} {{x:G5}}", "1.235E+03 1.23e+03 1234.6")]
    [InlineData("R1 {{{x:F1}}*2} {{1,2}} {{\"{{\"}}y}}", "R1 {1234.6*2} {{1,2}} {{y}}")]
    public void Templates_write_numbers_as_asked(string text, string expected)
    {
        var problem = Problem.Minimize(_ => 0).Variable("x", 0, 5000);
        var point = new Point(problem.Layout.Names);
        point.Variables[0] = 1234.56789;
        Assert.Equal(expected, Template.Parse(text, "", new(problem.Variables, compile: null)).Fill(point));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public async Task Decks_and_results_keep_their_encoding_and_line_ends(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllText(_bench.Folder["deck.inp"], "µ =   9\r\nµ =  {{x}}D+00  \r\n", encoding);
        var simulator = _bench.Program("open('out.txt', 'wb').write(open('deck.inp', 'rb').read())", SimulatorMode.Files) with
        {
            Templates = ["deck.inp"],
            Outputs = [new("f") { File = "out.txt", Pattern = "^µ =(.*)$" },
                new("all", 2) { File = "out.txt", Pattern = @"=\s*(\S+)" }],
        };
        var answers = await _bench.EvaluateAsync(simulator, 2.5);
        Assert.Equal([2.5, 9, 2.5], answers[0].Values);
        Assert.Equal([.. encoding.Preamble, .. encoding.GetBytes("µ =   9\r\nµ =  2.5D+00  \r\n")],
            File.ReadAllBytes(_bench.Folder["points/000001/deck.inp"]));
    }

    [Fact]
    public async Task A_pipeline_runs_in_order_and_never_reads_an_old_result()
    {
        _bench.Folder.Write("case/out.json", """{"f": -1}""");
        _bench.Folder.Write("case/scale.txt", "10");
        var simulator = _bench.Program("""
            if sys.argv[1] == 'mesh': open('mesh', 'w').write(sys.argv[2]); sys.exit(sys.argv[2] == '3.0')
            x = float(open('mesh').read())
            scale = int(open('case/scale.txt').read())
            if x == 1: open('case/out.json', 'w', encoding='utf-8-sig').write('{\n "f": %r\n}' % (x * scale))
            """, SimulatorMode.Files);
        simulator = simulator with
        {
            Commands = [[.. simulator.Commands[0], "mesh", "{{x}}"], [.. simulator.Commands[0], "solve"]],
            Copy = ["case"],
            Outputs = [new("f") { File = @"case\out.json" }],
        };
        var answers = await _bench.EvaluateAsync(simulator, 1, 2, 3);
        Assert.Equal(10, answers[0]["f"]);
        Assert.Contains("wrote no case/out.json", answers[1].Failure);
        Assert.Contains("exit code 1", answers[2].Failure);
    }

    [Fact]
    public void Only_the_folders_of_the_best_and_the_failed_points_stay()
    {
        _bench.Folder.Write("deck", "{{x:F2}}");
        var simulator =
            _bench.Program("x = float(open('deck').read()); sys.exit(1) if x > 8 else reply(f=x)", SimulatorMode.Files);
        var problem = Bench.ProblemOf(simulator with { Templates = ["deck"], WorkFolder = "work" });
        var result = Optimizer.Solve(problem, new() { Solver = Solver.Random, Seed = 2, MaxEvals = 16, Workers = 2 });
        var kept = Directory.GetDirectories(Directory.GetDirectories(_bench.Folder["work"]).Single())
            .ToLookup(path => path.EndsWith("-failed", StringComparison.Ordinal));
        Assert.InRange(result.Failed, 1, 15);
        Assert.Equal(result.Failed, kept[true].Count());
        Assert.Equal(FormattableString.Invariant($"{result["x"]:F2}"),
            File.ReadAllText(Path.Combine(kept[false].Single(), "deck")));
        Assert.Equal(result["x"], result.Objective);
    }

    [Theory]
    [InlineData("command = 'python3 sim.py'\noutputs = ['f']", "list of words")]
    [InlineData("command = [\"tools\\run.exe\"]\noutputs = ['f']", "forward slashes")]
    [InlineData("command = ['sim', '{{problemdir}}']\noutputs = ['f']", "problemdir")]
    [InlineData("command = ['sim']\noutputs = ['f']\ntimout = 3", "Did you mean 'timeout'")]
    [InlineData("command = ['sim']\noutputs = ['f']\nmode = 'streem'", "Did you mean 'stream'")]
    [InlineData("command = ['sim']\noutputs = ['f']\ntimeout = '1,5s'", "comma")]
    [InlineData("command = ['sim']\noutputs = ['f', 'x']", "'x'")]
    [InlineData("command = ['sim']", "at least one output")]
    [InlineData("command = ['sim']\noutputs = ['f']\ntemplates = ['deck']", "need mode = \"files\"")]
    [InlineData("command = ['sim']\nmode = 'files'\noutputs = ['f']\ncopy = ['absent']", "there is no 'absent'")]
    [InlineData("command = ['sim']\nmode = 'files'\noutputs = { f = { file = '../out.json' } }", "inside the point's own folder")]
    [InlineData("command = ['sim']\nmode = 'files'\noutputs = { f = { pattern = 'F = \\S+' } }", "brackets around the number")]
    [InlineData("command = ['sim']\nmode = 'files'\noutputs = { f = { pattern = 'F = (' } }", "not a regular expression")]
    [InlineData("command = ['sim', '{{gauge:F1}}']\noutputs = ['f']", "would write 0.1 for the value 0.125")]
    [InlineData("command = ['sim', '{{x:F2}}', '{{x:E2}}']\noutputs = ['f']", "one kind of format")]
    [InlineData("command = ['sim', '{{f}}']\noutputs = ['f']", "depends on an output")]
    [InlineData("command = ['sim']\nmode = 'files'\noutputs = ['f']\ntemplates = ['deck']", "In deck, line 2, {{guage}}")]
    public void A_faulty_section_is_refused_with_its_line(string section, string cause)
    {
        _bench.Folder.Write("deck", "{{x}}\n{{guage}}");
        var text = $"minimize = 'f'\n[variables]\nx = [0, 1]\ngauge = {{ values = [0.125, 1] }}\n[simulator]\n{section}";
        var refusal = Assert.Throws<ProblemFileException>(() => ProblemFile.Parse(text, _bench.Folder["p.toml"]));
        Assert.Contains(cause, refusal.Message);
        Assert.InRange(refusal.Line, 3, 9);
    }

    [Fact]
    public void A_section_takes_any_letter_case_numbers_in_quotes_and_windows_paths()
    {
        _bench.Folder.Write("decks/a.inp", "{{2 * x}}");
        var file = ProblemFile.Parse("""
            minimize = "f"
            [variables]
            x = [0, 1]
            unused = [0, 1]
            [Simulator]
            Command = ['bin\sim', "-n", 4]
            MODE = "Files"
            Max-Workers = "2"
            timeout = 90
            env = { THREADS = 1 }
            templates = 'decks\a.inp'
            outputs = "f"
            """, _bench.Folder["p.toml"]);
        var plan = ((SimulatorModel)file.Problem.Parts.Model).Plan;
        Assert.Equal([Path.Combine("bin", "sim"), "-n", "4"], plan.Settings.Commands[0]);
        Assert.Equal((2, TimeSpan.FromSeconds(90), "1"),
            (plan.Settings.MaxWorkers, plan.Settings.Timeout, plan.Settings.Env["THREADS"]));
        Assert.Equal("decks/a.inp", plan.Templates[0].File.Target);
        Assert.Contains("unused", Assert.Single(file.Warnings));
    }
}
