using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Brink.Numerics;
using Brink.Problems;

namespace Brink.Evolution;

/// <summary>
/// Holds drawn children until they are judged. A batch gets only as many as are still needed, and the rest of the last
/// block waits for the next batch.
/// </summary>
internal sealed class OffspringQueue(Breeder breeder, GenerationLoop generations) : IPointSource
{
    private readonly Queue<Siblings> _asked = new();

    // The rest refer to blocks by their places here, because storing a number is quicker than storing a reference.
    private readonly List<OffspringBlock> _blocks = [];
    private readonly Stack<int> _spare = new();
    private int _newest;
    private int _lastJudged;
    private int _nextLane = OffspringBlock.Size;
    private long _version;

    public int Needed => generations.OffspringPool.Needed;

    [MethodImpl(Kernel.Options)]
    public bool Fill(Batch batch, int wanted)
    {
        (_nextLane, _version) = (_version == breeder.Version ? _nextLane : OffspringBlock.Size, breeder.Version);
        var count = 0;
        while (wanted > 0 && count <= batch.Stride - (2 * OffspringBlock.Size))
        {
            if (_nextLane == OffspringBlock.Size)
            {
                (_newest, _nextLane) = (_spare.TryPop(out var spare) ? spare : AddBlock(), 0);
                breeder.Draw(_blocks[_newest]);
            }

            var block = _blocks[_newest];
            var inside = OffspringBlock.FirstOf(block.Inside >> _nextLane, wanted);
            wanted -= BitOperations.PopCount(inside);
            var siblings = new Siblings(
                _newest, _nextLane, wanted > 0 ? OffspringBlock.Size - _nextLane : BitOperations.Log2(inside) + 1, count);
            CopyPoints(block, siblings, batch);
            _asked.Enqueue(siblings);
            _nextLane += siblings.Count;
            count += siblings.Count;
        }

        batch.Count = count;
        return true;
    }

    [MethodImpl(Kernel.Options)]
    public void Take(Batch batch)
    {
        generations.Watch(batch);
        var admitted = 0;
        for (var taken = 0; taken < batch.Count;)
        {
            var siblings = _asked.Dequeue();
            taken += siblings.Count;
            Recycle(siblings.Block);
            for (var left = (1u << siblings.Count) - 1; left != 0 && generations.IsBreeding;)
            {
                admitted += generations.OffspringPool.Admit(batch, _blocks[siblings.Block], siblings, ref left);
                generations.SelectIfComplete();
            }
        }

        generations.CountMisses(admitted > 0 ? 0 : batch.Count);
    }

    // Whole rows of 16 are copied, because a fixed length is quickest. The excess lands in lanes that are not yet in use.
    [MethodImpl(Kernel.Options)]
    private static void CopyPoints(OffspringBlock block, in Siblings siblings, Batch batch)
    {
        var source = MemoryMarshal.Cast<double, Vector512<double>>(block.Coordinates[siblings.FirstInLitter..]);
        var target = batch.X;
        for (int from = 0, to = siblings.FirstInBatch, stride = batch.Stride; to < target.Length; from += 2, to += stride)
        {
            var halves = MemoryMarshal.Cast<double, Vector512<double>>(target.AsSpan(to, OffspringBlock.Size));
            halves[0] = source[from];
            halves[1] = source[from + 1];
        }
    }

    // Only the newest block has points that are not yet in a batch. One place for them all stays in the processor's cache.
    private int AddBlock()
    {
        _blocks.Add(_blocks is [var first, ..] ? first.SharingPoints() : breeder.NewBlock());
        return _blocks.Count - 1;
    }

    // Answers come in the order asked, so a block is done with once a later one is judged.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Recycle(int judged)
    {
        if (_lastJudged != judged)
        {
            _spare.Push(_lastJudged);
        }

        _lastJudged = judged;
    }
}

/// <summary>Neighbouring children of one block, and their place in a batch.</summary>
internal readonly record struct Siblings(int Block, int FirstInLitter, int Count, int FirstInBatch);
