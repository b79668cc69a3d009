using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Templates;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [simulator] in two steps, since formulas need its outputs and its templates need the formulas.</summary>
internal sealed class SimulatorSection
{
    private readonly ProblemDraft _draft;
    private readonly TomlTable _section;
    private readonly Simulator _simulator;
    private readonly SeedName? _seed;
    private IEnumerable<string> _formulas = [];

    /// <summary>Reads the settings, and makes the outputs names that formulas can use.</summary>
    public SimulatorSection(ProblemDraft draft, TomlTable section)
    {
        _draft = draft;
        _section = section;
        section.AllowOnly("[simulator]", "command", "commands", "mode", "outputs", "timeout", "retries", "retry_on", "env",
            "version", "max_workers", "templates", "copy", "id", "seed");
        _simulator = new()
        {
            Commands = ReadCommands(),
            Outputs = [.. ReadOutputs()],
            Folder = draft.Folder,
            Mode = Read(section, "mode", text => Named<SimulatorMode>("mode", text)),
            Timeout = Read<TimeSpan?>(section, "timeout", text => TypedNumber.Duration(text)),
            Id = Read(section, "id", text => text),
            Seed = Read(section, "seed", text => text),
            Retries = section.Find("retries")?.AsInteger("retries", 0) ?? 0,
            RetryOn = [.. Items("retry_on").Select(code => code.AsInteger("An exit code in retry_on", int.MinValue))],
            Env = Env.ToDictionary(entry => entry.Key, entry => WordOf(entry.Value, "The value of an environment variable")),
            Version = Read(section, "version", text => text),
            MaxWorkers = section.Find("max_workers")?.AsInteger("max_workers", 1),
            Templates = [.. Items("templates").Select(path => path.AsPath("A template"))],
            Copy = [.. Items("copy").Select(path => path.AsPath("An item of copy"))],
        };
        _seed = _simulator.Seed is { } name ? new(draft, name, section.Find("seed")!.At) : null;
    }

    private IEnumerable<TomlEntry> Env => _section.Find("env")?.AsTable("env").Entries ?? [];

    /// <summary>Reads the templates, and gives the draft its model. The variables and [let] must have been read.</summary>
    public void Attach()
    {
        try
        {
            var wholeNumbers = new WholeNumbers(_draft.Scope.Graph, [.. _draft.Variables, SeedName.AsVariable]);
            _seed?.Open();
            var plan = new SimulatorPlan(
                _simulator, new Placeholders([.. _draft.Variables], text => Compile(text, wholeNumbers), _simulator.Seed));
            _seed?.Close();
            _draft.Variables.Clear();
            _draft.Variables.AddRange(plan.Placeholders.RoundedVariables());
            (_draft.Model, _draft.ModelReadsAllVariables) = (new SimulatorModel(plan), plan.Templates.Length == 0);
            _formulas = plan.Placeholders.Formulas;
        }
        catch (SimulatorSettingException fault)
        {
            throw (_section.Find(fault.Key, fault.Key + "s") ?? _section).At.Error(fault.Message);
        }
    }

    /// <summary>Adds what a run file must know of the simulator's part in the text.</summary>
    public ProblemOrigin Describe(ProblemOrigin origin, TomlTable? lets, TomlTable? data)
    {
        var secrets = Env.Select(entry => (entry.Value as TomlString)?.Value).OfType<LocatedText>()
            .OrderByDescending(text => text.Start.Offset);
        var (definitions, names) = LetSection.Reach(lets, _formulas.SelectMany(LetSection.NamesIn));

        // A plain list follows the order of the choices, so another order gives the simulator other numbers for a label.
        var orders = _draft.Scope.Choices.Where(labels => names.Contains(labels.Variable!))
            .Select(labels => $"{labels.Variable}:{string.Join('\n', labels.Texts)}").Order(StringComparer.Ordinal);
        return origin with
        {
            StorableText = secrets.Aggregate(origin.Text, (text, secret) =>
                $"{text[..secret.At(0).Offset]}(not stored){text[secret.At(secret.Text.Length).Offset..]}"),
            Inputs = [.. definitions.OrderBy(entry => entry.Key, StringComparer.Ordinal)
                .Select(entry => $"{entry.Key}={origin.AssignedValues.GetValueOrDefault(entry.Key) ?? Spell(entry.Value)}"),
                .. orders],
            InputsReadData = data?.Entries.Any(table => names.Any(name => name.Split('.')[0] == table.Key)) ?? false,
        };
    }

    private static string Spell(TomlValue value) => value switch
    {
        TomlArray array => $"[{string.Join(',', array.Items.Select(Spell))}]",
        TomlTable table => $"{{{string.Join(',', table.Entries.Select(entry => $"{entry.Key}={Spell(entry.Value)}"))}}}",
        _ => WordOf(value, "A definition"),
    };

    private static string WordOf(TomlValue value, string subject) => value switch
    {
        TomlNumber number => number.Text,
        TomlBoolean truth => truth.Value ? "true" : "false",
        _ => value.AsString(subject),
    };

    private static string[] CommandOf(TomlValue command) => command is not TomlArray words
        ? throw command.At.Error(
            "A command is a list of words, since no shell splits it: write it as in [\"python3\", \"model.py\"].")
        : [.. words.Items.Select((word, i) => i == 0 ? word.AsPath("A command's program") : WordOf(word, "A word of a command"))];

    private static SimulatorOutput OutputOf(string name, TomlTable table)
    {
        table.AllowOnly("an output", "size", "file", "key", "pattern", "reduce");
        return new(name, table.Find("size")?.AsInteger("size", 1))
        {
            File = table.Find("file")?.AsPath("file"),
            Key = table.Find("key")?.AsString("key"),
            Pattern = table.Find("pattern")?.AsString("pattern"),
            Reduce = Read<Reduction?>(table, "reduce", text => Named<Reduction>("reduction", text)),
        };
    }

    private static T Named<T>(string kind, string text)
        where T : struct, Enum =>
        Choices.Find(kind, text, Enum.GetValues<T>(), value => value.ToString().ToLowerInvariant());

    private static T? Read<T>(TomlTable table, string key, Func<string, T> parse)
    {
        T? read = default;
        if (table.Find(key) is { } value)
        {
            value.At.Locate(() => read = parse(WordOf(value, key)));
        }

        return read;
    }

    // One item may stand without its brackets.
    private List<TomlValue> Items(string key) =>
        _section.Find(key) is not { } value ? [] : (value as TomlArray)?.Items ?? [value];

    private string[][] ReadCommands() => _section.Find("command", "commands") switch
    {
        null => throw _section.At.Error("[simulator] needs a command, as in command = [\"python3\", \"model.py\"]."),
        TomlArray { Items: [TomlArray, ..] } commands => [.. commands.Items.Select(CommandOf)],
        var command => [CommandOf(command)],
    };

    private IEnumerable<SimulatorOutput> ReadOutputs()
    {
        var declared = _section.Find("outputs") is TomlTable table
            ? table.Entries.Select(entry =>
                (Output: OutputOf(entry.Key, entry.Value.AsTable($"Output {Location.Quote(entry.Key)}")), entry.At))
            : Items("outputs").Select(name => (Output: new SimulatorOutput(name.AsString("An output's name")), name.At));
        foreach (var (output, at) in declared)
        {
            if (!Names.IsName(output.Name))
            {
                throw at.Error($"No formula could use {Location.Quote(output.Name)}. A name is a letter, then letters, "
                    + "digits and _. Give the simulator's own name as the output's key.");
            }

            _draft.AddOutput(new(output.Name, output.Size), at);
            yield return output;
        }
    }

    private Quantity Compile(string text, WholeNumbers wholeNumbers)
    {
        try
        {
            var value = _draft.ValueForModel(new(text, new SourceText("template", text).At(0)));
            var formula = new PointFormula(_draft.Scope.Graph, value.Node);
            var readsSeed = _seed?.IsReadBy(value.Node) == true;
            double At(Point point) => formula.Evaluate(readsSeed ? [.. point.AsSpan(), point.Seed] : point.AsSpan());
            return new(At, wholeNumbers.Contains(value.Node), value.Labels?.Texts) { ReadsSeed = readsSeed };
        }
        catch (ProblemFileException fault)
        {
            // The template knows the place better.
            throw new InvalidInputException(fault.Cause, fault);
        }
    }
}
