using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Brink.Numerics;

namespace Brink.Evolution;

/// <summary>
/// Sixteen children side by side, one to a lane. The number is fixed, so that no result depends on the processor.
/// </summary>
internal sealed class OffspringBlock
{
    public const int Size = 16;

    private readonly AlignedRows<double> _points;
    private readonly AlignedRows<float> _genes;

    public OffspringBlock(int dimensions, int geneCount)
        : this(new AlignedRows<double>(2 * (dimensions + 1)), geneCount)
    {
    }

    private OffspringBlock(AlignedRows<double> points, int geneCount) => (_points, _genes) = (points, new(geneCount));

    /// <summary>Two vectors for each coordinate, and two spare so that 16 numbers can be read from any lane on.</summary>
    public Span<Vector512<double>> Points => _points.Span;

    public Span<Vector512<float>> Genes => _genes.Span;

    /// <summary>A bit for each child that lies within the bounds.</summary>
    public uint Inside { get; set; }

    /// <summary>Coordinate i of child k is at [i × 16 + k].</summary>
    public Span<double> Coordinates => MemoryMarshal.Cast<Vector512<double>, double>(Points);

    /// <summary>Clears all but the lowest few set bits of a mask of lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint FirstOf(uint lanes, int count)
    {
        var rest = uint.PopCount(lanes) <= count ? 0 : lanes;
        for (var i = 0; rest != 0 && i < count; i++)
        {
            rest &= rest - 1;
        }

        return lanes ^ rest;
    }

    /// <summary>A block with genes of its own, whose points overwrite this one's.</summary>
    public OffspringBlock SharingPoints() => new(_points, _genes.Count);

    public void ReadPoint(int lane, Span<double> point) => Read(Coordinates, lane, point);

    public void ReadGenes(int lane, Span<float> genes) => Read(MemoryMarshal.Cast<Vector512<float>, float>(Genes), lane, genes);

    private static void Read<T>(Span<T> rows, int lane, Span<T> items)
    {
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = rows[(i * Size) + lane];
        }
    }
}
