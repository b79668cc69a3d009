using Brink.Judging;
using Brink.Problems;
using Brink.Running.Evaluators;

namespace Brink.Running;

/// <summary>Brings points that were evaluated elsewhere into a run.</summary>
internal static class KnownPointBatches
{
    private const int BatchSize = 256;

    /// <summary>
    /// Scores the points and shows them to the gate, but for those that the variables or the hard equalities do not allow.
    /// One batch is reused.
    /// </summary>
    public static IEnumerable<Batch> Adopt(
        IEnumerable<KnownPoint> points, ProblemLayout layout, Gate gate, OutsidePoints? outside = null)
    {
        Batch? batch = null;
        PointScorer? scorer = null;
        foreach (var chunk in points.Where(point => Fits(point, layout, outside)).Chunk(BatchSize))
        {
            batch ??= new Batch(layout, BatchSize);
            scorer ??= new PointScorer(layout);
            batch.Count = chunk.Length;
            Array.Clear(batch.Fates);
            for (var lane = 0; lane < chunk.Length; lane++)
            {
                Place(chunk[lane], layout.Space, batch, lane);
            }

            gate.Adopt(batch, adopted => Score(chunk, scorer, adopted));
            outside?.CompareWith(batch);
            yield return batch;
        }
    }

    private static bool Fits(KnownPoint point, ProblemLayout layout, OutsidePoints? outside)
    {
        var names = layout.Names;
        if (names.OutputCount == 0 && (layout.Objective is not null || layout.ObjectiveQuantities is not [])
            && point.Scores is null)
        {
            throw new InvalidInputException(
                "StartFrom needs a problem whose model has outputs, since they are what a known point brings.");
        }

        if (point.Variables.Count != names.VariableCount || (point.Failure is null && point.Outputs.Count != names.OutputCount))
        {
            throw new InvalidInputException(
                $"A known point has {point.Variables.Count} variables and {point.Outputs.Count} outputs, "
                + $"but the problem has {names.VariableCount} and {names.OutputCount}.");
        }

        if (KnownPointScorer.Allows(layout.Space, point.Variables))
        {
            return true;
        }

        outside?.Add(point);
        return false;
    }

    private static void Place(KnownPoint point, SearchSpace space, Batch batch, int lane)
    {
        batch.Write(batch.X, lane, [.. space.VariableOf.Select(i => space.Axes[i].Nearest(point.Variables[i]))]);
        batch.Write(batch.Values, lane, [.. point.Variables]);
        batch.Fates[lane] = Fate.Pending;
    }

    private static void Score(KnownPoint[] points, PointScorer scorer, Batch batch)
    {
        for (var lane = 0; lane < points.Length; lane++)
        {
            if (batch.Fates[lane] == Fate.Pending)
            {
                KnownPointScorer.Answer(points[lane], scorer, batch, lane);
            }
        }
    }
}
