using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Brink.Numerics;

/// <summary>
/// Vector arithmetic in four lanes on every processor, so that the order of a sum never depends on the hardware.
/// </summary>
internal static class Spans
{
    private const int Width = 4;

    /// <summary>The inner product over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref var a = ref MemoryMarshal.GetReference(left);
        ref var b = ref MemoryMarshal.GetReference(right[..left.Length]);
        var (sums, i) = (Vector256<double>.Zero, 0);
        for (; i <= left.Length - Width; i += Width)
        {
            sums += Vector256.LoadUnsafe(ref a, (nuint)i) * Vector256.LoadUnsafe(ref b, (nuint)i);
        }

        var halves = sums.GetLower() + sums.GetUpper();
        var sum = halves[0] + halves[1];
        for (; i < left.Length; i++)
        {
            sum += left[i] * Unsafe.Add(ref b, i);
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> items) => Math.Sqrt(Dot(items, items));

    /// <summary>The largest absolute value. It is NaN only if all items are.</summary>
    public static double MaxNorm(ReadOnlySpan<double> items)
    {
        var most = double.NaN;
        foreach (var item in items)
        {
            most = Math.Abs(item) > most || double.IsNaN(most) ? Math.Abs(item) : most;
        }

        return most;
    }

    /// <summary>target += factor × source, over the length of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref var a = ref MemoryMarshal.GetReference(target);
        ref var b = ref MemoryMarshal.GetReference(source[..target.Length]);
        var i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            (Vector256.LoadUnsafe(ref a, (nuint)i) + (Vector256.LoadUnsafe(ref b, (nuint)i) * factor))
                .StoreUnsafe(ref a, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * Unsafe.Add(ref b, i);
        }
    }

    public static void Scale(Span<double> target, double factor)
    {
        ref var a = ref MemoryMarshal.GetReference(target);
        var i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            (Vector256.LoadUnsafe(ref a, (nuint)i) * factor).StoreUnsafe(ref a, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] *= factor;
        }
    }
}
