using System.CommandLine;
using Brink.Runs.Settings;

namespace Brink.Cli.Shell;

/// <summary>A command of a <see cref="Tool"/>. Options hold text, because the parser would read numbers by the locale.</summary>
/// <param name="name">What the user types.</param>
/// <param name="description">One sentence for help.</param>
/// <param name="examples">Command lines without the tool's name; at least one.</param>
internal abstract class BrinkCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>Throws <see cref="InvalidInputException"/> for bad input.</summary>
    public abstract ExitCode Run(Invocation invocation);

    /// <summary>What to write instead of giving an option twice, after a space; or nothing.</summary>
    public virtual string AdviceOnRepeating(Option option) => "";

    public Argument<string> AddArgument(string name, string description) =>
        Added(new Argument<string>(name) { Description = description });

    public Argument<string[]> AddArguments(string name, string description) =>
        Added(new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.OneOrMore });

    /// <summary>Adds --name VALUE.</summary>
    public Option<string> AddOption(string name, string value, string description) =>
        Added(new Option<string>("--" + name) { HelpName = value, Description = description });

    /// <summary>Adds --name VALUE, which may be given several times.</summary>
    public Option<string[]> AddRepeatedOption(string name, string value, string description) =>
        Added(new Option<string[]>("--" + name) { HelpName = value, Description = description });

    public Option<bool> AddSwitch(string name, string description) =>
        Added(new Option<bool>("--" + name) { Description = description });

    /// <summary>Adds --set, which <see cref="Invocation.LoadProblem"/> applies.</summary>
    public void AddSet() => SetOption =
        AddRepeatedOption("set", "NAME=VALUE", "Replace a [let] number or fix a variable. It may be given several times");

    public Option<string[]>? SetOption { get; private set; }

    /// <summary>
    /// Adds the named rows of the table of settings, or all of them, for <see cref="Invocation.Settings"/> to read.
    /// </summary>
    public void AddSettings(params string[] names)
    {
        foreach (var setting in names.Length == 0 ? SettingTable.All : names.Select(SettingTable.Find))
        {
            Option option = setting.Value is { } value ? AddOption(setting.Name, value, setting.Description)
                : AddSwitch(setting.Name, setting.Description);
            Settings.Add((option, setting));
        }
    }

    public List<(Option Option, Setting Setting)> Settings { get; } = [];

    private Argument<T> Added<T>(Argument<T> argument)
    {
        Add(argument);
        return argument;
    }

    private Option<T> Added<T>(Option<T> option)
    {
        Add(option);
        return option;
    }
}
