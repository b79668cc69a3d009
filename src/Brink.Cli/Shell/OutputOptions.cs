using System.CommandLine;

namespace Brink.Cli.Shell;

/// <summary>Adds --json and --report to a command.</summary>
internal sealed class OutputOptions(BrinkCommand command)
{
    private readonly Option<string> _report =
        command.AddOption("report", "FILE.html", "Also write a page with plots, which works offline");

    private readonly Option<bool> _json = AddJson(command);

    private Option<string>? _front;

    /// <summary>For a command that shows a run, which takes --front too.</summary>
    public static OutputOptions OfRun(BrinkCommand command) => new(command)
    {
        _front = command.AddOption("front", "FILE.csv", "With several objectives, also write every point of the front"),
    };

    public static Option<bool> AddJson(BrinkCommand command) =>
        command.AddSwitch("json", "Print one JSON object instead of tables");

    /// <summary>Call it before the work, so that a report that cannot be written is refused at once.</summary>
    public Presenter For(Invocation invocation) => new(
        invocation.Terminal, invocation.IsOn(_json),
        invocation.PathOf(_report) is { } path ? OutputFile.At(path, ".html", ".htm") : null,
        _front is null ? null : invocation.PathOf(_front));
}
