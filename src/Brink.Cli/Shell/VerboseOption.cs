using System.CommandLine;

namespace Brink.Cli.Shell;

/// <summary>Adds --verbose to a command.</summary>
internal sealed class VerboseOption(BrinkCommand command)
{
    private readonly Option<bool> _verbose =
        command.AddSwitch("verbose", "Say on the error stream why each episode of the search begins and ends");

    /// <summary>For <see cref="SolveOptions.Log"/>.</summary>
    public Action<string>? LogFor(Invocation invocation) => invocation.IsOn(_verbose) ? invocation.Terminal.Note : null;
}
