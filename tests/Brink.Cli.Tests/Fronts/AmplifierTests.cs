using Brink.Testing;

namespace Brink.Cli.Tests.Fronts;

public sealed class AmplifierTests
{
    [Fact]
    public void Ngspice_trades_the_amplifiers_power_against_its_bandwidth_with_standard_resistors()
    {
        _ = Installed.Program("ngspice");
        var problem = ProblemFile.Load(ScratchFolder.InRepository("examples/amplifier/amplifier.toml")).Problem;

        var result = Optimizer.Solve(problem, new() { Seed = 1, Workers = 2, MaxEvals = 150 });

        Assert.Equal(0, result.Failed);
        Assert.InRange(result.Front.Count, 8, 150);
        Assert.InRange(result.Front[0]["power"], 0.5, 8);
        Assert.InRange(result.Front[^1]["bandwidth"], 8, 25);
        Assert.All(result.Front, point => Assert.InRange(point["gain"], 20, 50));
        Assert.All(result.Front.SelectMany(point => point.Variables),
            ohms => Assert.Matches("^(1[0123568]|2[0247]|3[0369]|4[37]|5[16]|6[28]|75|82|91)0*$",
                FormattableString.Invariant($"{ohms}")));
    }
}
