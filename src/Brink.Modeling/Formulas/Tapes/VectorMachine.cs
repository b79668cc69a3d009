using System.Numerics;
using System.Runtime.CompilerServices;
using Brink.Problems;

namespace Brink.Modeling.Formulas.Tapes;

/// <summary>
/// Runs a tape over a batch. Each instruction takes a whole block of lanes, which spreads the cost of decoding it.
/// </summary>
internal sealed class VectorMachine
{
    private const int WidestBlock = 512;

    // Blocks are narrowed until the registers fit in about this many doubles, and so in a core's own cache.
    private const int RegisterRoom = 16_384;

    private readonly Tape _tape;
    private readonly int _blockWidth;
    private readonly double[] _registers;

    // Each constant fills a group of lanes, and is read with a step of zero.
    private readonly double[] _constants;

    // The block's lanes that are not rejected, listed when they are first needed.
    private readonly int[] _wanted;
    private int _wantedCount;

    public VectorMachine(Tape tape)
    {
        _tape = tape;
        _blockWidth = Batch.Pad(Math.Clamp(RegisterRoom / Math.Max(1, tape.RegisterCount), 1, WidestBlock));
        (_registers, _wanted) = (new double[tape.RegisterCount * _blockWidth], new int[_blockWidth]);
        _constants = new double[tape.Constants.Length * Batch.LaneGroup];
        for (var i = 0; i < tape.Constants.Length; i++)
        {
            _constants.AsSpan(i * Batch.LaneGroup, Batch.LaneGroup).Fill(tape.Constants[i]);
        }
    }

    public void Run(Batch batch)
    {
        for (var first = 0; first < batch.Count; first += _blockWidth)
        {
            var block = new Block(batch, first, Math.Min(_blockWidth, batch.Count - first));
            _wantedCount = -1;
            foreach (ref readonly var step in _tape.Instructions.AsSpan())
            {
                Run(step, block);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(in Instruction step, in Block block)
    {
        switch (step.Op)
        {
            case Op.Add: Map<VectorOperations.Add>(step, block); break;
            case Op.Subtract: Map<VectorOperations.Subtract>(step, block); break;
            case Op.Multiply: Map<VectorOperations.Multiply>(step, block); break;
            case Op.Divide: Map<VectorOperations.Divide>(step, block); break;
            case Op.MultiplyAdd: Map<VectorOperations.MultiplyAdd>(step, block); break;
            case Op.MultiplySubtract: Map<VectorOperations.MultiplySubtract>(step, block); break;
            case Op.WholePower: Map<VectorOperations.WholePower>(step, block); break;
            case Op.Excess: Map<VectorOperations.Excess>(step, block); break;
            case Op.Negate: Map<VectorOperations.Negate>(step, block); break;
            case Op.Abs: Map<VectorOperations.Abs>(step, block); break;
            case Op.Sqrt: Map<VectorOperations.Sqrt>(step, block); break;
            case Op.Min: Map<VectorOperations.Min>(step, block); break;
            case Op.Max: Map<VectorOperations.Max>(step, block); break;
            case Op.Less: Map<VectorOperations.Less>(step, block); break;
            case Op.AtMost: Map<VectorOperations.AtMost>(step, block); break;
            case Op.Equal: Map<VectorOperations.Equal>(step, block); break;
            case Op.Select: Map<VectorOperations.Select>(step, block); break;
            case Op.Store: Map<VectorOperations.Store>(step, block); break;
            default: MapEachLane(step, block); break;
        }
    }

    // Columns are padded to the widest vector, so the last vector never reaches past its own column.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Map<TOperation>(in Instruction step, in Block block)
        where TOperation : struct, IVectorOperation
    {
        ref var a = ref Operand(step.A, block, out var maskA);
        ref var b = ref Operand(step.B, block, out var maskB);
        ref var c = ref Operand(step.C, block, out var maskC);
        ref var target = ref Target(step, block);
        for (nuint i = 0, count = (nuint)block.Count; i < count; i += Batch.LaneGroup)
        {
            ref var x = ref Unsafe.Add(ref a, i & maskA);
            ref var y = ref Unsafe.Add(ref b, i & maskB);
            ref var z = ref Unsafe.Add(ref c, i & maskC);
            for (var k = 0; k < Batch.LaneGroup; k += Vector<double>.Count)
            {
                var lane = (nuint)k;
                TOperation.Apply(Vector.LoadUnsafe(ref x, lane), Vector.LoadUnsafe(ref y, lane), Vector.LoadUnsafe(ref z, lane))
                    .StoreUnsafe(ref target, i + lane);
            }
        }
    }

    // The vector forms of exp, sin and the like differ from the scalar ones in their last bits, so lanes go one by one.
    private void MapEachLane(in Instruction step, in Block block)
    {
        ref var a = ref Operand(step.A, block, out var maskA);
        ref var b = ref Operand(step.B, block, out var maskB);
        ref var target = ref Target(step, block);
        foreach (var i in WantedLanes(block))
        {
            var (x, y) = (Unsafe.Add(ref a, (nuint)i & maskA), Unsafe.Add(ref b, (nuint)i & maskB));
            Unsafe.Add(ref target, i) = Arithmetic.ReadsTable(step.Op) ? Arithmetic.Read(step.Op, _tape.Tables[step.C], x)
                : Arithmetic.Apply(step.Op, x, y);
        }
    }

    private ReadOnlySpan<int> WantedLanes(in Block block)
    {
        if (_wantedCount < 0)
        {
            _wantedCount = 0;
            for (var i = 0; i < block.Count; i++)
            {
                _wanted[_wantedCount] = i;
                _wantedCount += block.Batch.Fates[block.First + i] == Fate.Rejected ? 0 : 1;
            }
        }

        return _wanted.AsSpan(0, _wantedCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Operand(int slot, in Block block, out nuint mask)
    {
        var (tape, batch) = (_tape, block.Batch);
        mask = slot < tape.Constants.Length ? 0 : nuint.MaxValue;
        return ref slot >= tape.FirstRegister ? ref _registers[(slot - tape.FirstRegister) * _blockWidth]
            : ref slot < tape.Constants.Length ? ref _constants[slot * Batch.LaneGroup]
            : ref slot < tape.FirstOutput
                ? ref batch.Values[(tape.Variables[slot - tape.Constants.Length] * batch.Stride) + block.First]
            : ref batch.Outputs[(tape.Outputs[slot - tape.FirstOutput] * batch.Stride) + block.First];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Target(in Instruction step, in Block block) =>
        ref step.Op != Op.Store ? ref _registers[(step.Target - _tape.FirstRegister) * _blockWidth]
        : ref step.Target == Tape.Objective ? ref block.Batch.Objective[block.First]
        : ref block.Batch.Rows[(step.Target * block.Batch.Stride) + block.First];

    private readonly record struct Block(Batch Batch, int First, int Count);
}
