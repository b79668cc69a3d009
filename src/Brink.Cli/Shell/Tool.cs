using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using Brink.Runs.Reports;

namespace Brink.Cli.Shell;

/// <summary>A program made of commands. It turns every fault into a message and an exit code.</summary>
internal sealed class Tool(string name, string description)
{
    private const string TraceVariable = "BRINK_STACK_TRACE";

    private readonly HelpOption _help = new("--help", "-h") { Description = "Show this help" };
    private readonly Option<bool> _version = new("--version") { Description = "Show the version", Recursive = true };

    public required IReadOnlyList<BrinkCommand> Commands { get; init; }

    /// <summary>Runs on the process's own streams, and takes its signals as a request to stop.</summary>
    public int RunAsProcess(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
        using var interruption = new Interruption();
        var terminal = Terminal.OfProcess();

        // Memory can run out on any thread. To a run file, this end is like a kill.
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
            Environment.Exit((int)Fail(args, terminal, Describe((Exception)unhandled.ExceptionObject), ExitCode.CouldNotGoOn));
        return (int)Run(args, terminal, interruption.Token);
    }

    public ExitCode Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            return Dispatch(args is ["help", .. var topic] ? [.. topic, "--help"] : args, terminal, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return Fail(args, terminal, "Interrupted.", ExitCode.Interrupted);
        }
        catch (InvalidInputException fault)
        {
            return Fail(args, terminal, fault.Message, ExitCode.BadInput);
        }
        catch (Exception fault)
        {
            return Fail(args, terminal, Describe(fault), ExitCode.CouldNotGoOn);
        }
    }

    /// <summary>Takes every word literally. <see cref="Usage.Check"/> finds the faults.</summary>
    public ParseResult Parse(string[] args)
    {
        var root = new Command(name, description) { _help, _version };
        foreach (var command in Commands)
        {
            root.Add(command);
        }

        return root.Parse(args, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
    }

    private static string Describe(Exception fault) =>
        Environment.GetEnvironmentVariable(TraceVariable) == "1" ? fault.ToString() : FaultText.Of(fault);

    private static ExitCode Fail(string[] args, Terminal terminal, string message, ExitCode code)
    {
        terminal.Error(message);
        try
        {
            if (args.Contains("--json") && !terminal.HasPrinted)
            {
                terminal.Print(JsonText.Of(json => json.WriteString("error", message)));
            }
        }
        catch (IOException)
        {
            // Standard error has the message already.
        }

        return code;
    }

    private ExitCode Dispatch(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var parsed = Parse(args.Length > 0 ? args : ["--help"]);
        if (parsed.GetResult(_help) is not null
            && (parsed.CommandResult.Command is BrinkCommand || parsed.UnmatchedTokens.Count == 0))
        {
            (args.Length > 0 ? terminal.Print : (Action<string>)terminal.Note)(HelpFor(parsed));
            return args.Length > 0 ? ExitCode.Success : ExitCode.BadInput;
        }

        if (parsed.GetResult(_version) is { Implicit: false })
        {
            terminal.Print($"{name} {typeof(Tool).Assembly.GetName().Version?.ToString(3)}\n");
            return ExitCode.Success;
        }

        var chosen = Usage.Check(parsed, args);
        return chosen.Run(new Invocation(parsed, terminal, cancellation));
    }

    private string HelpFor(ParseResult parsed)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        parsed.Invoke(new() { Output = text });
        var examples = parsed.CommandResult.Command is BrinkCommand command ? command.Examples
            : Commands.Select(each => each.Examples[0]);
        return $"{text.ToString().TrimEnd()}\n\nExamples:\n{string.Concat(examples.Select(example => $"  {name} {example}\n"))}";
    }
}
