using Brink.Cli.Shell;

namespace Brink.Cli.Commands;

/// <summary>brink ask.</summary>
internal sealed class AskCommand() : BrinkCommand("ask", "Not available yet", "ask")
{
    public override ExitCode Run(Invocation invocation) => throw new InvalidInputException("This command is not available yet.");
}
