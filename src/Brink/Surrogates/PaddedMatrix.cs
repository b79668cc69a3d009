using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Brink.Surrogates;

/// <summary>
/// A small symmetric matrix that is multiplied and updated millions of times. Both triangles are stored, in rows padded to
/// whole vectors, so its vectors must have <see cref="Stride"/> items, of which the padding is finite.
/// </summary>
internal sealed class PaddedMatrix(int size)
{
    private const int Width = 4;

    private readonly double[] _items = new double[Pad(size) * Pad(size)];

    public int Stride { get; } = Pad(size);

    public ref double this[int row, int column] => ref _items[(row * Stride) + column];

    public static int Pad(int count) => (count + Width - 1) & -Width;

    public ReadOnlySpan<double> Row(int row) => _items.AsSpan(row * Stride, Stride);

    public void Clear() => Array.Clear(_items);

    public void Multiply(ReadOnlySpan<double> v, Span<double> product)
    {
        var stride = (nuint)Stride;
        ref var items = ref MemoryMarshal.GetArrayDataReference(_items);
        ref var target = ref MemoryMarshal.GetReference(product[..Stride]);
        var factors = MemoryMarshal.Cast<double, Four>(v[..Stride]);
        for (nuint column = 0; column < stride; column += Width)
        {
            var zero = Vector256<double>.Zero;
            var (a, b, c, d, at) = (zero, zero, zero, zero, column);
            foreach (ref readonly var four in factors)
            {
                a += Vector256.LoadUnsafe(ref items, at) * four.A;
                b += Vector256.LoadUnsafe(ref items, at + stride) * four.B;
                c += Vector256.LoadUnsafe(ref items, at + (2 * stride)) * four.C;
                d += Vector256.LoadUnsafe(ref items, at + (3 * stride)) * four.D;
                at += Width * stride;
            }

            (a + b + (c + d)).StoreUnsafe(ref target, column);
        }
    }

    /// <summary>Adds factor × v vᵀ.</summary>
    public void AddOuter(double factor, ReadOnlySpan<double> v)
    {
        var stride = (nuint)Stride;
        ref var items = ref MemoryMarshal.GetArrayDataReference(_items);
        ref var source = ref MemoryMarshal.GetReference(v[..Stride]);
        for (nuint column = 0; column < stride; column += Width)
        {
            var (part, at) = (Vector256.LoadUnsafe(ref source, column) * factor, column);
            foreach (var item in v[..size])
            {
                (Vector256.LoadUnsafe(ref items, at) + (part * item)).StoreUnsafe(ref items, at);
                at += stride;
            }
        }
    }

    private readonly record struct Four(double A, double B, double C, double D);
}
