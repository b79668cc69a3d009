using Brink.Numerics;
using static Brink.Solvers.Fronts.FrontParameters.Gaps;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Finds the largest gaps for one part of the search. A gap counts for less each time that the part has failed in it or is at
/// work there, since a broken front has gaps that nothing can fill.
/// </summary>
/// <param name="front">Whose gaps they are.</param>
/// <param name="random">For the draws.</param>
/// <param name="depth">Lengthens a gap's sides, for a part that can get below the neighbours and so gain in a thin gap.</param>
internal sealed class GapChooser(WorkingFront front, RandomSource random, double depth = 0)
{
    private readonly List<double[]> _attempts = [];

    /// <summary>The different gaps among some draws that have enough neighbours, the most promising first.</summary>
    public IEnumerable<Gap> Draw(int draws, int fewestNeighbours, AttainmentSurface? surface = null)
    {
        var scale = front.Scale;
        return Enumerable.Range(0, draws).Select(_ => (surface ?? front.Surface).DrawGap(scale, random))
            .Where(gap => gap.Neighbours.Length >= fewestNeighbours)
            .DistinctBy(gap => gap.Corner.Select((cost, k) => (k + Math.E) * cost / scale.Ranges[k]).Sum())
            .Select(gap => (Gap: gap, Promise: Promise(gap))).ToList()
            .OrderByDescending(each => each.Promise).Select(each => each.Gap);
    }

    /// <summary>What a point midway between its neighbours would gain.</summary>
    public double SizeOf(Gap gap) => Sides(gap).Select((side, k) => side / front.Scale.Ranges[k]).Aggregate((a, b) => a * b);

    /// <summary>Counts as a failure until it <see cref="Succeed"/>s.</summary>
    public void Attempt(Gap gap)
    {
        _attempts.Add(gap.Corner);
        _attempts.RemoveRange(0, Math.Max(0, _attempts.Count - Attempts));
    }

    public void Succeed(Gap gap) => _attempts.Remove(gap.Corner);

    // Beyond a lone neighbour there is nothing to go by, so that side is taken to be short.
    private double[] Sides(Gap gap) => [.. gap.Corner.Select((corner, k) =>
        gap.Neighbours.Length > 1 || gap.Bounds[k] is null ? corner - gap.Middle(k) : Likeness * front.Scale.Ranges[k])];

    private double Promise(Gap gap)
    {
        var sides = Sides(gap);
        double[] scaled = [.. sides.Select((side, k) => side / front.Scale.Ranges[k])];
        var reach = depth * scaled.Average();
        var promise = scaled.Aggregate(1.0, (product, side) => product * (side + reach));
        foreach (var corner in _attempts)
        {
            var k = 0;
            while (k < corner.Length && Math.Abs(corner[k] - gap.Corner[k]) <= Likeness * sides[k])
            {
                k++;
            }

            promise *= k == corner.Length ? Discount : 1;
        }

        return promise;
    }
}
