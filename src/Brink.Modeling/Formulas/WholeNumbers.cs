namespace Brink.Modeling.Formulas;

/// <summary>Knows which nodes are whole numbers at every point.</summary>
internal sealed class WholeNumbers(Graph graph, IReadOnlyList<Variable> variables)
{
    private readonly List<bool> _isWhole = [];
    private readonly Dictionary<int, bool> _isWholeTable = [];

    public bool Contains(int node)
    {
        while (_isWhole.Count <= node)
        {
            _isWhole.Add(IsWhole(_isWhole.Count));
        }

        return _isWhole[node];
    }

    public static bool IsWhole(Variable variable) => variable.Integer
        || (variable.Listed?.All(double.IsInteger) ?? (variable.Increment is { } step && double.IsInteger(step)
            && (double.IsInteger(variable.Min) || double.IsInfinity(variable.Min))));

    private bool IsWhole(int number)
    {
        var node = graph[number];
        return node.Op switch
        {
            // NaN is what a look-up gives out of range.
            Op.Constant => graph.ConstantOf(number) is { } value && (double.IsInteger(value) || double.IsNaN(value)),
            Op.Variable => IsWhole(variables[node.A]),
            Op.Floor or Op.Ceiling or Op.Round or Op.Sign or Op.Not or Op.Less or Op.AtMost or Op.Equal => true,
            Op.Negate or Op.Abs or Op.WholePower => _isWhole[node.A],
            Op.Add or Op.Subtract or Op.Multiply or Op.Min or Op.Max or Op.Modulo => _isWhole[node.A] && _isWhole[node.B],
            Op.Pow => _isWhole[node.A] && _isWhole[node.B] && !(graph.ConstantOf(node.B) < 0),
            Op.Select => _isWhole[node.B] && _isWhole[node.C],
            Op.Lookup => _isWholeTable.TryGetValue(node.B, out var known) ? known
                : _isWholeTable[node.B] = graph.Tables[node.B].All(double.IsInteger),
            _ => false,
        };
    }
}
