using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [variables] in two steps, because [let] uses the variables' names and their settings may use [let].</summary>
internal sealed class VariablesSection
{
    private const int MostUnusedListed = 20;
    private const int LongestChainOfSizes = 4;

    private static readonly string[] Keys =
    [
        "min", "max", "start", "integer", "binary", "increment", "values", "series", "choices", "distinct", "scale", "size",
        "initial_step",
    ];

    private readonly ProblemDraft _draft;
    private readonly List<(TomlEntry Entry, TomlTable Settings)> _declared = [];
    private readonly HashSet<string> _beingSized = [];
    private int _count;

    /// <summary>Defines the names.</summary>
    public VariablesSection(ProblemDraft draft, TomlTable section)
    {
        _draft = draft;
        if (section.Entries.Count > InputLimits.Variables)
        {
            throw TooMany(section.Entries[InputLimits.Variables]);
        }

        foreach (var entry in section.Entries)
        {
            var settings = SettingsOf(entry);
            _declared.Add((entry, settings));
            draft.Scope.Define(entry.Key, entry.At, use => NewInputs(entry, settings, use));
        }
    }

    /// <summary>Reads the settings, and adds the variables to the draft.</summary>
    public void Read()
    {
        foreach (var (entry, settings) in _declared)
        {
            var value = ValueOf(entry);
            var variables = VariablesOf(entry, settings, ShapeOf(value), value.Singles.First().Labels);
            var place = _draft.Variables.Count;
            _draft.Variables.AddRange(variables);
            foreach (var single in value.Singles)
            {
                _draft.Scope.Graph.Place(single.Node, place++);
            }
        }
    }

    public void WarnOfUnused(int[] uses)
    {
        var warnings = 0;
        foreach (var (entry, _) in _declared)
        {
            var nodes = ValueOf(entry).Singles.ToArray().Map(single => single.Node);
            var unused = Array.FindAll(nodes, node => uses[node] == 0);
            if (unused.Length > 0 && warnings++ < MostUnusedListed)
            {
                var name = unused.Length == nodes.Length ? entry.Key
                    : _draft.Variables[_draft.Scope.Graph[unused[0]].A].Name;
                var others = name != entry.Key && unused.Length > 1
                    ? Invariant($", and so are {unused.Length - 1} more of the array") : "";
                _draft.Scope.Warn(entry.At, $"The variable {Location.Quote(name)} is unused{others}: nothing depends on it.");
            }
        }
    }

    private static TomlTable SettingsOf(TomlEntry entry)
    {
        if (string.IsNullOrWhiteSpace(entry.Key) || IsElement(entry.Key))
        {
            throw entry.At.Error(
                "A variable needs a name, without an index. For an array write x = { size = 3, min = 0, max = 1 }.");
        }

        switch (entry.Value)
        {
            case TomlTable table:
                table.AllowOnly("a variable", Keys);
                return table;
            case TomlArray { Items: [not TomlArray and var min, not TomlArray and var max] }:
                var bounds = new TomlTable(entry.Value.At, isInline: true);
                bounds.Add(new("min", min.At, min));
                bounds.Add(new("max", max.At, max));
                return bounds;
            case TomlArray:
                throw entry.Value.At.Error("A variable's bounds are two numbers with decimal points, as in [0.1, 2]. "
                    + "For a choice from a list write { values = [...] }, or { choices = [...] } for labels.");
            default:
                throw entry.Value.At.Error(
                    "A variable is written { min = 0, max = 1 } or [0, 1]. A fixed number or a formula belongs in [let].");
        }
    }

    private static ProblemFileException TooMany(TomlEntry entry) =>
        entry.At.Error($"There are too many variables: the limit is {InputLimits.Show(InputLimits.Variables)}.");

    private static bool IsElement(string name) => name.Split('[') is [_, [>= '0' and <= '9', .., ']']];

    private static int[] ShapeOf(Value value) => value.Items is { } items ? [items.Length, .. ShapeOf(items[0])] : [];

    private static Scale ScaleOf(TomlValue? value) => value?.AsString("scale").Trim().ToLowerInvariant() switch
    {
        null or "linear" => Scale.Linear,
        "log" or "logarithmic" => Scale.Log,
        _ => throw value.Expected("scale", "\"linear\" or \"log\""),
    };

    private static ESeries SeriesOf(TomlValue? value) =>
        value is null ? ESeries.None
        : Enum.GetValues<ESeries>().FirstOrDefault(series =>
            series.ToString().Equals((value as TomlString)?.Value.Text.Trim(), StringComparison.OrdinalIgnoreCase))
            is not ESeries.None and var named ? named
        : throw value.Expected("series", "\"E6\", \"E12\", \"E24\", \"E48\", \"E96\" or \"E192\"");

    private Value ValueOf(TomlEntry entry) => _draft.Scope.Find(Names.KeyOf(entry.Key), entry.At).GetValueOrDefault();

    private Value NewInputs(TomlEntry entry, TomlTable settings, Location use)
    {
        double[] shape = [];
        if (settings.Find("size") is { } written)
        {
            if (!_beingSized.Add(entry.Key) || _beingSized.Count > LongestChainOfSizes)
            {
                throw use.Error($"The size of {Location.Quote(entry.Key)} is circular, or passes through too many other sizes.");
            }

            shape = _draft.ConstantsOf(written, "size") ?? [_draft.ConstantOf(written, "size")];
            _beingSized.Remove(entry.Key);
            if (shape.Length is 0 or > InputLimits.FileNesting || !shape.All(size => size >= 1 && double.IsInteger(size)))
            {
                throw shape.Length > InputLimits.FileNesting ? written.At.Error(Value.TooDeepCause)
                    : written.Expected("size", "a whole number from 1, or a list of them such as [3, 4] for a matrix");
            }
        }

        _count += (int)Math.Min(shape.Aggregate(1.0, (count, size) => count * size), InputLimits.Variables + 1);
        return _count <= InputLimits.Variables
            ? _draft.NewInputs(Op.Variable, Array.ConvertAll(shape, size => (int)size), ChoicesOf(entry, settings))
            : throw TooMany(entry);
    }

    private Labels? ChoicesOf(TomlEntry entry, TomlTable settings)
    {
        if (settings.Find("choices") is not { } written)
        {
            return null;
        }

        _draft.Scope.Choices.Add(ChoiceReader.Read(_draft, entry.Key, written));
        return _draft.Scope.Choices[^1];
    }

    private Variable[] VariablesOf(TomlEntry entry, TomlTable settings, int[] shape, Labels? choices)
    {
        int? size = shape.Length > 0 ? Slot.CountOf(shape) : null;
        var (min, max, start) = (OneOrEach("min"), OneOrEach("max"), OneOrEach("start"));
        var (step, increment) = (OneOrEach("initial_step"), OneOrEach("increment"));
        var shared = new Variable(entry.Key)
        {
            Integer = settings.Find("integer")?.AsBoolean("integer") ?? false,
            Binary = settings.Find("binary")?.AsBoolean("binary") ?? false,
            Distinct = settings.Find("distinct")?.AsBoolean("distinct") ?? false,
            Series = SeriesOf(settings.Find("series")),
            Scale = ScaleOf(settings.Find("scale")),
            Choices = choices?.Texts,
            Values = settings.Find("values") is { } values
                ? _draft.ConstantsOf(values, "values")
                    ?? throw values.Expected("values", "a list of numbers, or the name of one in [let]")
                : null,
        };
        if (shared.Values is { } listed && new HashSet<double>(listed).Count < listed.Count)
        {
            _draft.Scope.Warn(entry.At, "A value is listed twice. If the list has decimal commas, write points instead.");
        }

        Spend((long)(shared.Values?.Count ?? choices?.Count ?? 0) * (size ?? 1));
        var variables = shared.Elements(shape).ToArray();
        for (var i = 0; i < variables.Length; i++)
        {
            variables[i] = variables[i] with
            {
                Min = Item(min, i) ?? double.NegativeInfinity,
                Max = Item(max, i) ?? double.PositiveInfinity,
                Start = Item(start, i),
                InitialStep = Item(step, i),
                Increment = Item(increment, i),
            };
            entry.At.Locate(() => variables[i] = VariableRules.Checked(variables[i]));
            Spend(shared.Series == ESeries.None ? 0 : variables[i].Listed!.Count());
        }

        entry.At.Locate(() => VariableRules.CheckArray(variables));
        return variables;

        void Spend(long listed)
        {
            if (!_draft.Scope.Spend(listed))
            {
                throw entry.At.Error(
                    "This array's lists of values are too long in all. For evenly spaced values use 'increment'.");
            }
        }

        static double? Item(double[]? numbers, int i) => numbers?[numbers.Length == 1 ? 0 : i];

        double[]? OneOrEach(string key) => settings.Find(key) is not { } value ? null
            : key == "start" && choices is not null ? ChoiceReader.PlacesOf(value, key, choices, shape)
            : Numbers(key, value);

        double[] Numbers(string key, TomlValue value) => _draft.ElementsOf(value, key, shape) switch
        {
            null => [_draft.ConstantOf(value, key)],
            var each when each.Length == size => each,
            var each => throw value.At.Error(size is null
                ? Invariant(
                    $"{key} is a list, but {Location.Quote(entry.Key)} is one variable. For an array add size = {each.Length}.")
                : Invariant($"{key} has length {each.Length}, but the size of {Location.Quote(entry.Key)} is {size}. ")
                    + "Give one number, or one each."),
        };
    }
}
