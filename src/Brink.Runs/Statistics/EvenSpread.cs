namespace Brink.Runs.Statistics;

/// <summary>Picks a few points to stand for many: each next one is the farthest from those so far (Gonzalez, 1985).</summary>
internal static class EvenSpread
{
    /// <summary>The places of at most so many points, in order. Each coordinate is scaled by its range.</summary>
    /// <param name="points">All of them.</param>
    /// <param name="most">How many to pick, unless more are required.</param>
    /// <param name="required">The places of those that are picked first.</param>
    public static int[] Of(IReadOnlyList<IReadOnlyList<double>> points, int most, IEnumerable<int> required)
    {
        if (points.Count <= most)
        {
            return [.. Enumerable.Range(0, points.Count)];
        }

        double[][] columns = [.. points[0].Select((_, k) => Scaled([.. points.Select(point => point[k])]))];
        var distances = new double[points.Count];
        Array.Fill(distances, double.PositiveInfinity);
        var first = new Queue<int>(required);
        SortedSet<int> picked = [];
        for (var farthest = 0; first.Count > 0 || picked.Count < most;)
        {
            var next = first.TryDequeue(out var place) ? place : farthest;
            picked.Add(next);
            distances[next] = -1;
            for (var i = 0; i < distances.Length; i++)
            {
                var distance = 0.0;
                foreach (var column in columns)
                {
                    distance += (column[i] - column[next]) * (column[i] - column[next]);
                }

                distances[i] = Math.Min(distances[i], distance);
                farthest = i == 0 || distances[i] > distances[farthest] ? i : farthest;
            }
        }

        return [.. picked];
    }

    /// <summary>From 0 at the least to 1 at the greatest, or all 0 if they are equal. Halving keeps the range finite.</summary>
    public static double[] Scaled(double[] values)
    {
        var least = values.Min() / 2;
        var range = (values.Max() / 2) - least;
        return Array.ConvertAll(values, value => range > 0 ? ((value / 2) - least) / range : 0);
    }
}
