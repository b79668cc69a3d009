using System.Globalization;
using System.Text;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Protocol;
using Brink.Modeling.Simulators.Templates;
using Brink.Problems;
using Brink.Testing;
using CsCheck;

namespace Brink.Modeling.Tests.Simulators;

public sealed class WritingTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("{{x}}", 1.631802437029779e-05, "1.631802437029779e-5")]
    [InlineData("{{x}}", -1.2345678901234567e-100, "-1.234567890123e-100")]
    [InlineData("{{x}}", 0.00012345678901234567, "1.234567890123457e-4")]
    [InlineData("{{x}}", 1.5e-05, "1.5e-05")]
    [InlineData("{{x:R}}", 1.631802437029779e-05, "1.631802437029779e-05")]
    [InlineData("{{x}} {{x:R}} {{x:G6}} {{x:3.2g}} {{x:E0}} {{x:F0}}", 30, "30.0 30.0 30.0 30. 3.0E+01 30")]
    [InlineData("{{x}}", 1e-5, "1.0e-05")]
    [InlineData("{{x:W8}}", 30, "    30.0")]
    [InlineData("{{x:W8}}", 1234.56789, "1234.568")]
    [InlineData("{{x:W8}}", -0.123456789, "-.123457")]
    [InlineData("{{x:W8}}", 1234567.8, "1234568.")]
    [InlineData("{{x:W8}}", 9999999.6, "   1.0E7")]
    [InlineData("{{x:W8}}", 2.123456e11, "2.123E11")]
    [InlineData("{{x:W8}}", 1.23456e-7, "1.235E-7")]
    [InlineData("{{x:W8}}", 0, "     0.0")]
    public void A_real_number_keeps_its_point_and_its_width(string text, double x, string expected)
    {
        var problem = Problem.Minimize(_ => 0).Variable(new("x"));
        var point = new Point(problem.Layout.Names);
        point.Variables[0] = x;
        var words = text.Split(' ').Select(word => Template.Parse(word, "", new(problem.Variables, compile: null)).Fill(point));
        Assert.Equal(expected, string.Join(' ', words));
    }

    [Fact]
    public void Only_what_is_always_whole_is_written_without_a_point()
    {
        var problem = Load("x = [0, 99]\nn = { min = 1, max = 9, integer = true }\ng = { values = [0.5, 4] }",
            "{{x}} {{n}} {{g}} {{2 * x}} {{2 * n}} {{n / 2}} {{round(x)}} {{n:W4}}");
        Assert.Equal("30.0 4 4.0 60.0 8 2.0 30  4.0", Fill(problem, 30, 4, 4));
    }

    [Fact]
    public void A_template_reads_a_matrix_and_calls_a_function()
    {
        var problem = Load("m = { size = [2, 2], min = 0, max = 9 }\n[let]\n'twice(u)' = '2 * u'",
            "{{m[1][2]}} {{m[2, 1]:F1}} {{twice(m)[2][2]}}");
        Assert.Equal("2.0 3.0 8.0", Fill(problem, 1, 2, 3, 4));
        Assert.Equal(1, problem.Variables[2].Resolution?.Digits);
    }

    [Fact]
    public void In_the_line_of_JSON_a_continuous_variable_has_its_point()
    {
        var problem = Problem.Minimize(_ => 0).Variable("x", 0, 99).Variable(new("huge")).Variable("fixed", 3, 3)
            .Variable(new("n") { Integer = true }).Variable(new("g") { Values = [0.5, 4] });
        var point = new Point(problem.Layout.Names);
        new[] { 30, 1e22, 3, 4, 4 }.CopyTo(point.Variables, 0);
        var line = new Request(problem.Layout.Names.Variables, problem.Variables, idName: null).Of(point, id: 0);
        Assert.Equal("""{"x":30.0,"huge":1E+22,"fixed":3,"n":4,"g":4}""" + "\n", Encoding.ASCII.GetString(line));
    }

    [Theory]
    [InlineData("{{x}}", 20)]
    [InlineData("{{x:W8}}", 8)]
    [InlineData("{{x:W16}} {{x}}", 20)]
    [InlineData("{{x:W20}} {{x}}", 20)]
    [InlineData("{{x:E5}} {{x:W8}}", 13)]
    public void The_value_stored_is_the_value_written_and_lies_within_its_bounds(string deck, int longest) =>
        Seeded.Check(Gen.Select(Gen.Double[1, 10], Gen.Int[-120, 120], Gen.Bool, Gen.Double[0, 1]), 300, sample =>
        {
            var (digits, power, isNegative, share) = sample;
            var size = digits * Math.Pow(10, power);
            var variable = new Variable("x") { Min = isNegative ? -30 * size : size, Max = isNegative ? -size : 30 * size };
            var placeholders = new Placeholders([variable], compile: null);
            var template = Template.Parse(deck, "", placeholders);
            var axis = Axis.Of(placeholders.RoundedVariables().Single());
            var point = new Point(new NameTable([variable], []));
            foreach (var coordinate in new[] { axis.Lower, axis.Upper, axis.Lower + (share * (axis.Upper - axis.Lower)) })
            {
                point.Variables[0] = axis.ValueAt(coordinate);
                Assert.InRange(point[0], variable.Min, variable.Max);
                Assert.All(template.Fill(point).Split(' ', StringSplitOptions.RemoveEmptyEntries), word =>
                {
                    Assert.Equal(point[0], double.Parse(word, CultureInfo.InvariantCulture));
                    Assert.InRange(word.Length, 2, longest);
                    Assert.Contains('.', word);
                });
            }
        });

    [Fact]
    public void A_listed_value_that_is_too_long_is_stored_as_it_is_written()
    {
        var problem = Load("x = { values = [-1.2345678901234567e-5, 1], start = -1.2345678901234567e-5 }", "{{x}}");
        var stored = problem.Layout.Space.Axes[0].ValueAt(0);
        Assert.Equal(-1.23456789012346e-5, stored);
        Assert.Equal("-1.23456789012346e-5", Fill(problem, stored));
    }

    [Theory]
    [InlineData("x = [0, 2000]", "{{x:8.4f}}", "'x' can be 2000, which would overflow")]
    [InlineData("x = [-100, 1]", "{{x:8.4f}}", "W8 writes as many digits as fit")]
    [InlineData("x = [-1, 1]", "{{x:9.3e}}", "'x' can be -1")]
    [InlineData("x = [1, 10]", "{{x:6.6g}}", "would overflow")]
    [InlineData("x = { min = 1, max = 1000, integer = true }", "{{x:3.0f}}", "'x' can be 1000")]
    [InlineData("x = [-1e-10, 1]", "{{x:W4}}", "would overflow")]
    [InlineData("x = { values = [0.123456789] }", "{{x:W8}}", "would write 0.1234568")]
    [InlineData("x = [0, 1]", "{{x:W2}}", "is not a format")]
    public void A_format_that_cannot_hold_the_range_is_refused(string variable, string deck, string cause)
    {
        var refusal = Assert.Throws<ProblemFileException>(() => Load(variable, deck));
        Assert.Contains(cause, refusal.Message);
        Assert.Contains("In deck, line 1", refusal.Message);
    }

    [Fact]
    public async Task A_point_that_would_overflow_fails_and_is_not_simulated()
    {
        _bench.Folder.Write("deck", "{{x:8.4f}}");
        var simulator = _bench.Program("log('calls', 1); reply(f=float(open('deck').read()))", SimulatorMode.Files);
        var problem = Problem.Minimize("f").Variable(new("x") { Min = 0 }).Simulator(simulator with { Templates = ["deck"] });
        await using var model = _bench.Open(problem);
        Assert.Equal(234.5678, (await Bench.ComputeAsync(model, problem, 1, 234.5678))["f"]);
        Assert.Equal("{{x:8.4f}} is 1234.5678, which would overflow its width",
            (await Bench.ComputeAsync(model, problem, 2, 1234.5678)).Failure);
        Assert.Single(_bench.Folder.Lines("calls"));
    }

    [Fact]
    public void CalculiX_sizes_the_bar()
    {
        _ = Installed.Program("ccx");
        var problem = ProblemFile.Load(ScratchFolder.InRepository("tests/cases/simulators/bar/bar.toml")).Problem;
        var result = Optimizer.Solve(problem, new() { Seed = 1, MaxEvals = 100 });

        // The stretch is F L / (E A), and CalculiX prints seven digits of it.
        Assert.True(result.Feasible);
        Assert.Equal(1, result["u"] / (1e4 / (210e9 * result["area"])), 1e-5);
        Assert.InRange(result.Objective / (1e4 / (210e9 * 1e-3)), 1 - 1e-5, 1.01);
    }

    [Fact]
    public async Task CalculiX_reads_the_longest_area_rightly()
    {
        const double Area = 1.631802437029779e-05;
        _ = Installed.Program("ccx");
        var problem = ProblemFile.Load(ScratchFolder.InRepository("tests/cases/simulators/bar/bar.toml")).Problem;
        await using var model = _bench.Open(problem);
        Assert.Equal(1e4 / (210e9 * Area), (await Bench.ComputeAsync(model, problem, 1, Area))["u"], 1e-8);
    }

    private static string Fill(Problem problem, params double[] values)
    {
        var point = new Point(problem.Layout.Names);
        values.CopyTo(point.Variables, 0);
        return ((SimulatorModel)problem.Parts.Model).Plan.Templates[0].Template.Fill(point);
    }

    private Problem Load(string variables, string deck)
    {
        _bench.Folder.Write("deck", deck);
        return ProblemFile.Parse($"minimize = 'f'\n[variables]\n{variables}\n[simulator]\n"
            + "command = ['sim']\nmode = 'files'\noutputs = ['f']\ntemplates = ['deck']", _bench.Folder["p.toml"]).Problem;
    }
}
