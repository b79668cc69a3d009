using Brink.Searching;
using static Brink.Solvers.Noisy.NoiseParameters.Selecting;

namespace Brink.Solvers.Noisy;

/// <summary>
/// Picks the draws that are worth replicating. The best of all most likely owes its feasibility to luck, so others are taken from
/// several depths inside the limits, by their own values and by the means of their neighbours.
/// </summary>
internal static class Shortlist
{
    /// <summary>As many as so many replicates can tell apart. It spends a few of them to measure the noise.</summary>
    public static async Work<List<FixedPoint>> Of(ScaledProblem problem, long replicates)
    {
        var archive = problem.Context.Archive;
        if (archive.Best is not { } best)
        {
            return [];
        }

        Evaluation[] draws = [.. archive.Since(Math.Max(0, archive.Written - problem.MostHeld(MostDraws)))
            .Where(point => point.IsUsable).Select(problem.Take)];
        List<FixedPoint> list = [new(problem, best.Coordinates)];
        list[0].Learn(await problem.Replicate(best.Coordinates, Math.Min(PilotReplicates, replicates), "select"));
        var deviations = list[0].Deviations;

        // A row without noise is met or not at any depth.
        (double, double) Miss(Evaluation point, double depth) => (
            problem.Rows.Select((row, j) => deviations[j] > 0 ? 0 : row.Violation(point.Values[j + 1])).Sum(),
            problem.Rows.Select((row, j) =>
                deviations[j] > 0 ? Math.Max(0, (row.Excess(point.Values[j + 1]) / deviations[j]) + depth) : 0).Sum());
        Evaluation[][] views = [Smoothed(problem, draws, deviations), draws];
        Evaluation[][] rankings = [.. Depths.SelectMany(depth => views.Select(view =>
            view.OrderBy(point => (Miss(point, depth), point.Cost)).Take(MostCandidates).ToArray()))];
        var count = Math.Min(replicates / ReplicatesACandidate, MostCandidates);
        for (var turn = 0; turn < MostCandidates * rankings.Length && list.Count < count; turn++)
        {
            var next = Array.Find(rankings[turn % rankings.Length],
                point => !list.Exists(listed => listed.Coordinates.AsSpan().SequenceEqual(point.Coordinates)));
            list.AddRange(next is null ? [] : [new FixedPoint(problem, next.Coordinates)]);
        }

        return list;
    }

    private static Evaluation[] Smoothed(ScaledProblem problem, Evaluation[] draws, double[] deviations)
    {
        Evaluation Smooth(Evaluation point)
        {
            problem.Context.Effort.Spend((long)draws.Length * point.X.Length);
            Evaluation[] near = [.. draws.OrderBy(other => problem.Box.Distance(point.X, other.X)).Take(Neighbours)];
            return point with
            {
                Values = [.. point.Values.Select((own, j) =>
                    j == 0 || deviations[j - 1] > 0 ? near.Average(other => other.Values[j]) : own)],
            };
        }

        var stride = 1 + (draws.Length / MostSmoothed);
        return [.. draws.Where((_, k) => k % stride == 0).Select(Smooth)];
    }
}
