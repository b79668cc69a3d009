namespace Brink.Modeling.Formulas.Structures;

/// <summary>Where a graph has a max, a min or an abs that can be reached through arithmetic.</summary>
internal sealed class KinkMap(Graph graph)
{
    private readonly List<bool> _hasKink = [];

    public bool HasKink(int node)
    {
        while (_hasKink.Count <= node)
        {
            var next = graph[_hasKink.Count];
            _hasKink.Add(next.Op switch
            {
                Op.Max or Op.Min or Op.Abs => true,

                // A square smooths the usual kinks beneath it, those of abs(x) and max(0, x).
                Op.Multiply when next.A == next.B => false,
                Op.Negate or Op.Sqrt or Op.Exp or Op.Log or Op.Log10 => _hasKink[next.A],
                Op.Pow or Op.WholePower => _hasKink[next.A] && graph.ConstantOf(next.B) is not null,
                Op.Add or Op.Subtract or Op.Excess or Op.Multiply or Op.Divide => _hasKink[next.A] || _hasKink[next.B],
                _ => false,
            });
        }

        return _hasKink[node];
    }

    /// <summary>The different arguments of a max or a min, with those of any nested in it.</summary>
    public List<int> ArgumentsOf(int node)
    {
        List<int> arguments = [];
        HashSet<int> seen = [];
        for (var waiting = new Stack<int>([node]); waiting.TryPop(out var next);)
        {
            if (!seen.Add(next))
            {
                continue;
            }

            if (graph[next].Op == graph[node].Op)
            {
                waiting.Push(graph[next].B);
                waiting.Push(graph[next].A);
            }
            else
            {
                arguments.Add(next);
            }
        }

        return arguments;
    }
}
