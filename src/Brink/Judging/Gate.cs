using Brink.Problems;
using Brink.Searching;

namespace Brink.Judging;

/// <summary>
/// Every point of every solver passes here, on its way to the evaluator and back. The gate owns the counts, the budget,
/// the target and the best point, so that no result depends on a solver's own ranking.
/// </summary>
internal sealed class Gate
{
    private const long MostIdleInARow = 200_000;
    private const long MostIdleAnEvaluation = 2_000;
    private const double DivergenceFactor = 1e20;

    private readonly ProblemLayout _layout;
    private readonly IReadOnlyList<Limits> _limits;
    private readonly Screen _screen;
    private readonly KnownAnswers? _known;
    private readonly long _budget;
    private readonly double _targetCost;
    private readonly long _targetFrom;
    private long _admitted;
    private long _idle;
    private long _idleInARow;

    public Gate(ProblemLayout layout, IReadOnlyList<Limits> limits, bool remembersPoints,
        (long Evaluations, long Failed) before = default)
    {
        (_layout, _limits, _budget) = (layout, limits, limits[^1].MaxEvaluations);
        (_targetCost, _targetFrom) = (limits[^1].Target * layout.Sign ?? double.NaN, limits[^1].From);
        (_screen, Judge, Best, Scales) = (new Screen(layout), new Judge(layout), new BestPoint(layout), new RowScales(layout));
        _known = remembersPoints ? new KnownAnswers(layout.Rows.Length) : null;
        (_admitted, Evaluations, Failed) = (before.Evaluations, before.Evaluations, before.Failed);
    }

    public Judge Judge { get; }

    public BestPoint Best { get; }

    public RowScales Scales { get; }

    public History History { get; } = new();

    public long Evaluations { get; private set; }

    public long Failed { get; private set; }

    public long Rejected { get; private set; }

    public string? FirstFailure { get; private set; }

    /// <summary>Why the run must stop, once it must.</summary>
    public Status? Stop { get; private set; }

    /// <summary>
    /// Why no more points can be admitted, if so. Those in flight are still to be judged. The target is met here only by
    /// a point that came before it: a known one, or one of a run that has since been extended.
    /// </summary>
    public Status? Closed => Best.IsFeasible && Best.Cost <= TargetCost(Evaluations + 1) ? Status.Target
        : _known?.Count >= _layout.Space.PointCount ? Status.Exhausted
        : _admitted >= _budget ? Status.Budget
        : null;

    public Limits Limits => LimitsAt(Evaluations);

    public bool HasTarget => !double.IsNaN(_targetCost);

    /// <summary>Whether points of a batch that follow the one that reaches the target were computed too, and so count.</summary>
    private bool PaysForWholeBatches => _layout.Parts.Model is Model.Batched;

    /// <summary>The cost at which the evaluation of this number ends the run; NaN when there is no target.</summary>
    /// <remarks>Only the latest limits can end a run: it went on past the earlier ones.</remarks>
    public double TargetCost(long number) => number > _targetFrom ? _targetCost : double.NaN;

    /// <summary>Decides which of a solver's points are evaluated, and numbers them.</summary>
    public void Admit(Batch batch)
    {
        _screen.ApplyBounds(batch);
        _screen.ApplyHardConstraints(batch);
        var room = _budget - _admitted;
        var admitted = Lanes.Count(batch, Fate.Pending);
        if (admitted >= room || _known is not null)
        {
            admitted = 0;
            for (var lane = 0; lane < batch.Count; lane++)
            {
                batch.Fates[lane] = admitted >= room ? Fate.Skipped : Recognise(batch, lane);
                admitted += batch.Fates[lane] == Fate.Pending ? 1 : 0;
            }
        }

        batch.Admit(_admitted + 1, admitted);
        _admitted += admitted;
    }

    /// <summary>Judges a batch that the evaluator is done with. Batches come back in the order of admission.</summary>
    public void Settle(Batch batch)
    {
        Assess(batch);
        TakeImprovements(batch, isPaid: true);
        var (evaluated, failed, rejected) = Lanes.Tally(batch);
        FirstFailure ??= failed > 0 ? Judge.FailureOf(batch, Array.IndexOf(batch.Fates, Fate.Failed)) : null;
        Evaluations += evaluated + failed;
        Failed += failed;
        Rejected += rejected;

        var idle = batch.Count - batch.Admitted;
        _idle += idle;
        _idleInARow = batch.Admitted > 0 ? 0 : _idleInARow + Math.Max(1, idle);
        if (_idleInARow > MostIdleInARow || _idle > MostIdleInARow + (MostIdleAnEvaluation * Evaluations))
        {
            Stop ??= Status.Stalled;
        }
    }

    /// <summary>
    /// Takes in points that cost this run nothing: their variables and outputs are set, and they await scoring.
    /// </summary>
    public void Adopt(Batch batch, Action<Batch> score)
    {
        batch.Admit(0, 0);
        _screen.ApplyHardConstraints(batch);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            batch.Fates[lane] = Recognise(batch, lane);
        }

        score(batch);
        Assess(batch);
        TakeImprovements(batch, isPaid: false);
    }

    private Limits LimitsAt(long evaluations)
    {
        var index = _limits.Count - 1;
        while (index > 0 && _limits[index].From > evaluations)
        {
            index--;
        }

        return _limits[index];
    }

    private Fate Recognise(Batch batch, int lane)
    {
        var fate = batch.Fates[lane];
        if (fate == Fate.Pending)
        {
            return _known?.Add(batch, lane) == false ? Fate.Known : fate;
        }

        // A finite space is exhausted only once its forbidden points have been seen too.
        if (double.IsFinite(_layout.Space.PointCount) && double.IsFinite(batch.Violation[lane]))
        {
            _known?.Add(batch, lane);
        }

        return fate;
    }

    private void Assess(Batch batch)
    {
        Judge.Assess(batch);
        _screen.HideRejectedRows(batch);
        Scales.Observe(batch);
        for (var lane = 0; _known is not null && lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] >= Fate.Evaluated)
            {
                _known.Store(batch, lane);
            }
            else if (batch.Fates[lane] == Fate.Known)
            {
                _known.Recall(batch, lane);
            }
        }
    }

    private void TakeImprovements(Batch batch, bool isPaid)
    {
        var first = Best.NextBetter(batch, 0);
        for (var lane = first; lane < batch.Count; lane = Best.NextBetter(batch, lane + 1))
        {
            var number = isPaid ? batch.NumberOf(lane) : 0;
            Best.Take(batch, lane, number);
            History.Add(new(Math.Max(number, Evaluations), Best.Objective, Best.Violation));
            if (Best.IsFeasible && isPaid && Best.Cost <= TargetCost(number))
            {
                Stop = Status.Target;
                batch.Fates.AsSpan(lane + 1, PaysForWholeBatches ? 0 : batch.Count - lane - 1).Clear();
                return;
            }
        }

        if (first < batch.Count && Best.IsFeasible)
        {
            Stop ??= HasRunAway() ? Status.Diverging : null;
        }
    }

    private bool HasRunAway()
    {
        var space = _layout.Space;
        for (var i = 0; i < space.Count; i++)
        {
            ref readonly var d = ref space.Dimensions[i];
            var hasNoBound = double.IsInfinity(Best.X[i] > d.Start ? d.Upper : d.Lower);
            if (hasNoBound && (Math.Abs(Best.X[i] - d.Start) > DivergenceFactor * Math.Max(1, d.Width)
                || Math.Abs(Best.Point[space.VariableOf[i]]) > 1e300))
            {
                return true;
            }
        }

        return false;
    }
}
