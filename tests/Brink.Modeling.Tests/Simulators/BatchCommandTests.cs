using Brink.Modeling.Simulators.Processes;

namespace Brink.Modeling.Tests.Simulators;

/// <summary>The line that cmd.exe gets. The platforms' checks run such lines under wine.</summary>
public sealed class BatchCommandTests
{
    [Theory]
    [InlineData("-1.5e-05", "-1.5e-05")]
    [InlineData("", "\"\"")]
    [InlineData("job=beam", "\"job=beam\"")]
    [InlineData("a\"&b", "\"a\"\"&b\"")]
    [InlineData(@"C:\a b\", @"""C:\a b\\""")]
    [InlineData("%OS%", "\"%BRINK_PERCENT%OS%BRINK_PERCENT%\"")]
    public void An_argument_is_quoted_where_cmd_would_act_on_it(string argument, string written)
    {
        var start = BatchCommand.Of(new(@"C:\R&D\run.cmd", [argument], @"C:\", new Dictionary<string, string>()));

        Assert.Equal($"/d /v:off /s /c \"\"C:\\R&D\\run.cmd\" {written}\"", start.Arguments);
        Assert.Equal("%", start.Environment["BRINK_PERCENT"]);
    }
}
