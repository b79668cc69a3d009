namespace Brink.Modeling.Formulas;

/// <summary>An operation on earlier nodes. A constant keeps its bits in A and B, and an input its column in A.</summary>
internal readonly record struct Node(Op Op, int A, int B, int C)
{
    public bool IsSameAs(Node other) => Op == other.Op && A == other.A && B == other.B && C == other.C;
}

/// <summary>What a node's value depends on.</summary>
[Flags]
internal enum Inputs : byte
{
    None = 0,
    Variables = 1,
    Outputs = 2,
}

/// <summary>
/// All of a problem's formulas as numbered nodes, each after its operands. Constants are folded and equal nodes are shared.
/// Nothing is regrouped, so a value has the bits that the formula as written gives.
/// </summary>
internal sealed class Graph
{
    private const int LargestMultipliedPower = 12;
    private const int NumberBits = (1 << 25) - 1;

    private readonly List<double[]> _tables = [];
    private Node[] _nodes = new Node[256];
    private Inputs[] _inputs = new Inputs[256];

    // An open-addressed set of node numbers plus one, which takes a fifth of a dictionary's memory. The bits above a number
    // are those of its node's hash, so that a search seldom has to fetch a node.
    private int[] _shared = new int[512];

    public int Count { get; private set; }

    public IReadOnlyList<double[]> Tables => _tables;

    public Node this[int node] => _nodes[node];

    public Inputs InputsOf(int node) => _inputs[node];

    public double? ConstantOf(int node) =>
        _nodes[node] is { Op: Op.Constant } n ? BitConverter.Int64BitsToDouble(((long)n.A << 32) | (uint)n.B) : null;

    public int Constant(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        return Share(new(Op.Constant, (int)(bits >> 32), (int)bits, 0), Inputs.None);
    }

    /// <summary>A new variable or output, whose column <see cref="Place"/> gives later.</summary>
    public int Input(Op kind) => Append(new(kind, 0, 0, 0), kind == Op.Variable ? Inputs.Variables : Inputs.Outputs);

    public void Place(int input, int column) => _nodes[input] = _nodes[input] with { A = column };

    public int Apply(Op op, int a) =>
        ConstantOf(a) is { } value ? Constant(Arithmetic.Apply(op, value, 0)) : Share(new(op, a, 0, 0), _inputs[a]);

    public int Apply(Op op, int a, int b) => (op, ConstantOf(a), ConstantOf(b)) switch
    {
        (Op.Pow, _, -1) => Apply(Op.Divide, Constant(1), a),
        (Op.Pow, _, 0) => Constant(1),
        (Op.Pow, _, 1) => a,
        (Op.Pow, _, 2) => Apply(Op.Multiply, a, a),
        (Op.Pow, _, >= 3 and <= LargestMultipliedPower and var exponent) when double.IsInteger(exponent) =>
            Apply(Op.WholePower, a, b),
        (_, { } left, { } right) => Constant(Arithmetic.Apply(op, left, right)),
        (Op.Multiply or Op.Divide, _, 1) => a,
        (Op.Multiply, 1, _) => b,
        (Op.Add or Op.Multiply, _, _) when a > b => Share(new(op, b, a, 0), _inputs[a] | _inputs[b]),
        _ => Share(new(op, a, b, 0), _inputs[a] | _inputs[b]),
    };

    public int Select(int condition, int whenTrue, int whenFalse) => ConstantOf(condition) switch
    {
        null =>
            Share(new(Op.Select, condition, whenTrue, whenFalse), _inputs[condition] | _inputs[whenTrue] | _inputs[whenFalse]),
        double.NaN => condition,
        0 => whenFalse,
        _ => whenTrue,
    };

    /// <summary>Gives the number by which <see cref="Read"/> knows the table.</summary>
    public int AddTable(double[] numbers)
    {
        _tables.Add(numbers);
        return _tables.Count - 1;
    }

    public int Read(Op op, int table, int a) => ConstantOf(a) is { } value
        ? Constant(Arithmetic.Read(op, _tables[table], value))
        : Share(new(op, a, table, 0), _inputs[a]);

    /// <summary>The entry at a 1-based index that is only known at each point, or NaN where there is none.</summary>
    public int Lookup(int[] entries, int index)
    {
        if (Array.TrueForAll(entries, entry => _nodes[entry].Op == Op.Constant))
        {
            return Read(Op.Lookup, AddTable(Array.ConvertAll(entries, entry => ConstantOf(entry).GetValueOrDefault())), index);
        }

        var found = Constant(double.NaN);
        for (var i = 0; i < entries.Length; i++)
        {
            found = Select(Apply(Op.Equal, index, Constant(i + 1)), entries[i], found);
        }

        return found;
    }

    /// <summary>How often each node is used in computing the roots; 0 for those that are not needed.</summary>
    public int[] CountUses(IEnumerable<int> roots)
    {
        var uses = new int[Count];
        foreach (var root in roots)
        {
            uses[root]++;
        }

        for (var i = Count - 1; i >= 0; i--)
        {
            var (node, operands) = (_nodes[i], uses[i] > 0 ? Arithmetic.OperandCount(_nodes[i].Op) : 0);
            for (var k = 0; k < operands; k++)
            {
                uses[k == 0 ? node.A : k == 1 ? node.B : node.C]++;
            }
        }

        return uses;
    }

    private static int HashOf(Node node) => HashCode.Combine((int)node.Op, node.A, node.B, node.C);

    private int Share(Node node, Inputs inputs)
    {
        var hash = HashOf(node);
        var place = hash & (_shared.Length - 1);
        for (; _shared[place] is not 0 and var entry; place = (place + 1) & (_shared.Length - 1))
        {
            if (((entry ^ hash) & ~NumberBits) == 0 && _nodes[(entry & NumberBits) - 1].IsSameAs(node))
            {
                return (entry & NumberBits) - 1;
            }
        }

        _shared[place] = (hash & ~NumberBits) | (Count + 1);
        return Append(node, inputs);
    }

    private int Append(Node node, Inputs inputs)
    {
        (_nodes[Count], _inputs[Count]) = (node, inputs);
        if (++Count == _nodes.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    private void Grow()
    {
        Array.Resize(ref _nodes, 2 * Count);
        Array.Resize(ref _inputs, 2 * Count);
        _shared = new int[4 * Count];
        for (var i = 0; i < Count; i++)
        {
            var hash = HashOf(_nodes[i]);
            var place = hash & (_shared.Length - 1);
            while (_shared[place] != 0)
            {
                place = (place + 1) & (_shared.Length - 1);
            }

            _shared[place] = _nodes[i].Op is Op.Variable or Op.Output ? 0 : (hash & ~NumberBits) | (i + 1);
        }
    }
}
