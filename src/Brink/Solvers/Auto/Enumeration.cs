using System.Numerics;
using Brink.Searching;
using static Brink.Solvers.Auto.AutoParameters.Enumerating;

namespace Brink.Solvers.Auto;

/// <summary>
/// Visits every point of a finite problem once, in a scattered order. As the points run out the other parts propose little
/// but known ones, so its claim grows with the share that has been seen.
/// </summary>
internal sealed class Enumeration(ScaledProblem problem) : IPart
{
    private readonly long _count = problem.Context.EnumerablePoints;
    private long _visited;

    public string Name => "enumeration";

    public Claim? Claim => _visited < _count && (double)problem.Context.Evaluations / _count is > LeastSeen and var seen
        ? new(FullShare * seen * seen, "the problem has few enough points to try them all")
        : null;

    public bool IsReentrant => true;

    // A stride that shares no factor with the count reaches every point.
    private long Stride => field > 0 ? field : field = Enumerable.Range((int)(GoldenRatio * _count), int.MaxValue / 2)
        .First(stride => BigInteger.GreatestCommonDivisor(stride, _count).IsOne);

    public async Work<Evaluation?> RunEpisode()
    {
        var points = new double[Math.Min(PointsAnEpisode, _count - _visited)][];
        for (var k = 0; k < points.Length; k++)
        {
            points[k] = problem.Box.ToUnit(problem.Context.PointAt(_visited++ * Stride % _count));
        }

        return (await problem.Evaluate(points, purpose: null)).Aggregate(Evaluation.Better);
    }
}
