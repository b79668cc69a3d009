using System.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Auto;

/// <summary>
/// Visits every point of a finite problem once, in a scattered order. As the points run out the other parts propose little
/// but known ones, so its claim grows with the share that has been seen.
/// </summary>
internal sealed class Enumeration(ScaledProblem problem) : IPart
{
    private const double MostPoints = 1e9;
    private const int PointsAnEpisode = 32;

    private readonly long _count = problem.Context.PointCount <= MostPoints ? (long)problem.Context.PointCount : 0;
    private long _visited;

    public double Claim => _visited < _count && (double)problem.Context.Evaluations / _count is > 0.05 and var seen
        ? 400 * seen * seen
        : 0;

    public bool IsReentrant => true;

    // A stride that shares no factor with the count reaches every point. The golden ratio spreads them most evenly.
    private long Stride => field > 0 ? field : field = Enumerable.Range((int)(0.618 * _count), int.MaxValue / 2)
        .First(stride => BigInteger.GreatestCommonDivisor(stride, _count).IsOne);

    public async Work<Evaluation?> Episode()
    {
        var count = (int)Math.Min(PointsAnEpisode, _count - _visited);
        var samples = await problem.Evaluate([.. Enumerable.Range(0, count).Select(_ => PointAt(_visited++ * Stride % _count))]);
        return samples.Aggregate((best, sample) => sample.IsBetterThan(best) ? sample : best);
    }

    private double[] PointAt(long index) => [.. problem.Context.Dimensions.Select((dimension, i) =>
    {
        (index, var position) = Math.DivRem(index, (long)dimension.Width + 1);
        return position * problem.Box.Grid[i];
    })];
}
