using Brink.Problems;

namespace Brink.Judging;

/// <summary>Gathers the <see cref="Evidence"/> from judged batches, for a run and for its file alike.</summary>
internal sealed class EvidenceKeeper(ProblemLayout layout, Judge judge, RowScales scales)
{
    // Points with outputs are dear, and the first number covers a simulator's default budget. Copying as many points of cheap
    // formulas would show in a short run's time.
    private const int MostDearPoints = 8192;
    private const int MostCheapPoints = 2048;
    private const int MostFailures = 2048;
    private const int MostNumbers = 1_000_000;
    private const int MostNeighbours = 1024;

    private readonly PointSample _answered =
        new(layout, layout.Names.OutputCount > 0 ? MostDearPoints : MostCheapPoints, MostNumbers);

    private readonly PointSample _failed = new(layout, MostFailures, MostNumbers);
    private readonly LabelRecords? _labels = LabelRecords.For(layout);
    private Breaches? _breaches = new(layout);
    private long _reused;

    /// <summary>Takes a judged batch, of whose lanes so many are evaluated and so many have failed.</summary>
    public void Take(Batch batch, int evaluated, int failed)
    {
        if (_breaches is not null)
        {
            TakeBreaches(batch);
        }

        _answered.Offer(batch, Fate.Evaluated, evaluated);
        _failed.Offer(batch, Fate.Failed, failed, judge);
        _labels?.Take(batch);
    }

    /// <summary>Takes a judged batch of points that were evaluated before the run, or read from its file.</summary>
    public void Take(Batch batch, bool areReused)
    {
        var fates = batch.Fates.Take(batch.Count).ToArray();
        Take(batch, fates.Count(fate => fate == Fate.Evaluated), fates.Count(fate => fate == Fate.Failed));
        _reused += areReused ? fates.Count(fate => fate is Fate.Evaluated or Fate.Failed or Fate.Known) : 0;
    }

    /// <param name="best">The reported point's variables.</param>
    /// <param name="all">Every answered point. It is read only where the sample may lack the best one's neighbours.</param>
    public Evidence Snapshot(double[]? best = null, IEnumerable<KeptPoint>? all = null)
    {
        var needsNeighbours = !_answered.IsWhole && _breaches is null && layout is { ObjectiveRows: 0, StatedRowCount: > 0 }
            && Array.Exists(layout.Space.Axes, axis => axis is { IsDiscrete: true, IsUnordered: false, IsFixed: false });
        return new(layout, scales, _answered.Snapshot(), _failed.Snapshot())
        {
            Reused = _reused,
            Labels = _labels?.ToArray() ?? [],
            Breaches = _breaches?.Snapshot(),
            Neighbours = needsNeighbours && best is not null && all is not null
                ? [.. all.Where(point => DiscreteStep.Between(layout, best, point.Variables) is not null).Take(MostNeighbours)]
                : [],
        };
    }

    // Points that a hard constraint turned away are evidence only while there is no other.
    private void TakeBreaches(Batch batch)
    {
        var hasEvaluated = _answered.Seen + _failed.Seen > 0;
        for (var lane = 0; lane < batch.Count && _breaches is not null; lane++)
        {
            var fate = batch.Fates[lane];
            if (fate >= Fate.Evaluated && !hasEvaluated)
            {
                _breaches = new(layout);
                hasEvaluated = true;
            }

            if (fate == Fate.Evaluated && batch.Violation[lane] == 0)
            {
                _breaches = null;
            }
            else if (fate == Fate.Evaluated || (fate == Fate.Rejected && !hasEvaluated && double.IsFinite(batch.Violation[lane])))
            {
                _breaches.Take(batch, lane);
            }
        }
    }
}
