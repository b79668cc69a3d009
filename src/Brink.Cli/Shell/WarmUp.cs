using Brink.Cli.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Shell;

/// <summary>
/// Half of a short solve is spent on loading the code of the default solver and of the result's tables. A spare core does that
/// on a small problem, while the first one reads the command line and the user's problem.
/// </summary>
internal static class WarmUp
{
    private const int Evaluations = 200;

    public static void StartFor(string[] args)
    {
        if (!args.Contains("--solver") && Environment.ProcessorCount > 1)
        {
            new Thread(() => TextRenderer.Render(ResultBlocks.Of(new(Solve())))) { IsBackground = true }.Start();
        }
    }

    private static Result Solve() => Optimizer.Solve(
        Problem.Minimize(x => x[0] + x[1]).Variable("a", -2, 2).Variable("b", -2, 2)
            .AtMost("disc", x => (x[0] * x[0]) + (x[1] * x[1]), 1),
        new() { Seed = 0, MaxEvals = Evaluations });
}
