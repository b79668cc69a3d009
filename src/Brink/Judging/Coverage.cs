using System.Collections;
using Brink.Problems;

namespace Brink.Judging;

/// <summary>Which points of a finite problem have been seen, at one bit each, however many the archive has forgotten.</summary>
internal sealed class Coverage(SearchSpace space)
{
    private readonly BitArray _seen = new((int)space.PointCount);
    private int _count;

    public bool IsComplete => _count == _seen.Length;

    /// <summary>Notes a lane whose point is within the bounds.</summary>
    public void Add(Batch batch, int lane)
    {
        var index = 0;
        for (var i = 0; i < space.Count; i++)
        {
            ref readonly var dimension = ref space.Dimensions[i];
            var position = batch.X[(i * batch.Stride) + lane] - dimension.Lower;
            index = (index * (int)(dimension.Upper - dimension.Lower + 1)) + (int)position;
        }

        _count += _seen[index] ? 0 : 1;
        _seen[index] = true;
    }
}
