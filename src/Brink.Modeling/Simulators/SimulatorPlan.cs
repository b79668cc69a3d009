using Brink.Modeling.Simulators.Processes;
using Brink.Modeling.Simulators.Protocol;
using Brink.Modeling.Simulators.Templates;
using Brink.Problems;

namespace Brink.Modeling.Simulators;

/// <summary>A file or folder of the user's, and its path inside each point's folder.</summary>
internal sealed record InputFile(string Source, string Target)
{
    /// <summary>Leaves out what tools put into a folder by themselves.</summary>
    public static bool Counts(string path) => Path.GetFileName(path) is not ("__pycache__" or ".git" or ".DS_Store");
}

/// <summary>A simulator made ready to run: its paths resolved, its templates read and its patterns compiled.</summary>
internal sealed class SimulatorPlan
{
    private readonly Dictionary<string, string> _environment;
    private readonly NameTable _names;
    private readonly Request _request;

    public SimulatorPlan(Simulator simulator, Placeholders placeholders)
    {
        SimulatorRules.Check(simulator);
        (Settings, Placeholders) = (simulator, placeholders);
        Folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(simulator.Folder is null or "" ? "." : simulator.Folder));
        Commands = [.. simulator.Commands.Select(command => command.Select(Argument).ToArray())];
        Copies = [.. simulator.Copy.Select(path => Locate("copy", path))];
        Templates = [.. simulator.Templates.Select(path => TemplateFile.Read(Locate("templates", path), Folder, placeholders))];
        Outputs = [.. simulator.Outputs.Select(output => new Output(output.Name, output.Size))];
        _names = new NameTable(placeholders.Variables, Outputs);
        _request = new(_names.Variables, placeholders.Variables, simulator.Id, simulator.Seed);
        Readers = [.. simulator.Outputs.Select((output, i) =>
            new OutputReader(output, _names.Outputs[i].Start - _names.VariableCount))];
        _environment = simulator.Env.ToDictionary(
            pair => pair.Key, pair => pair.Value.Replace(Template.ProblemFolder, Folder, StringComparison.Ordinal));
        if (simulator.Mode == SimulatorMode.Stream)
        {
            // A reply that stayed in the program's buffer would leave both sides waiting.
            _environment.TryAdd("PYTHONUNBUFFERED", "1");
            _environment.TryAdd("GFORTRAN_UNBUFFERED_PRECONNECTED", "y");
        }

        if (_names.Variables.Any(slot => slot.Name == simulator.Id) || Readers.Any(reader => reader.Key == simulator.Id))
        {
            throw new SimulatorSettingException("id",
                $"Simulator: '{simulator.Id}' is a variable or an output, so the id needs another name.");
        }

        CheckSeed();
        if (Templates.FirstOrDefault(template => Readers.Any(reader => reader.File == template.File.Target)) is { } both)
        {
            throw new SimulatorSettingException("outputs",
                $"'{both.File.Target}' is both a template and a result file, so an input "
                + "could be read as a result. Let a last command copy it to another name.");
        }
    }

    public Simulator Settings { get; }

    public Placeholders Placeholders { get; }

    /// <summary>The full path of the problem's folder.</summary>
    public string Folder { get; }

    public Template[][] Commands { get; }

    public TemplateFile[] Templates { get; }

    public InputFile[] Copies { get; }

    public Output[] Outputs { get; }

    public OutputReader[] Readers { get; }

    /// <summary>The one spelling of a relative path that works on every system.</summary>
    public static string Portable(string path) =>
        string.Join('/', path.Split('/', '\\').Where(part => part is not ("" or ".")));

    public Point NewPoint() => new(_names);

    /// <summary>The line of JSON, which has the id only if the settings give that a name.</summary>
    public byte[] RequestOf(Point point, long id = 0) => _request.Of(point, id);

    /// <summary>A command's words at a point.</summary>
    public string[] WordsOf(int command, Point point) => Array.ConvertAll(Commands[command], word => word.Fill(point));

    /// <exception cref="SimulatorException">There is no such program.</exception>
    public Launch LaunchOf(string[] words, string folder)
    {
        var program = ProgramFinder.Find(words[0], _environment, folder, Folder);
        var hint = words is [var only] && only.Contains(' ', StringComparison.Ordinal)
            ? " No shell splits a command: make each word an item of the list." : "";
        return program is not null ? new(program, words[1..], folder, _environment)
            : throw new SimulatorException($"The simulator's program '{words[0]}' was not found on PATH or in {Folder}.{hint}\n"
                + $"  command: {Transcript.Quote(words)}");
    }

    private void CheckSeed()
    {
        var name = Settings.Seed;
        var fault = name is null ? null
            : _names.Variables.Concat(_names.Outputs).Any(slot => slot.Name == name)
                ? $"'{name}' is a variable or an output, so the seed needs another name"
            : Templates.Length > 0 && !Placeholders.WritesSeed
                ? "the seed would never reach it, as there is no line of JSON beside templates. "
                    + $"Write {{{{{name}}}}} in a template or a command"
            : null;
        if (fault is not null)
        {
            throw new SimulatorSettingException("seed", $"Simulator: {fault}.");
        }
    }

    private Template Argument(string word)
    {
        try
        {
            var template = Template.Parse(word, Folder, Placeholders);
            return template.IsConstant || Settings.Mode != SimulatorMode.Stream ? template
                : throw new InvalidInputException(
                    "a stream's process serves many points, so its command cannot hold their values.");
        }
        catch (InvalidInputException exception)
        {
            throw new SimulatorSettingException("command", $"In the command's '{word}': {exception.Message}");
        }
    }

    private InputFile Locate(string key, string path)
    {
        var typed = path.Replace(Template.ProblemFolder, Folder, StringComparison.Ordinal).Replace('\\', '/');
        var source = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Combine(Folder, typed)));
        var relative = Path.GetRelativePath(Folder, source);
        var fault = !Path.Exists(source) ? $"there is no '{path}' in {Folder}"
            : !Directory.Exists(source) ? null
            : key == "templates" ? $"'{path}' is a folder; name each template"
            : Portable(relative).Split('/').All(part => part is "" or "..")
                ? $"'{path}' holds the problem itself; name what to copy"
            : null;
        return fault is not null ? throw new SimulatorSettingException(key, $"Simulator: {fault}.")
            : new(source, SimulatorRules.StaysInside(relative) ? Portable(relative) : Path.GetFileName(source));
    }
}
