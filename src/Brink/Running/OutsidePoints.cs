using Brink.Problems;
using Brink.Searching;
using static System.FormattableString;

namespace Brink.Running;

/// <summary>
/// The known points that the variables do not allow. They never pass the gate, so no result reports them. Surrogates are fitted
/// to them, and if one beats all the other known points, the run begins at the allowed point nearest to it.
/// </summary>
internal sealed class OutsidePoints(ProblemLayout layout)
{
    private const int MostKept = 1_000;

    private readonly Queue<OutsidePoint> _latest = new();
    private KnownPointScorer? _scorer;
    private Evaluation? _best;
    private Evaluation? _bestAllowed;
    private long _used;
    private long _unused;

    /// <summary>Hears of each as it is scored, with the scorer's batch still holding it.</summary>
    public Action<KnownPointScorer>? Scored { get; init; }

    public IReadOnlyCollection<OutsidePoint> Latest => _latest;

    /// <summary>What to tell the user; null if every known point was allowed.</summary>
    public string? Warning => _used + _unused == 0 ? null
        : Invariant($"Known points at values that the problem does not allow: {_used + _unused}. None of them can be the result")
            + (_unused == 0 ? ", but they guide the search."
                : Invariant($". {_used} guide the search, and {_unused} are left out, as for a choice that is gone."));

    public void Add(KnownPoint point)
    {
        if (!KnownPointScorer.HasPlace(layout.Space, point.Variables)
            || (_scorer ??= new(layout)).TryScore(point) is not { } scored)
        {
            _unused++;
            return;
        }

        _used++;
        _best = scored.IsMeasured ? Evaluation.Better(_best, scored) : _best;
        Scored?.Invoke(_scorer);
        _latest.Enqueue(_scorer.AsOutside(scored, point));
        if (_latest.Count > MostKept)
        {
            _latest.Dequeue();
        }
    }

    /// <summary>Looks at a judged batch of known points that are allowed.</summary>
    public void CompareWith(Batch allowed) => _bestAllowed = Evaluation.BestOf(allowed, _bestAllowed);

    /// <summary>A run's first batch: the start if there is one, and the point that these lead to.</summary>
    public Batch? Opening(Batch? start)
    {
        if (_best is null || !_best.IsBetterThan(_bestAllowed))
        {
            return start;
        }

        var batch = new Batch(layout, 2) { Count = start is null ? 1 : 2, Part = "start" };
        batch.Write(batch.X, 0, start?.Lane(start.X, 0) ?? []);
        batch.Write(batch.X, batch.Count - 1,
            [.. layout.Space.Dimensions.Select((d, i) => Math.Clamp(_best.X[i], d.Lower, d.Upper))]);
        return batch;
    }
}
