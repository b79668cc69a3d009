using Brink.Searching;
using static Brink.Solvers.Fronts.FrontParameters.Interpolating;

namespace Brink.Solvers.Fronts;

/// <summary>
/// Fills gaps by predictor and corrector. The optimal designs of a smooth problem lie on curves or surfaces, so a point between
/// close neighbours is optimal to second order, and takes one evaluation.
/// </summary>
internal sealed class Interpolation(ScaledProblem problem, WorkingFront front) : IFrontPart
{
    private readonly GapChooser _gaps = new(front, problem.Random);
    private readonly Corrector _corrector = new(problem, front);

    public string Name => "interpolation";

    public double LeastShare => front.Points.Count > 1 ? Share : 0;

    public bool IsReentrant => true;

    /// <summary>A point near the middle of some. A coordinate in which all agree stays exactly as it is.</summary>
    public static double[] Between(ScaledProblem problem, Evaluation[] points)
    {
        var weights = Array.ConvertAll(points, _ => 1 + (Jitter * ((2 * problem.Random.Uniform()) - 1)));
        var total = weights.Sum();
        var first = points[problem.Random.Below(points.Length)].Coordinates;
        return [.. first.Select((x, i) => !problem.Box.HasOrder(i) ? x
            : x + (points.Select((point, p) => weights[p] * (point.Coordinates[i] - x)).Sum() / total))
            .Select((x, i) => problem.Box.IsDiscrete(i) ? Math.Round(x) : x)];
    }

    public async Work RunEpisode()
    {
        var count = 1 + (front.Points.Count / FrontPointsAPoint);
        List<Work> fillings = [.. _gaps.Draw(LeastDraws + (DrawsAPoint * count), fewestNeighbours: 2).Take(count).Select(Fill)];
        foreach (var filling in fillings)
        {
            await filling;
        }
    }

    private async Work Fill(Gap gap)
    {
        var size = _gaps.SizeOf(gap);
        _gaps.Attempt(gap);
        var point = await problem.EvaluateAt(Between(problem, gap.Neighbours), "predictor");
        point = point.IsFeasible ? point : await _corrector.Restore(point);
        if (front.Claim(point) > TellingShare * size)
        {
            _gaps.Succeed(gap);
        }
    }
}
