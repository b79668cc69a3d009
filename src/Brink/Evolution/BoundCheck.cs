using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Brink.Numerics;
using Brink.Problems;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace Brink.Evolution;

/// <summary>
/// Foresees which children the gate's bounds will reject, so that a batch can hold as many evaluations as are wanted.
/// Rejection is the paper's rule, but k active bounds pass only one child in 2^k. Once fewer than one in 100 pass,
/// children are mirrored back inside for the rest of the run.
/// </summary>
internal sealed class BoundCheck(Dimension[] dimensions)
{
    private const int SampleSize = 2_048;
    private const int FewestInside = SampleSize / 100;

    // A whole number's bounds are checked after rounding.
    private readonly double[] _lower = [.. dimensions.Select(d => d.IsDiscrete ? d.Lower - 0.5 : d.Lower)];
    private readonly double[] _upper = [.. dimensions.Select(d => d.IsDiscrete ? d.Upper + 0.5 : d.Upper)];
    private int _drawn;
    private int _inside;
    private bool _mirrors;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Check(OffspringBlock block)
    {
        if (_mirrors)
        {
            Mirror(block.Points);
        }

        block.Inside = Inside(block.Points);
        _inside += (int)uint.PopCount(block.Inside);
        _drawn += OffspringBlock.Size;
        if (_drawn == SampleSize)
        {
            _mirrors |= _inside < FewestInside;
            (_drawn, _inside) = (0, 0);
        }
    }

    [MethodImpl(Kernel.Options)]
    private uint Inside(ReadOnlySpan<Doubles> points)
    {
        var (lowers, uppers) = (_lower, _upper);
        var firstHalf = Doubles.AllBitsSet;
        var secondHalf = Doubles.AllBitsSet;
        for (var i = 0; i < lowers.Length; i++)
        {
            var lower = Vector512.Create(lowers[i]);
            var upper = Vector512.Create(uppers[i]);
            var halves = points.Slice(2 * i, 2);
            firstHalf &= Between(halves[0], lower, upper);
            secondHalf &= Between(halves[1], lower, upper);
        }

        return (uint)(firstHalf.ExtractMostSignificantBits() | (secondHalf.ExtractMostSignificantBits() << 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Between(Doubles x, Doubles lower, Doubles upper) =>
        Vector512.GreaterThanOrEqual(x, lower) & Vector512.LessThanOrEqual(x, upper);

    [MethodImpl(Kernel.Options)]
    private void Mirror(Span<Doubles> points)
    {
        for (var k = 0; k < 2 * _lower.Length; k++)
        {
            var lower = Vector512.Create(_lower[k / 2]);
            var upper = Vector512.Create(_upper[k / 2]);
            var x = points[k];
            x = Vector512.ConditionalSelect(Vector512.LessThan(x, lower), lower + (lower - x), x);
            x = Vector512.ConditionalSelect(Vector512.GreaterThan(x, upper), upper - (x - upper), x);

            // A step of several ranges would bounce again; it stops near the bound instead.
            var edge = lower + Vector512.Create(dimensions[k / 2].IsDiscrete ? 0.5 : 0);
            points[k] = Vector512.ConditionalSelect(Vector512.LessThan(x, lower), edge, x);
        }
    }
}
