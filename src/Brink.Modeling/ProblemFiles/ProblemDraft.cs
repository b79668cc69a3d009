using Brink.Modeling.Data;
using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Tapes;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;

namespace Brink.Modeling.ProblemFiles;

/// <summary>A problem while its file is being read. Each section adds its part.</summary>
/// <param name="folder">The full path of the folder in which the file's relative paths start.</param>
internal sealed class ProblemDraft(string folder)
{
    private int _outputCount;

    public string Folder { get; } = folder;

    public Scope Scope { get; } = new();

    /// <summary>One for each element, in order. A simulator's templates may replace them with rounded ones.</summary>
    public List<Variable> Variables { get; } = [];

    public List<Output> Outputs { get; } = [];

    public List<Constraint> Constraints { get; } = [];

    public Model? Model { get; set; }

    /// <summary>Whether the model is given every variable, so that none is unused.</summary>
    public bool ModelReadsAllVariables { get; set; }

    /// <summary>The full paths of the other files that make up the problem's identity.</summary>
    public List<string> Files { get; } = [];

    /// <summary>The tables that formulas have read from.</summary>
    public List<DataTable> Tables { get; } = [];

    /// <summary>For each name in [data], what finds the table from the name of a column.</summary>
    public Dictionary<string, Func<string, Location, DataTable>> TableFinders { get; } = [];

    /// <summary>The columns that formulas have read.</summary>
    public List<(string Name, double[] Values)> Columns { get; } = [];

    /// <summary>The hard constraints' rows.</summary>
    public List<Root> Screened { get; } = [];

    /// <summary>The objective and all other rows.</summary>
    public List<Root> Scored { get; } = [];

    /// <summary>The nodes that templates read.</summary>
    public List<int> SentToModel { get; } = [];

    /// <summary>
    /// Makes a model's output a name that formulas can use. Outputs must be added before any formula is read.
    /// </summary>
    public void AddOutput(Output output, Location at)
    {
        if (_outputCount + (long)(output.Size ?? 1) > InputLimits.Outputs)
        {
            throw at.Error($"There are too many outputs: the limit is {InputLimits.Show(InputLimits.Outputs)}.");
        }

        var value = NewInputs(Op.Output, output.Size is { } size ? [size] : []);
        foreach (var node in value.Nodes)
        {
            Scope.Graph.Place(node, _outputCount++);
        }

        Scope.Define(output.Name, at, _ => value);
        Outputs.Add(output);
    }

    public Value NewInputs(Op kind, int[] shape, Labels? choices = null) => shape is [var count, .. var inner]
        ? Value.Array([.. Enumerable.Range(0, count).Select(_ => NewInputs(kind, inner, choices))])
        : new(Scope.Graph.Input(kind)) { Labels = choices };

    /// <summary>The cells of a column of [data], as they are written.</summary>
    public (string Text, Location At)[] TextOf(string table, string column, Location use) =>
        TableFinders.TryGetValue(table, out var find) ? find(column, use).ReadText(column, use)
        : throw use.Error($"[data] has no table {Location.Quote(table)}.{Spelling.Hint(table, TableFinders.Keys)}");

    /// <summary>Reads a formula such as area or x[1] for a template. The variables and [let] must have been read.</summary>
    public Value ValueForModel(LocatedText formula)
    {
        var value = new Expander(Scope, formula).SingleOf(Expander.ParseAlone(formula));
        SentToModel.Add(value.Node);
        return Scope.Graph.InputsOf(value.Node).HasFlag(Inputs.Outputs)
            ? throw formula.Start.Error("This depends on an output, which is not known until the simulator has run.")
            : value;
    }

    /// <summary>A number, or a formula in quotes that no variable affects, such as "2 * pi".</summary>
    public double ConstantOf(TomlValue value, string subject) => Evaluate(value, subject) is { Items: null } single
        ? ConstantOf(single, value, subject)
        : throw value.Expected(subject, "one number");

    public double FiniteConstantOf(TomlValue value, string subject) =>
        ConstantOf(value, subject) is var number && double.IsFinite(number) ? number
        : throw value.Expected(subject, "a finite number");

    /// <summary>A list of such numbers, or the name of an array of them; null if the value is a single one.</summary>
    public double[]? ConstantsOf(TomlValue value, string subject) => value is TomlArray array
        ? [.. array.Items.Select(item => ConstantOf(item, subject))]
        : Evaluate(value, subject).Items?.Select(item => ConstantOf(item, value, subject)).ToArray();

    /// <summary>The same for a variable's elements. For a matrix the lists must have its shape, and come row by row.</summary>
    public double[]? ElementsOf(TomlValue value, string subject, int[] shape)
    {
        if (shape.Length < 2)
        {
            return ConstantsOf(value, subject);
        }

        var matrix = Evaluate(value, subject);
        return matrix.Items is null ? null
            : HasShape(matrix, shape) ? [.. matrix.Singles.Select(single => ConstantOf(single, value, subject))]
            : throw value.At.Error($"{subject} does not have the variable's size, [{string.Join(", ", shape)}]. "
                + "Give a list for each row, as in [[1, 2, 3], [4, 5, 6]] for size = [2, 3].");

        static bool HasShape(Value part, int[] shape) => shape is [var count, .. var inner]
            ? part.Items is { } items && items.Length == count && Array.TrueForAll(items, item => HasShape(item, inner))
            : part.Items is null;
    }

    /// <summary>A number, a formula, or a nested array of either.</summary>
    public Value Evaluate(TomlValue value, string subject) => value switch
    {
        TomlNumber number => new(Scope.Graph.Constant(number.Value)),
        TomlString text => Expander.Expand(Scope, text.Value),
        TomlArray array => ArrayOf(array.Items.Select(item => Evaluate(item, subject)), array),
        _ => throw value.Expected(subject, "a number or a formula in quotes"),
    };

    /// <summary>The same for an entry of [let], which may also be or hold a table by label.</summary>
    public Value EvaluateDefinition(TomlValue value, string subject) => value switch
    {
        TomlTable { Entries: [_, ..] entries } =>
            ArrayOf(entries.Select(entry => EvaluateDefinition(entry.Value, subject)), value) with
            {
                Labels = new(entries.Select(entry => entry.Key)),
            },
        TomlArray array => ArrayOf(array.Items.Select(item => EvaluateDefinition(item, subject)), array),
        _ => Evaluate(value, subject),
    };

    private static Value ArrayOf(IEnumerable<Value> items, TomlValue written) =>
        Value.Array([.. items]) is { Depth: <= InputLimits.FileNesting } array ? array
            : throw written.At.Error(Value.TooDeepCause);

    private double ConstantOf(Value value, TomlValue written, string subject) =>
        value.Items is not null ? throw written.Expected(subject, "a plain list of numbers")
        : value.Labels is { } labels
            ? throw labels.NotNumbers ?? written.At.Error($"{subject} takes numbers. Labels go in 'choices'.")
        : Scope.Graph.ConstantOf(value.Node) ?? throw written.At.Error(
            $"{subject} cannot depend on a variable or an output. A limit that does belongs in [constraints].");
}
