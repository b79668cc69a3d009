using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Formulas;

/// <summary>The names that a problem's formulas can use, and the graph that the formulas are added to.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Definition> _definitions = [];
    private readonly Dictionary<string, Func<string, Location, Value>> _tables = [];
    private readonly Dictionary<string, DefinedFunction> _functions = [];
    private readonly Dictionary<Value[], ConstantTable?> _constantTables = [];
    private readonly HashSet<Location> _warned = [];
    private long _size;

    public Graph Graph { get; } = new();

    public List<string> Warnings { get; } = [];

    /// <summary>The named arrays that are not yet complete, of which single elements can already be read.</summary>
    public Dictionary<string, ComputedArray> Unfinished { get; } = [];

    /// <summary>The choices of the variables that have been used so far.</summary>
    public List<Labels> Choices { get; } = [];

    public IEnumerable<string> FunctionNames => _functions.Keys;

    /// <summary>Defines a name whose value is worked out when it is first used, from the place of that use.</summary>
    public void Define(string name, Location at, Func<Location, Value> resolve)
    {
        if (!_definitions.TryAdd(Names.KeyOf(name), new(at, resolve)))
        {
            var other = _definitions[Names.KeyOf(name)].At;
            var (first, second) = other.Offset < at.Offset ? (other, at) : (at, other);
            throw second.Error(
                Invariant($"{Location.Quote(name)} is a duplicate: it is already defined on line {first.Line}. Rename one."));
        }
    }

    /// <summary>Gives a name another meaning in the formulas that are read from now on.</summary>
    public void Redefine(string name, Func<Location, Value> resolve) =>
        _definitions[Names.KeyOf(name)] = new(_definitions[Names.KeyOf(name)].At, resolve);

    /// <summary>Defines a table, whose columns are read as name.column.</summary>
    public void DefineTable(string name, Location at, Func<string, Location, Value> column)
    {
        Define(name, at, use => throw use.Error($"'{name}' is a table. Name one of its columns, as in {name}.column[1]."));
        _tables.Add(Names.KeyOf(name), column);
    }

    public void DefineFunction(DefinedFunction function, Location at)
    {
        Define(function.Name, at, use => throw use.Error(
            $"{Location.Quote(function.Name)} is a function. Give it its arguments, as in {Location.Quote(function.Heading)}."));
        _functions.Add(function.Name, function);
    }

    public DefinedFunction? FunctionNamed(string name) => _functions.GetValueOrDefault(name);

    /// <summary>A plain list as a table of the graph, made once however often it is used; null if it is not constant.</summary>
    public ConstantTable? TableOf(Value[] items) =>
        _constantTables.TryGetValue(items, out var table) ? table : _constantTables[items] = ConstantTable.Of(items, Graph);

    public bool Defines(string name) => _definitions.ContainsKey(name);

    public Value? Find(string name, Location use)
    {
        if (_definitions.TryGetValue(name, out var definition))
        {
            return definition.Value ??= definition.Resolve(use);
        }

        if (name.IndexOf('.') is > 0 and var dot && _tables.TryGetValue(name[..dot], out var column))
        {
            _definitions.Add(name, new(use, at => column(name[(dot + 1)..], at)));
            return Find(name, use);
        }

        return null;
    }

    /// <summary>Advice on a name that is not defined.</summary>
    public string Hint(string name, IEnumerable<string> others)
    {
        if (_definitions.Keys.FirstOrDefault(known => known.StartsWith(name + "-", StringComparison.Ordinal)) is { } hyphened)
        {
            return $" In a formula the hyphen of {Location.Quote(hyphened)} is a minus sign: use _ in the name.";
        }

        return name.IndexOf('.') is > 0 and var dot ? Spelling.Hint(name[..dot], _tables.Keys)
            : Choices.Exists(labels => labels.PlaceOf(name) > 0) ? $" A label goes in single quotes, as in '{name}'."
            : name == "e" ? " For Euler's number write exp(1), and exp(x) for its powers."
            : Spelling.Hint(
                name, _definitions.Keys.Concat(others).OrderBy(known => !known.Equals(name, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>
    /// Counts work toward <see cref="InputLimits.ExpandedSize"/>, and says whether it is still within the limit.
    /// </summary>
    public bool Spend(long size) => (_size += size) <= InputLimits.ExpandedSize && Graph.Count <= InputLimits.Operations;

    /// <summary>Warns once about a place, however often a loop passes it.</summary>
    public void Warn(Location at, string remark)
    {
        if (_warned.Add(at))
        {
            Warnings.Add(at.Note(remark));
        }
    }

    private sealed record Definition(Location At, Func<Location, Value> Resolve)
    {
        public Value? Value { get; set; }
    }
}
