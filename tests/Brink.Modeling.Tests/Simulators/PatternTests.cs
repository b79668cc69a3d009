using Brink.Modeling.Identity;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Protocol;
using Brink.Testing;

namespace Brink.Modeling.Tests.Simulators;

public sealed class PatternTests : IDisposable
{
    private const string Narrow = @"s=\s*([0-9.]+)";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Narrow, "s=1.5000-120", 1.5e-120)]
    [InlineData(Narrow, "s=1.5000+120 mm", 1.5e120)]
    [InlineData(Narrow + ".*", "s=1.5D+03 mm", 1500)]
    [InlineData(@"s=(\d+)", "s=12.75", 12.75)]
    [InlineData(@"s=(\d+\.\d\d)", "s=1.2345e2", 123.45)]
    [InlineData(@"s=([0-9.E]+)", "s=1.5E-03", 1.5e-3)]
    [InlineData(Narrow, "s=******\ns=-4\ns=2.5", 2.5)]
    [InlineData(Narrow, "s=2.5\nthe s= column is final\n******", 2.5)]
    public void A_number_is_read_whole(string pattern, string text, double expected)
    {
        Assert.Null(Read(new("s") { Pattern = pattern }, text, out var values));
        Assert.Equal([expected], values);
    }

    [Theory]
    [InlineData(Narrow, "s=1.5kg")]
    [InlineData(Narrow, "s=1.5mm")]
    [InlineData(Narrow, "s=1.5MPa")]
    [InlineData(Narrow, "s=1.5-120.25")]
    [InlineData(Narrow + "u", "s=1.5u")]
    [InlineData(Narrow + @"\s*ms", "s=1.5ms")]
    [InlineData(@"s=-([0-9.]+)", "s=-1.5")]
    [InlineData(@"s\.+([0-9.]+)", "s.....1.5")]
    [InlineData(@"s\D+([0-9.]+)", "s ----1.5")]
    [InlineData(@"^.{4}(.{5})", "  121.50012")]
    [InlineData(@"^(\d\.\d{3})", "1.5002.500")]
    [InlineData(@"(\d\.\d{3})$", "2.5001.500")]
    [InlineData(@"(\d\.\dE[+-]\d\d)", "1.5E+00")]
    [InlineData(@"^(\d\.\dE[+-]\d\d)", "1.5E+00-2.5E+00")]
    [InlineData(@"(-?\d\.\dE[+-]\d\d)$", "2.5E+001.5E+00")]
    [InlineData(@"^\s*(\d+\.\d+)\s*$", "1.5\n7\n********")]
    [InlineData(@"(?i)(?:s|t)=(?<v>[0-9.]+)", "S=1.5")]
    [InlineData(@"a=([0-9.]+)|b=([0-9.]+)", "a=1\nb=1.5")]
    [InlineData("(?x) s= ([0-9.]+) # the value (in mm", "s=1.5")]
    public void What_touches_a_number_without_changing_it_is_left_alone(string pattern, string text)
    {
        Assert.Null(Read(new("s") { Pattern = pattern }, text, out var values));
        Assert.Equal([1.5], values);
    }

    [Theory]
    [InlineData(Narrow, "s=1.5u", "takes only '1.5' of '1.5u'")]
    [InlineData(Narrow, "s=1.5Meg", "of '1.5Meg'")]
    [InlineData(Narrow + @"\w*", "s=1.5kHz", "of '1.5kHz'")]
    [InlineData(Narrow, "s=4k7", "of '4k'")]
    [InlineData(@"s=(\S+)", "s=1.5u", "'1.5u', which is not a number")]
    [InlineData(Narrow, "s=1.5-12", "'1.5-12', which is not a number")]
    [InlineData(@"s=\D*([0-9.]+)", "s= -1.5", "takes only '1.5' of '-1.5'")]
    [InlineData(@"s=.*(\d+\.\d+)", "s= 123.4", "takes only '3.4' of '123.4'")]
    [InlineData(@"([0-9.]+)$", "s= 1.5e-05", "takes only '05' of '1.5e-05'")]
    [InlineData(Narrow, "s=1.5\ns=******", "'s' is ******, not a finite number")]
    [InlineData(Narrow, "s=1.5\ns=  NaN", "'s' is NaN")]
    [InlineData(Narrow, "s=1.5\ns=-Infinity", "'s' is -Infinity")]
    [InlineData(@"^ +2 +([0-9.]+)$", "  2  1.5\n  2  ****", "'s' is ****")]
    [InlineData(Narrow, "s=1.5\ns=-2.5", "passes over the value '-2.5'")]
    [InlineData(Narrow + " mm", "s=1.5 mm\ns=2.5E+03 mm", "passes over the value '2.5E+03'")]
    [InlineData(Narrow, "t=1", "matches nothing in out.txt")]
    public void A_number_that_cannot_be_read_rightly_fails_with_its_cause(string pattern, string text, string cause) =>
        Assert.Contains(cause, Read(new("s") { Pattern = pattern }, text, out _)?.Reason);

    [Fact]
    public void No_narrow_pattern_gives_a_wrong_number()
    {
        string[] groups = [@"(\d+)", "([0-9.]+)", @"(\d+\.\d+)", "([-0-9.]+)", "([-+0-9.E]+)", @"(-?\d*\.?\d*)", @"(\S+)"];
        string[] labels = ["s=", @"s=\D*", "s=.*", "s=.*?"];
        string[] mantissas = ["15", "1.5", "0.015", ".5", "15.", "-15", "-1.5", "-.5"];
        string[] exponents = ["", "E+03", "e-5", "D2"];
        var read = 0;
        foreach (var pattern in labels.SelectMany(_ => groups, string.Concat))
        {
            foreach (var printed in mantissas.SelectMany(_ => exponents, string.Concat))
            {
                Assert.Null(PrintedValue.Read(printed, "s", out var expected));
                if (Read(new("s") { Pattern = pattern }, $"s=7.25\ns={printed}\n", out var values) is null)
                {
                    Assert.True(values[0] == expected, $"{pattern} reads {printed} as {values[0]}");
                    read++;
                }
            }
        }

        Assert.InRange(read, 300, 896);
    }

    [Theory]
    [InlineData(Reduction.Max, 6)]
    [InlineData(Reduction.Min, 1)]
    [InlineData(Reduction.Sum, 9)]
    [InlineData(Reduction.Mean, 3)]
    public void Any_number_of_values_is_reduced_to_one(Reduction reduction, double expected)
    {
        Assert.Null(Read(new("s") { Pattern = Narrow, Reduce = reduction }, "s=2\ns=6\ns=1", out var matched));
        Assert.Null(Read(new("s") { Reduce = reduction }, """{"s":[2,6,1]}""", out var listed));
        Assert.Null(Read(new("s") { Reduce = reduction }, """{"s":4}""", out var alone));
        Assert.Equal([expected, expected, 4], [matched[0], listed[0], alone[0]]);
    }

    [Theory]
    [InlineData(Narrow, "s=2\ns=*****\ns=1", "'s' is *****")]
    [InlineData(Narrow, "s=2\ns=-6\ns=1", "passes over the value '-6'")]
    [InlineData(Narrow, "t=2", "matches nothing")]
    [InlineData(null, """{"s":[]}""", "no values to reduce")]
    public void A_reduction_leaves_out_no_value(string? pattern, string text, string cause) =>
        Assert.Contains(cause, Read(new("s") { Pattern = pattern, Reduce = Reduction.Max }, text, out _)?.Reason);

    [Theory]
    [InlineData("s=1 s=2 s=3 s=4 s=5", "should match 3 times in out.txt, but matches 5 times")]
    [InlineData("s=1 s=*** s=3", "but matches 2 times: it passes over '***'")]
    public void A_wrong_count_says_how_many_there_were(string text, string cause) =>
        Assert.Contains(cause, Read(new("s", 3) { Pattern = Narrow }, text, out _)?.Reason);

    [Theory]
    [InlineData("reduce = 'maxx'", "Did you mean 'max'")]
    [InlineData("reduce = 'max', size = 3", "takes no size")]
    public void A_faulty_reduction_is_refused(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemFileException>(() => Load(keys)).Message);

    [Fact]
    public void A_reduction_is_a_part_of_its_outputs_identity()
    {
        var greatest = Load("reduce = 'MAX'");
        Assert.Equal(Reduction.Max, ((SimulatorModel)greatest.Parts.Model).Plan.Settings.Outputs[0].Reduce);
        Assert.Contains("output:s", ProblemIdentity.Of(greatest).ChangesIn(ProblemIdentity.Of(Load("reduce = 'min'"))));
    }

    private static Problem Load(string keys) => ProblemFile.Parse(
        $"minimize = 's'\n[variables]\nx = [0, 1]\n[simulator]\ncommand = ['sim']\noutputs = {{ s = {{ {keys} }} }}").Problem;

    private Fault Read(SimulatorOutput output, string text, out double[] values)
    {
        _folder.Write("out.txt", text);
        values = new double[output.Size ?? 1];
        return ResultFiles.Read([new(output with { File = "out.txt" }, 0)], _folder.Root, reply: null, values);
    }
}
