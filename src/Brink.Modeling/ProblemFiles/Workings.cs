using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Tapes;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Computes at one point what the objective and the rows hide: the sides of each rule, and the names in [let].</summary>
/// <param name="graph">The problem's formulas.</param>
/// <param name="sides">For each constraint, those of each row; null for a verdict and for alternatives.</param>
/// <param name="definitions">The entries of [let] but for its functions, in order.</param>
internal sealed class Workings(
    Graph graph, IReadOnlyList<IReadOnlyList<RuleSides?>> sides, IReadOnlyList<KeyValuePair<string, Value>> definitions)
{
    /// <summary>The comparison behind one row of each constraint, given by its place among that constraint's rows.</summary>
    public ComparedSides?[] SidesAt(Point point, IEnumerable<int> rows)
    {
        RuleSides?[] chosen = [.. rows.Select((row, c) => sides[c].ElementAtOrDefault(row))];
        var valueOf = Compute(point, chosen.OfType<RuleSides>().SelectMany(each => new[] { each.Value, each.Limit }));
        return Array.ConvertAll(chosen,
            each => each is null ? null : new ComparedSides(valueOf(each.Value), each.Relation, valueOf(each.Limit)));
    }

    public NamedValue[] DefinitionsAt(Point point)
    {
        var valueOf = Compute(point, definitions.SelectMany(definition => definition.Value.Nodes));
        return [.. definitions.Select(definition => Read(definition.Key, definition.Value))];

        NamedValue Read(string? name, Value value) => value.Items is { } items
            ? new(name) { Items = [.. items.Select((item, i) => Read(value.Labels?.Texts[i], item))] }
            : new(name)
            {
                Number = valueOf(value.Node),
                Label = value.Labels?.Texts.ElementAtOrDefault((int)valueOf(value.Node) - 1),
            };
    }

    private Func<int, double> Compute(Point point, IEnumerable<int> nodes)
    {
        List<Root> roots = [];
        Dictionary<int, int> rowOf = [];
        foreach (var node in nodes)
        {
            if (graph.ConstantOf(node) is null && rowOf.TryAdd(node, roots.Count))
            {
                roots.Add(new(node, roots.Count));
            }
        }

        var values = new double[roots.Count];
        if (roots.Count > 0)
        {
            new ScalarMachine(TapeCompiler.Compile(graph, roots))
                .Run(point.Variables, point.Outputs.Values, stride: 1, lane: 0, objective: [], values);
        }

        return node => graph.ConstantOf(node) ?? values[rowOf[node]];
    }
}

/// <summary>The nodes of a comparison, turned so that the limit is on the right.</summary>
internal sealed record RuleSides(int Value, string Relation, int Limit);

/// <summary>A rule's value beside its limit. The relation is "&lt;=", "&gt;=" or "==".</summary>
internal sealed record ComparedSides(double Value, string Relation, double Limit);

/// <summary>A number, a label or an array of such values.</summary>
/// <param name="Name">Its name in [let] or its key in a table; null in a plain array.</param>
internal sealed record NamedValue(string? Name)
{
    public double Number { get; init; }

    public string? Label { get; init; }

    public NamedValue[]? Items { get; init; }

    /// <summary>Every single value, row by row.</summary>
    public IEnumerable<NamedValue> Singles => Items is null ? [this] : Items.SelectMany(item => item.Singles);
}
