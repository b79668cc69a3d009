using System.Collections;
using Brink.Problems;

namespace Brink.Judging;

/// <summary>Which points of a finite problem have been seen, at one bit each, however many the archive has forgotten.</summary>
internal sealed class Coverage(PointNumbering numbering, int dimensions)
{
    private readonly BitArray _seen = new(numbering.Count);
    private readonly double[] _x = new double[dimensions];
    private int _count;

    public bool IsComplete => _count == numbering.PointCount;

    /// <summary>Notes a lane whose point is within the bounds.</summary>
    public void Add(Batch batch, int lane)
    {
        batch.Read(batch.X, lane, _x);
        var number = numbering.NumberOf(_x);
        _count += _seen[number] ? 0 : 1;
        _seen[number] = true;
    }
}
