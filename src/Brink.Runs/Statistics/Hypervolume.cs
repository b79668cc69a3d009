using Brink.Searching;

namespace Brink.Runs.Statistics;

/// <summary>
/// The volume that points dominate, up to a reference point. Less is better in every coordinate. Three dimensions are swept
/// (Beume and others, 2009, IEEE Transactions on Evolutionary Computation 13). More are sliced, and each point adds what it alone
/// dominates in its slice (While, Bradstreet and Barone, 2012, the same journal, 16).
/// </summary>
internal static class Hypervolume
{
    /// <summary>A few seconds' worth, which is enough for 10,000 points in five dimensions.</summary>
    public const long MostComparisons = 200_000_000;

    // Keeping and sorting a point takes about as long as this many comparisons.
    private const int ComparisonsToAdd = 25;

    /// <summary>
    /// Exact, unless that takes more than so many comparisons of points: then it is <see cref="HypervolumeEstimate"/>'s.
    /// Points may repeat or dominate each other. One that is not below the reference in every coordinate adds nothing.
    /// </summary>
    public static double Of(
        IEnumerable<IReadOnlyList<double>> points, IReadOnlyList<double> reference, long mostComparisons = MostComparisons)
    {
        // From here on the reference is the origin, and coordinates are negative.
        List<double[]> inside = [.. points.Select(point => reference.Select((limit, k) => point[k] - limit).ToArray())
            .Where(point => Array.TrueForAll(point, value => value < 0))];
        var exact = Exact(inside, reference.Count, ref mostComparisons);
        return mostComparisons < 0 ? HypervolumeEstimate.Of(inside) : exact;
    }

    private static double Exact(List<double[]> points, int dimensions, ref long comparisons)
    {
        if (dimensions == 1)
        {
            return points.Count == 0 ? 0 : -points.Min(point => point[0]);
        }

        var last = dimensions - 1;
        points.Sort((a, b) => a[last].CompareTo(b[last]));
        return dimensions switch
        {
            2 => Area(points),
            3 => Swept(points),
            _ => Sliced(points, last, ref comparisons),
        };
    }

    private static double Area(List<double[]> sorted)
    {
        var area = 0.0;
        var left = 0.0;
        foreach (var point in sorted)
        {
            area += Math.Max(0, left - point[0]) * -point[1];
            left = Math.Min(left, point[0]);
        }

        return area;
    }

    // The corners of the staircase that the points so far dominate in the first two coordinates: x rises and y falls.
    private static double Swept(List<double[]> sorted)
    {
        List<double> xs = [double.NegativeInfinity, 0];
        List<double> ys = [0, double.NegativeInfinity];
        var volume = 0.0;
        foreach (var point in sorted)
        {
            var found = xs.BinarySearch(point[0]);
            var first = found < 0 ? ~found : found;
            if (ys[found < 0 ? first - 1 : first] <= point[1])
            {
                continue;
            }

            var end = first;
            var area = (xs[end] - point[0]) * (ys[end - 1] - point[1]);
            for (; ys[end] >= point[1]; end++)
            {
                area += (xs[end + 1] - xs[end]) * (ys[end] - point[1]);
            }

            volume += area * -point[2];
            xs.RemoveRange(first, end - first);
            ys.RemoveRange(first, end - first);
            xs.Insert(first, point[0]);
            ys.Insert(first, point[1]);
        }

        return volume;
    }

    private static double Sliced(List<double[]> sorted, int last, ref long comparisons)
    {
        List<double[]> slice = [];
        var clipped = new double[last];
        var volume = 0.0;
        foreach (var point in sorted)
        {
            if (comparisons < 0)
            {
                break;
            }

            if (IsCovered(slice, point.AsSpan(0, last), ref comparisons))
            {
                continue;
            }

            // The part of the point's box that others dominate already. The latest of them tend to hide the most.
            List<double[]> overlap = [];
            for (var i = slice.Count - 1; i >= 0; i--)
            {
                for (var k = 0; k < last; k++)
                {
                    clipped[k] = double.MaxNative(point[k], slice[i][k]);
                }

                if (!IsCovered(overlap, clipped, ref comparisons))
                {
                    Add(overlap, [.. clipped], ref comparisons);
                }
            }

            var box = point.Take(last).Aggregate(1.0, (product, side) => product * -side);
            volume += (box - Exact(overlap, last, ref comparisons)) * -point[last];
            Add(slice, point[..last], ref comparisons);
        }

        return volume;
    }

    private static bool IsCovered(List<double[]> front, ReadOnlySpan<double> point, ref long comparisons)
    {
        for (var i = 0; i < front.Count; i++)
        {
            comparisons--;
            var other = front[i];
            if (Dominance.Covers(other, point))
            {
                // One that has covered a point is likely to cover the next, so it moves forward.
                front[i] = front[i / 2];
                front[i / 2] = other;
                return true;
            }
        }

        return false;
    }

    private static void Add(List<double[]> front, double[] point, ref long comparisons)
    {
        comparisons -= front.Count + ComparisonsToAdd;
        front.RemoveAll(other => Dominance.Covers(point, other));
        front.Add(point);
    }
}
