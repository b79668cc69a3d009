using Brink.Problems;
using Brink.Runs.Settings;
using Brink.Searching;

namespace Brink.Cli.Inputs;

/// <summary>A problem file's [solver] section, whose keys are the options of solve with _ for -.</summary>
internal sealed class SolverSection
{
    private readonly ProblemFile _file;

    /// <summary>Throws a located error for a key that is not among the names, or a setting whose value cannot be read.</summary>
    public SolverSection(ProblemFile file, IEnumerable<string> optionNames)
    {
        _file = file;
        string[] keys = [.. optionNames.Select(KeyOf)];
        if (file.SolverSettings.FirstOrDefault(entry => !keys.Contains(entry.Key)) is { } unknown)
        {
            throw unknown.KeyAt.Error($"'{unknown.Key}' is not a key of [solver].{Spelling.Hint(unknown.Key, keys)} "
                + $"The keys are {string.Join(", ", keys)}.");
        }

        Options = file.SolverSettings.Count == 0 ? new()
            : SettingTable.All.Aggregate(new SolveOptions(), (so, setting) =>
                Read(setting.Name, text => setting.Apply(so, text), so));
    }

    public SolveOptions Options { get; }

    public T Read<T>(string name, Func<string, T> read, T otherwise)
    {
        var (entry, value) = (_file.SolverSettings.FirstOrDefault(entry => entry.Key == KeyOf(name)), otherwise);
        entry?.ValueAt.Locate(() => value = read(entry.Value));
        return value;
    }

    /// <summary>A path in the file is taken from the file's folder.</summary>
    public string Resolve(string path) => Path.Combine(Path.GetDirectoryName(_file.Path) ?? "", path);

    /// <summary>The options, without the settings that have no use under a method that the flags chose instead.</summary>
    public SolveOptions OptionsUnder(SolveOptions flags)
    {
        if (_file.SolverSettings.Count == 0 || flags is { Solver: null, Mutation: null })
        {
            return Options;
        }

        var takes = flags.Solver?.Takes ?? Searching.Settings.All;
        var kept = SettingTable.FromText(SettingTable.ToText(Options)
            .Where(setting => takes.HasFlag(SettingRules.Given(SettingTable.FromText([setting])))));
        var hasBias = (flags.Mutation ?? kept.Mutation)?.TakesGamma ?? flags.Solver != Solver.Es;
        return hasBias ? kept : kept with { Gamma = null };
    }

    private static string KeyOf(string name) => name.Replace('-', '_');
}
