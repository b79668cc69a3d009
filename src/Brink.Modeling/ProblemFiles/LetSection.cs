using Brink.Modeling.Assignments;
using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using static System.FormattableString;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [let], in which each name may use those above it, any function, and any computed array's elements.</summary>
internal sealed class LetSection(ProblemDraft draft, TomlTable section, Overrides overrides)
{
    private readonly OrderedDictionary<string, Value> _values = [];
    private readonly List<(TomlEntry Entry, Func<Value> Evaluate)> _definitions = [];
    private TomlEntry? _current;

    /// <summary>Gives the values, in order.</summary>
    public IReadOnlyList<KeyValuePair<string, Value>> Read()
    {
        foreach (var entry in section.Entries)
        {
            Define(entry);
        }

        foreach (var (entry, evaluate) in _definitions)
        {
            _current = entry;
            _values.Add(entry.Key, overrides.Apply(entry.Key, evaluate(), isComputed: IsUnfinished(entry)));
            draft.Scope.Unfinished.Remove(Names.KeyOf(entry.Key));
            WarnOfUnevenRows(entry.Value);
        }

        return [.. _values];
    }

    /// <summary>The entries that these names stand for, and all that those use in turn; and every name met on the way.</summary>
    public static (List<TomlEntry> Entries, HashSet<string> Names) Reach(TomlTable? section, IEnumerable<string> start)
    {
        var byName = (section?.Entries ?? []).ToDictionary(entry => DefinedFunction.NameIn(entry.Key));
        var (entries, seen, waiting) = (new List<TomlEntry>(), new HashSet<string>(), new Stack<string>(start));
        while (waiting.TryPop(out var name))
        {
            if (seen.Add(name) && byName.TryGetValue(name, out var entry))
            {
                entries.Add(entry);
                NamesIn(entry.Value).ToList().ForEach(waiting.Push);
            }
        }

        return (entries, seen);
    }

    public static IEnumerable<string> NamesIn(TomlValue value) => value switch
    {
        TomlArray array => array.Items.SelectMany(NamesIn),
        TomlTable table => table.Entries.SelectMany(entry => NamesIn(entry.Value)),
        _ => NamesIn((value as TomlString)?.Value.Text ?? ""),
    };

    public static IEnumerable<string> NamesIn(string text)
    {
        List<string> names = [];
        for (var i = 0; i < text.Length; i++)
        {
            if (Names.EndOfName(text, i) is var end && end > i)
            {
                names.Add(text[i..end]);
                i = end;
            }
        }

        return names;
    }

    private void Define(TomlEntry entry)
    {
        var (scope, formula) = (draft.Scope, (entry.Value as TomlString)?.Value);
        if (entry.Key.Contains('('))
        {
            formula = formula ?? throw entry.Value.Expected("A function", "one formula in quotes");
            scope.DefineFunction(DefinedFunction.Parse(entry.Key, entry.At, formula), entry.At);
            return;
        }

        Names.Require(entry.Key, entry.At);
        scope.Define(
            entry.Key, entry.At, use => _values.TryGetValue(entry.Key, out var value) ? value : throw TooEarly(entry, use));
        if (formula is null)
        {
            _definitions.Add((entry, () => draft.EvaluateDefinition(entry.Value, Location.Quote(entry.Key))));
            return;
        }

        var (expander, syntax) = (new Expander(scope, formula), Parser.ParseDefinition(formula));
        _definitions.Add((entry, syntax is ComputedArraySyntax array
            ? (scope.Unfinished[Names.KeyOf(entry.Key)] = new(expander, array)).Complete
            : () => expander.ValueOf(syntax)));
    }

    private void WarnOfUnevenRows(TomlValue value)
    {
        if (value is TomlArray { Items: [TomlArray first, ..] } rows
            && rows.Items.Find(row => (row as TomlArray)?.Items.Count != first.Items.Count) is { } uneven)
        {
            draft.Scope.Warn(
                uneven.At, Invariant($"This row's length differs from the first row's, which is {first.Items.Count}."));
        }
    }

    private ProblemFileException TooEarly(TomlEntry wanted, Location use)
    {
        var (name, user) = (Location.Quote(wanted.Key), Location.Quote(_current?.Key));
        var isCircular = _current is not null && Reach(section, [wanted.Key]).Names.Contains(_current.Key);
        return use.Error(
            !isCircular ? Invariant($"{name} is used before its definition on line {wanted.At.Line}. ")
                + $"[let] is read in order, so move it above {user}."
            : IsUnfinished(wanted) ? $"{name} is not complete here, so using all of it is circular. "
                + $"Read one earlier element, as in {wanted.Key}[i - 1]."
            : wanted == _current ? $"{name} is circular: it is defined in terms of itself."
            : $"{user} and {name} are circular: each is defined in terms of the other."
                + (IsUnfinished(_current) ? " Arrays that read each other's earlier elements each need a 'for' part." : ""));
    }

    private bool IsUnfinished(TomlEntry? entry) =>
        entry is not null && draft.Scope.Unfinished.ContainsKey(Names.KeyOf(entry.Key));
}
