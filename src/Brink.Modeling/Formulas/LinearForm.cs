using Brink.Problems;

namespace Brink.Modeling.Formulas;

/// <summary>Reads a formula's coefficients off the graph, by handing each node's weight down to its operands.</summary>
internal sealed class LinearForm
{
    private readonly Graph _graph;
    private readonly Dictionary<int, RoundedSum> _weights = [];

    // Latest first, so that a shared node has its whole weight when its turn comes.
    private readonly PriorityQueue<int, int> _waiting = new();
    private readonly List<(int Place, double Coefficient)> _terms = [];
    private RoundedSum _constant;

    private LinearForm(Graph graph) => _graph = graph;

    /// <summary>The equation that makes a node 0; null unless it is linear in the variables.</summary>
    public static LinearEquation? ZeroOf(Graph graph, int node)
    {
        var form = new LinearForm(graph);
        form.Add(node, 1);
        while (form._waiting.TryDequeue(out var next, out _))
        {
            if (form._weights[next].Value is not 0 and var weight && !form.TryHandDown(graph[next], weight))
            {
                return null;
            }
        }

        return LinearEquation.Of(form._terms, 0 - form._constant.Value);
    }

    private void Add(int node, double weight)
    {
        if (_graph.ConstantOf(node) is { } value)
        {
            _constant = _constant.Plus(weight * value);
            return;
        }

        if (!_weights.TryGetValue(node, out var sum))
        {
            _waiting.Enqueue(node, -node);
        }

        _weights[node] = sum.Plus(weight);
    }

    private bool TryHandDown(Node node, double weight)
    {
        switch (node.Op)
        {
            case Op.Variable:
                _terms.Add((node.A, weight));
                return true;
            case Op.Negate:
                Add(node.A, -weight);
                return true;
            case Op.Add or Op.Subtract:
                Add(node.A, weight);
                Add(node.B, node.Op == Op.Add ? weight : -weight);
                return true;
            case Op.Multiply when _graph.ConstantOf(node.A) is { } factor:
                Add(node.B, weight * factor);
                return true;
            case Op.Multiply or Op.Divide when _graph.ConstantOf(node.B) is { } factor:
                Add(node.A, node.Op == Op.Multiply ? weight * factor : weight / factor);
                return true;
            default:
                return false;
        }
    }
}
