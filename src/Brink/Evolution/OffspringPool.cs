using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Brink.Numerics;
using Brink.Problems;

namespace Brink.Evolution;

/// <summary>
/// The children of the generation under way. Where all are feasible, cost alone ranks them, so only the best μ so far are
/// stored and most children are merely counted.
/// </summary>
internal sealed class OffspringPool(StrategyPlan plan, Population children, Handler handler)
{
    private readonly int[] _shortlist = new int[plan.Parents];
    private Admission _admission = handler.Admission;
    private double _costToBeat = double.PositiveInfinity;

    public Population Children => children;

    public Handler Handler { get; private set; } = handler;

    public int Needed { get; private set; } = plan.Offspring;

    public void Begin(Handler next)
    {
        (Handler, _admission, Needed) = (next, next.Admission, plan.Offspring);
        (_costToBeat, children.Count) = (double.PositiveInfinity, 0);
    }

    /// <summary>
    /// Looks at the siblings whose bits are left, until the pool is complete, and returns how many it admitted.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public int Admit(Batch batch, OffspringBlock block, in Siblings siblings, ref uint left)
    {
        var first = siblings.FirstInBatch;
        var admitted = OffspringBlock.FirstOf(Admissible(batch, first, left), Needed);
        var count = BitOperations.PopCount(admitted);
        Needed -= count;
        left &= Needed > 0 ? 0 : ~1u << BitOperations.Log2(admitted);
        var stored = _admission == Admission.Feasible ? admitted & Below(batch.Cost, first, _costToBeat) : admitted;
        for (; stored != 0; stored &= stored - 1)
        {
            var k = BitOperations.TrailingZeroCount(stored);
            if (Store(batch, first + k) is >= 0 and var child)
            {
                block.ReadGenes(siblings.FirstInLitter + k, children.Genes(child));
            }
        }

        return count;
    }

    /// <summary>
    /// Admits one child, and returns its index if it is stored, so that the caller can give it its genes; else −1.
    /// </summary>
    public int Admit(Batch batch, int lane)
    {
        Needed--;
        return Store(batch, lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Below(double[] values, int first, double limit)
    {
        var lanes = values.AsSpan(first, OffspringBlock.Size);
        var lower = Vector512.LessThan(Vector512.Create<double>(lanes), Vector512.Create(limit));
        var upper = Vector512.LessThan(Vector512.Create<double>(lanes[8..]), Vector512.Create(limit));
        return (uint)(lower.ExtractMostSignificantBits() | (upper.ExtractMostSignificantBits() << 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Admissible(Batch batch, int first, uint lanes)
    {
        var values = _admission is Admission.Feasible or Admission.Measured ? batch.Violation : batch.Cost;
        lanes &= Below(values, first, _admission == Admission.Feasible ? double.Epsilon : double.PositiveInfinity);
        for (var k = 0; _admission == Admission.Chosen && k < OffspringBlock.Size; k++)
        {
            lanes &= (lanes >> k & 1) == 0 || Handler.Admits(batch, first + k) ? ~0u : ~(1u << k);
        }

        return lanes;
    }

    [MethodImpl(Kernel.Options)]
    private int Store(Batch batch, int lane)
    {
        var child = _admission == Admission.Feasible ? Shortlist(batch.Cost[lane]) : children.Count++;
        if (child >= 0)
        {
            children.Set(child, batch, lane);
        }

        return child;
    }

    // Keeps the stored children's indices sorted by cost. A newcomer takes the place of the worst.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Shortlist(double cost)
    {
        if (cost >= _costToBeat)
        {
            return -1;
        }

        var (list, costs) = (_shortlist, children.Scores.Cost);
        var child = children.Count < list.Length ? children.Count++ : list[^1];
        var place = children.Count - 1;
        for (; place > 0 && costs[list[place - 1]] > cost; place--)
        {
            list[place] = list[place - 1];
        }

        (list[place], costs[child]) = (child, cost);
        _costToBeat = children.Count < list.Length ? double.PositiveInfinity : costs[list[^1]];
        return child;
    }
}
