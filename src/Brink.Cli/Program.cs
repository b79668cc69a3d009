using Brink.Cli.Commands;
using Brink.Cli.Shell;

namespace Brink.Cli;

internal static class Program
{
    public static Tool CreateTool() => ToolWith(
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
    ]);

    private static int Main(string[] args)
    {
        if (args is not ["solve", ..])
        {
            return CreateTool().RunAsProcess(args);
        }

        // Most solves are short, and making the other commands would add a twentieth to their time.
        WarmUp.StartFor(args);
        return ToolWith([new SolveCommand()]).RunAsProcess(args);
    }

    private static Tool ToolWith(BrinkCommand[] commands) =>
        new("brink", "Constrained black-box optimisation: finds the best feasible point of a model.") { Commands = commands };
}
