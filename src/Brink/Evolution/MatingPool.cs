using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Brink.Numerics;

namespace Brink.Evolution;

/// <summary>
/// The parents in a ring, with one row for each coordinate and gene. A block's mothers are 16 neighbours from a random place
/// on, and its fathers 16 from another. So each child has two distinct, uniformly random parents, at the price of two loads.
/// </summary>
internal sealed class MatingPool(int capacity, int dimensions, int geneCount)
{
    // A row goes on for a block's length past the last parent, so a load from any parent's place stays within it.
    private readonly int _stride = capacity + OffspringBlock.Size;
    private readonly double[] _points = new double[dimensions * (capacity + OffspringBlock.Size)];
    private readonly float[] _genes = new float[geneCount * (capacity + OffspringBlock.Size)];
    private int _count;

    [MethodImpl(Kernel.Options)]
    public void Fill(Population parents)
    {
        _count = parents.Count;
        for (int place = 0, parent = 0; place < _count + OffspringBlock.Size - 1;
            place++, parent = parent + 1 == _count ? 0 : parent + 1)
        {
            Spread(parents.Point(parent), _points.AsSpan(place));
            Spread(parents.Genes(parent), _genes.AsSpan(place));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Couples Match(RandomSource random)
    {
        var mother = random.Below(_count);
        var father = mother + 1 + random.Below(_count - 1);
        return new(this, mother, father < _count ? father : father - _count);
    }

    /// <summary>One gene of the 16 parents from a place on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> GenesFrom(int place, int gene) => Vector512.LoadUnsafe(ref _genes[(gene * _stride) + place]);

    /// <summary>One coordinate of the 16 parents from a place on, in two halves of 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector512<double>> CoordinatesFrom(int place, int dimension) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<double, Vector512<double>>(ref _points[(dimension * _stride) + place]), 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread<T>(Span<T> items, Span<T> rows)
    {
        var stride = _stride;
        for (var i = 0; i < items.Length; i++)
        {
            rows[i * stride] = items[i];
        }
    }
}

/// <summary>The parents of a block's 16 children. It is small enough to be passed in registers.</summary>
internal readonly struct Couples(MatingPool pool, int mother, int father)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> MothersGene(int gene) => pool.GenesFrom(mother, gene);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> FathersGene(int gene) => pool.GenesFrom(father, gene);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector512<double>> MothersCoordinate(int dimension) => pool.CoordinatesFrom(mother, dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector512<double>> FathersCoordinate(int dimension) => pool.CoordinatesFrom(father, dimension);
}
