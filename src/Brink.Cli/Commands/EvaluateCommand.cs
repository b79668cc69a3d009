using Brink.Cli.Shell;

namespace Brink.Cli.Commands;

/// <summary>brink evaluate.</summary>
internal sealed class EvaluateCommand() : BrinkCommand("evaluate", "Not available yet", "evaluate")
{
    public override ExitCode Run(Invocation invocation) => throw new InvalidInputException("This command is not available yet.");
}
