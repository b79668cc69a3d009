namespace Brink.Modeling.Formulas.Tapes;

/// <summary>Lays out the nodes that some results need as a tape, and reuses each register once its value has been read.</summary>
internal sealed class TapeCompiler
{
    private readonly Graph _graph;
    private readonly int[] _usesLeft;
    private readonly int[] _slots;
    private readonly bool[] _isFused;
    private readonly Stack<int> _freeRegisters = new();
    private readonly List<Instruction> _instructions = [];
    private int _firstRegister;
    private int _slotCount;

    private TapeCompiler(Graph graph, IReadOnlyList<Root> roots) => (_graph, _usesLeft, _slots, _isFused) =
        (graph, graph.CountUses(Arrays.Of(roots.Count, k => roots[k].Node)), new int[graph.Count], new bool[graph.Count]);

    public static Tape Compile(Graph graph, IReadOnlyList<Root> roots) => new TapeCompiler(graph, roots).Compile(roots);

    private Tape Compile(IReadOnlyList<Root> roots)
    {
        var constants = GiveSlots(Op.Constant).ConvertAll(node => _graph.ConstantOf(node).GetValueOrDefault());
        var variables = GiveSlots(Op.Variable).ConvertAll(node => _graph[node].A);
        var outputs = GiveSlots(Op.Output).ConvertAll(node => _graph[node].A);
        _firstRegister = _slotCount;
        FuseProducts();

        Root[] waiting = [.. roots];
        Array.Sort(waiting, (a, b) => a.Node - b.Node);
        for (int node = 0, next = 0; next < waiting.Length; node++)
        {
            if (_usesLeft[node] > 0 && !_isFused[node] && Arithmetic.OperandCount(_graph[node].Op) > 0)
            {
                Emit(node);
            }

            for (; next < waiting.Length && waiting[next].Node == node; next++)
            {
                _instructions.Add(new(Op.Store, waiting[next].Row, Read(node), 0, 0));
            }
        }

        return new(
            [.. _instructions], [.. constants], [.. variables], [.. outputs], _slotCount - _firstRegister, [.. _graph.Tables]);
    }

    private List<int> GiveSlots(Op kind)
    {
        List<int> nodes = [];
        for (var node = 0; node < _slots.Length; node++)
        {
            if (_usesLeft[node] > 0 && _graph[node].Op == kind)
            {
                _slots[node] = _slotCount++;
                nodes.Add(node);
            }
        }

        return nodes;
    }

    // A product that only one sum reads becomes part of that sum's instruction, which nearly halves a polynomial's tape.
    private void FuseProducts()
    {
        for (var i = 0; i < _slots.Length; i++)
        {
            if (_usesLeft[i] > 0 && _graph[i] is { Op: Op.Add or Op.Subtract } sum && !Fuse(sum.B) && sum.Op == Op.Add)
            {
                Fuse(sum.A);
            }
        }

        bool Fuse(int node) => _isFused[node] = _graph[node].Op == Op.Multiply && _usesLeft[node] == 1;
    }

    private void Emit(int number)
    {
        var node = _graph[number];
        var operands = Arithmetic.OperandCount(node.Op);
        Instruction instruction;
        if (operands == 2 && (_isFused[node.A] || _isFused[node.B]))
        {
            var (product, other) = _isFused[node.B] ? (_graph[node.B], node.A) : (_graph[node.A], node.B);
            instruction = new(
                node.Op == Op.Add ? Op.MultiplyAdd : Op.MultiplySubtract, 0, Read(product.A), Read(product.B), Read(other));
        }
        else
        {
            var (a, b) = (Read(node.A), operands > 1 ? Read(node.B) : 0);
            instruction = new(node.Op, 0, a, b, operands > 2 ? Read(node.C) : Arithmetic.ReadsTable(node.Op) ? node.B : 0);
        }

        _slots[number] = _freeRegisters.TryPop(out var free) ? free : _slotCount++;
        _instructions.Add(instruction with { Target = _slots[number] });
    }

    private int Read(int node)
    {
        if (--_usesLeft[node] == 0 && _slots[node] >= _firstRegister)
        {
            _freeRegisters.Push(_slots[node]);
        }

        return _slots[node];
    }
}
