using System.CommandLine;
using System.CommandLine.Parsing;
using Brink.Cli.Inputs;
using Brink.Modeling.Text;

namespace Brink.Cli.Shell;

/// <summary>One use of a command: its options as given, where it prints, and the request to stop.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>A problem file's [solver] section, from which options that were not given as flags are read.</summary>
    public SolverSection? Fallback { get; set; }

    /// <summary>Each NAME=VALUE of --set, unless something else has been put in its place.</summary>
    public IReadOnlyList<string> Assignments
    {
        get => field ?? (Command.SetOption is { } option ? Texts(option) : []);
        set;
    }

    private BrinkCommand Command => (BrinkCommand)parsed.CommandResult.Command;

    public T Value<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>The command line as a shell takes it, but for the options of these names.</summary>
    public string LineWithout(params string[] names)
    {
        var dropped = parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(given => names.Contains(given.Option.Name[2..]))
            .SelectMany(given => given.Tokens.Append(given.IdentifierToken))
            .ToHashSet(ReferenceEqualityComparer.Instance);
        return string.Join(' ', parsed.Tokens.Where(token => !dropped.Contains(token)).Select(token => ShellWord.Of(token.Value))
            .Prepend(parsed.RootCommandResult.Command.Name));
    }

    public string[] Texts(Option<string[]> option) => parsed.GetValue(option) ?? [];

    public string? Text(Option<string> option) => Read(option, text => text, otherwise: null);

    /// <summary>A path. One from a problem file is taken from that file's folder.</summary>
    public string? PathOf(Option<string> option) => Flag(option) ?? (Text(option) is { } path ? Fallback!.Resolve(path) : null);

    public bool IsOn(Option<bool> option) => Read(option, TypedNumber.Truth, otherwise: false);

    /// <summary>An option's value. A fault that the reading finds is given the flag's name or the place in the file.</summary>
    public T Read<T>(Option option, Func<string, T> read, T otherwise) =>
        Flag(option) is { } text ? Named(option, () => read(text))
        : Fallback is null ? otherwise
        : Fallback.Read(option.Name[2..], read, otherwise);

    /// <summary>Sets what the flags of <see cref="BrinkCommand.AddSettings"/> give, over these options.</summary>
    public SolveOptions Settings(SolveOptions options) =>
        Command.Settings.Aggregate(options, (so, flag) =>
            Flag(flag.Option) is { } text ? Named(flag.Option, () => flag.Setting.Apply(so, text)) : so);

    /// <summary>Loads a problem file or a built-in problem with what --set gives, and prints its warnings.</summary>
    public ProblemFile LoadProblem(string name, IEnumerable<string>? otherNames = null)
    {
        var file = ProblemSource.Load(name, otherNames, Assignments);
        foreach (var warning in file.Warnings)
        {
            terminal.Warn(warning);
        }

        return file;
    }

    public static T Named<T>(Option option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidInputException($"{option.Name}: {fault.Message}", fault);
        }
    }

    private string? Flag(Option option) =>
        parsed.GetResult(option) is not { Implicit: false } given ? null : given.Tokens is [var token] ? token.Value : "true";
}
