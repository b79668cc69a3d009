using Brink.Modeling.Text;
using Brink.Modeling.Toml;

namespace Brink.Modeling.Tests.ProblemFiles;

public class ValidTomlTests
{
    private const string Start = "minimize = 'x'\n[variables]\nx = [0, 1]\n";

    [Theory]
    [InlineData("0xffff_ffff", 4294967295, "4294967295")]
    [InlineData("0xDEAD_beef_0001", 244837814042625, "244837814042625")]
    [InlineData("0x7fff_ffff_ffff_ffff", long.MaxValue, "9223372036854775807")]
    [InlineData("0x1d3", 467, "467")]
    [InlineData("0o17", 15, "15")]
    [InlineData("0b1_01", 5, "5")]
    public void An_integer_is_read_in_every_base(string written, double value, string text)
    {
        var table = TomlReader.Read(new SourceText("p.toml", $"a = {written} # mask\nb = [{written}, {written}]"));
        TomlValue[] numbers = [table.Find("a"), .. table.Find("b").AsArray("b")];
        Assert.All(numbers.Cast<TomlNumber>(), number => Assert.Equal((value, text), (number.Value, number.Text)));
    }

    [Theory]
    [InlineData("→[[constraints]]\nrule = 'x <= 1'", "Double brackets make a list of tables")]
    [InlineData("→[[constraints]]\nrule = 'x <= 1'\n[[constraints]]\nrule = 'x >= 0'", "Write '[constraints]' once")]
    [InlineData("[simulator]\ncommand = ['sim']\n→[[ simulator.outputs ]]\nname = 'f'", "Write '[simulator.outputs]' once")]
    [InlineData("[let]\na = →1979-05-27", "is a date or a time")]
    [InlineData("[let]\na = [→1979-05-27 07:32:00Z]", "is a date or a time")]
    [InlineData("[simulator]\ntimeout = →00:10:00", "a duration as \"90s\"")]
    [InlineData("[let]\na = →0x1_0000_0000_0000_0000", "the limit is 64 bits")]
    [InlineData("[let]\na = →0o18", "is not a number")]
    public void What_a_problem_has_no_use_for_is_refused_with_the_true_cause(string section, string cause) =>
        Refusals.Check(Start + section, cause);
}
