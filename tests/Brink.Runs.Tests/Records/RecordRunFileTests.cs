using Brink.Testing;

namespace Brink.Runs.Tests.Records;

public sealed class RecordRunFileTests
{
    [Fact]
    public void A_run_on_records_is_resumed_without_paying_again_and_read_back()
    {
        using var folder = new ScratchFolder();
        var calls = 0;
        var problem = Problem.OfModel((Design design) =>
            {
                calls++;
                return new Analysis(Math.Pow(design.X - (int)design.Day, 2) + (int)design.Day, design.X > 0.5);
            })
            .Minimize("loss", (_, analysis) => analysis.Loss).Require("stands", (_, analysis) => analysis.Stands);

        RunFile.Solve(problem, folder["run.brink"], new() { Seed = 1, MaxEvals = 20 });
        var resumed = problem.Read(RunFile.Resume(problem, folder["run.brink"], new() { MaxEvals = 50 }));
        var stored = problem.Read(RunFile.ReadResult(folder["run.brink"]));

        Assert.Equal(50, calls);
        Assert.True(resumed.Analysis.Stands);
        Assert.Equal((resumed.Design, resumed.Analysis), (stored.Design, stored.Analysis));
    }

    private sealed record Design([Variable(0, 9)] double X, DayOfWeek Day);

    private sealed record Analysis(double Loss, bool Stands);
}
