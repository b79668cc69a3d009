namespace Brink.Runs.Statistics;

/// <summary>
/// Estimates a hypervolume from how far rays from the reference point run inside it (Deng and Zhang, 2019, IEEE Transactions on
/// Evolutionary Computation 23). The rays are fixed, so the same points give the same figure, which is within about 1%.
/// </summary>
internal static class HypervolumeEstimate
{
    private const int Rays = 30_000;

    /// <param name="points">At least one. The reference is the origin, and every coordinate is negative.</param>
    public static double Of(List<double[]> points)
    {
        var dimensions = points[0].Length;
        double[] box = [.. Enumerable.Range(0, dimensions).Select(k => points.Min(point => point[k]))];
        double[] sides = [.. points.SelectMany(point => point.Select((value, k) => value / box[k]))];
        var steps = KroneckerSteps(dimensions - 1);
        var ray = new double[dimensions];
        var sum = 0.0;

        // Rays end on the box's far faces. The cone over each face holds an equal part of the box, and a ray that runs the
        // share t of its length stands for the share t^m of its cone.
        var raysAFace = Rays / dimensions;
        for (var i = 0; i < raysAFace * dimensions; i++)
        {
            var face = i / raysAFace;
            for (var k = 0; k < dimensions; k++)
            {
                ray[k] = k == face ? 1 : (0.5 + ((i + 1) * steps[k < face ? k : k - 1])) % 1;
            }

            sum += Math.Pow(Reach(sides, ray), dimensions);
        }

        return box.Aggregate(sum / (raysAFace * dimensions), (product, side) => product * -side);
    }

    // The greatest, over the points, of the least of side / ray.
    private static double Reach(double[] sides, double[] ray)
    {
        var reach = 0.0;
        for (var start = 0; start < sides.Length; start += ray.Length)
        {
            var k = 0;
            while (k < ray.Length && sides[start + k] > reach * ray[k])
            {
                k++;
            }

            if (k == ray.Length)
            {
                reach = double.PositiveInfinity;
                for (k = 0; k < ray.Length; k++)
                {
                    reach = Math.Min(reach, sides[start + k] / ray[k]);
                }
            }
        }

        return reach;
    }

    // The multiples of the primes' square roots spread evenly over a cube (Richtmyer's sequence).
    private static double[] KroneckerSteps(int count) =>
    [
        .. Enumerable.Range(2, int.MaxValue - 2).Where(n => Enumerable.Range(2, n - 2).All(factor => n % factor != 0))
            .Take(count).Select(prime => Math.Sqrt(prime)),
    ];
}
