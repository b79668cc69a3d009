using Brink.Cli.Commands;
using Brink.Cli.Shell;

namespace Brink.Cli;

internal static class Program
{
    public static Tool CreateTool() =>
        new("brink", "Constrained black-box optimisation: finds the best feasible point of a model.")
        {
            Commands =
        [
            new SolveCommand(),
            new CheckCommand(),
            new ResumeCommand(),
            new ShowCommand(),
            new EvaluateCommand(),
            new AskCommand(),
            new TellCommand(),
            new ServeCommand(),
            new CompareCommand(),
            new ReproduceCommand(),
            new ListCommand(),
            new NewCommand(),
        ],
        };

    private static int Main(string[] args)
    {
        WarmUp.StartFor(args);
        return CreateTool().RunAsProcess(args);
    }
}
