using Brink.Cli.Shell;

namespace Brink.Cli.Commands;

/// <summary>brink serve.</summary>
internal sealed class ServeCommand() : BrinkCommand("serve", "Not available yet", "serve")
{
    public override ExitCode Run(Invocation invocation) => throw new InvalidInputException("This command is not available yet.");
}
