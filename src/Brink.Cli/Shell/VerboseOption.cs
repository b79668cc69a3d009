using System.CommandLine;

namespace Brink.Cli.Shell;

/// <summary>Adds --verbose to a command.</summary>
internal sealed class VerboseOption(BrinkCommand command)
{
    private readonly Option<bool> _verbose =
        command.AddSwitch("verbose", "Log on the error stream what the solver tries, and why");

    /// <summary>For <see cref="SolveOptions.Log"/>.</summary>
    public Action<string>? LogFor(Invocation invocation) => invocation.IsOn(_verbose) ? invocation.Terminal.Note : null;
}
