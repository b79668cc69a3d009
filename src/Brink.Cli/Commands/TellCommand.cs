using Brink.Cli.Shell;

namespace Brink.Cli.Commands;

/// <summary>brink tell.</summary>
internal sealed class TellCommand() : BrinkCommand("tell", "Not available yet", "tell")
{
    public override ExitCode Run(Invocation invocation) => throw new InvalidInputException("This command is not available yet.");
}
