using Brink.Numerics;

namespace Brink.Solvers.Surrogate;

/// <summary>First points that fall once into each slice of each variable (McKay, Beckman and Conover, 1979).</summary>
internal static class LatinHypercube
{
    /// <summary>As many as a linear model and its error need beyond those known, and enough to try every label.</summary>
    public static IEnumerable<double[]> For(SurrogateRegion region, IReadOnlyList<Sample> known, RandomSource random)
    {
        bool HasUntried(int i) => known.DistinctBy(sample => sample.U[i]).Count() < region.Levels(i);
        var labels = (int)region.Choices.Where(HasUntried).Select(region.Levels).DefaultIfEmpty().Max();
        var count = Math.Max(region.Count + 2 - known.Count, Math.Min(labels, SurrogateParameters.Sampling.MostLabelsTried));
        double[][] columns = [.. Enumerable.Range(0, region.Count).Select(i => Column(region, i, count, random))];
        return [.. Enumerable.Range(0, count).Select(k => region.Allowed([.. columns.Select(column => column[k])], random))];
    }

    private static double[] Column(SurrogateRegion region, int i, int count, RandomSource random)
    {
        // Labels share one offset, which gives each the same number of slices.
        var offset = random.Uniform();
        double[] column = [.. Enumerable.Range(0, count).Select(k =>
            region.Sample(i, (k + (region.IsLabel[i] ? offset : random.Uniform())) / count))];
        random.Shuffle(column.AsSpan());
        return column;
    }
}
