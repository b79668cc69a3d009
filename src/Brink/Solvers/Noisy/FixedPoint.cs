using Brink.Searching;
using static Brink.Solvers.Noisy.NoiseParameters.Selecting;

namespace Brink.Solvers.Noisy;

/// <summary>A contender that stays where it is, and is known by its replicates alone.</summary>
internal sealed class FixedPoint(ScaledProblem problem, double[] coordinates) : IContender
{
    private readonly Site _site = Site.At(coordinates, problem.Rows.Length);

    public double[] Coordinates => coordinates;

    public double Cost => _site.Draws[0].Count > 0 ? _site.Draws[0].Mean : double.PositiveInfinity;

    /// <summary>
    /// The archive's best draws, at several depths inside the limits. The best of all most likely owe their feasibility to luck.
    /// </summary>
    public static async Work<List<FixedPoint>> Shortlist(ScaledProblem problem, long replicates)
    {
        var archive = problem.Context.Archive;
        if (archive.Best is not { } best)
        {
            return [];
        }

        var written = archive.Written;
        List<FixedPoint> list = [new(problem, best.Coordinates)];
        list[0].Learn(await problem.Replicate(best.Coordinates, Math.Min(PilotReplicates, replicates), "select"));
        double[] deviations = [.. list[0]._site.Draws.Skip(1).Select(draws => double.MaxNumber(0, draws.Deviation))];
        var count = (int)Math.Min(replicates / ReplicatesACandidate, MostCandidates);
        double Miss(Evaluation point, int depth) => problem.Rows.Select((row, j) => deviations[j] > 0
            ? Math.Max(0, (row.Excess(point.Values[j + 1]) / deviations[j]) + depth)
            : row.Violation(point.Values[j + 1]) > 0 ? Depths + row.Violation(point.Values[j + 1]) : 0).Sum();
        Evaluation[][] ranked = [.. Enumerable.Range(0, Depths).Select(depth => archive.Since(0)
            .SkipLast((int)(archive.Written - written)).Where(point => point.IsMeasured)
            .OrderBy(point => (Miss(point, depth), point.Cost)).Take(MostCandidates * Depths).ToArray())];
        for (var turn = 0; turn < MostCandidates * Depths && list.Count < count; turn++)
        {
            // The deepest comes first, so that even a short list has a safe point.
            var next = Array.Find(ranked[Depths - 1 - (turn % Depths)],
                point => !list.Exists(listed => listed.Coordinates.AsSpan().SequenceEqual(point.Coordinates)));
            list.AddRange(next is null ? [] : [new FixedPoint(problem, next.Coordinates)]);
        }

        return list;
    }

    public double Doubt(long replicates) => Replicator.Doubt(_site, problem.Rows, replicates, isUnderWay: false);

    public async Work Advance(long until, Stage stage) =>
        Learn(await problem.Replicate(coordinates, until - problem.Context.Evaluations, "select"));

    public void Learn(Evaluation[] replicates) => Array.ForEach(replicates, _site.Add);

    public Work Settle(long replicates) => Work.Done;
}
