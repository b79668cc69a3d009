using Brink.Searching;

namespace Brink.Solvers.Noisy;

/// <summary>A contender that stays where it is, and is known by its replicates alone.</summary>
internal sealed class FixedPoint(ScaledProblem problem, double[] coordinates) : IContender
{
    private readonly Site _site = Site.At(coordinates, problem.Rows.Length);

    public double[] Coordinates => coordinates;

    public double Cost => _site.Draws[0].Count > 0 ? _site.Draws[0].Mean : double.PositiveInfinity;

    /// <summary>Of one draw of each row; 0 where unknown.</summary>
    public double[] Deviations => [.. _site.Draws[1..^1].Select(draws => double.MaxNumber(0, draws.Deviation))];

    public double Doubt(long replicates) => Replicator.Doubt(_site, problem.Rows, replicates, isUnderWay: false);

    public async Work Advance(long until, Stage stage) =>
        Learn(await problem.Replicate(coordinates, until - problem.Context.Evaluations, "select"));

    public void Learn(Evaluation[] replicates) => Array.ForEach(replicates, _site.Add);

    public Work Settle(long replicates) => Work.Done;
}
