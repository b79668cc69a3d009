using Brink.Problems;
using Brink.Searching;

namespace Brink.Judging;

/// <summary>
/// Every point of every solver passes here, on its way to the evaluator and back. The gate owns the counts, the budget,
/// the target, the archive and the incumbent, so that no result depends on a solver's own ranking.
/// </summary>
internal sealed class Gate
{
    // A point is idle if it is rejected or known. A solver that proposes little else has stalled.
    private const long MostIdleInARow = 200_000;
    private const long MostIdleAnEvaluation = 2_000;

    // A variable without a bound has run away at this many windows from its start, or near the largest double.
    private const double DivergenceFactor = 1e20;
    private const double LargestValue = 1e300;

    private readonly ProblemLayout _layout;
    private readonly Screen _screen;
    private readonly long _mostEvaluations;
    private readonly double _targetCost;
    private readonly long _targetFrom;
    private Coverage? _coverage;
    private double _confirmedCost = double.NaN;
    private bool _isRepeating;
    private long _admitted;
    private long _idle;
    private long _idleInARow;

    /// <param name="layout">The problem.</param>
    /// <param name="budget">The limits, and what has been spent already.</param>
    /// <param name="archive">Null where no solver reads one and no point is answered from memory.</param>
    /// <param name="failedBefore">How many of the evaluations already spent had failed.</param>
    /// <param name="isNoisy">Whether the model is known to be random.</param>
    public Gate(ProblemLayout layout, Budget budget, Archive? archive = null, long failedBefore = 0, bool isNoisy = false)
    {
        _layout = layout;
        _screen = new Screen(layout);
        _coverage = archive is { AnswersRepeats: true } && layout.Space.Numbering is { } numbering
            ? new Coverage(numbering, layout.Space.Count) : null;
        _mostEvaluations = budget.Latest.MaxEvaluations;
        _targetCost = budget.Latest.Target * layout.Sign ?? double.NaN;
        _targetFrom = budget.Latest.From;
        _admitted = budget.Evaluations;
        Budget = budget;
        Archive = archive;
        Failed = failedBefore;
        Judge = new Judge(layout);
        Best = new Incumbent(layout);
        Front = FrontKeeper.For(layout);
        Scales = new RowScales(layout);
        Evidence = new EvidenceKeeper(layout, Judge, Scales);
        Confirmation = new Confirmation(layout, Best, Scales, isNoisy);
    }

    public Judge Judge { get; }

    public Incumbent Best { get; }

    /// <summary>Null with one objective.</summary>
    public FrontKeeper? Front { get; }

    public Confirmation Confirmation { get; }

    public Budget Budget { get; }

    public Archive? Archive { get; }

    public RowScales Scales { get; }

    public EvidenceKeeper Evidence { get; }

    public long Evaluations => Budget.Evaluations;

    public long Failed { get; private set; }

    public long Rejected { get; private set; }

    public string? FirstFailure { get; private set; }

    /// <summary>Why the run must stop, once it must.</summary>
    public Status? Stop { get; private set; }

    /// <summary>
    /// Why no more points can be admitted, if so. Those in flight are still to be judged. The target is met here only by
    /// a confirmation, or by a point that came before it: a known one, or one of a run that has since been extended.
    /// </summary>
    public Status? Closed => (Best.IsFeasible && Best.Cost <= TargetCost(Evaluations + 1))
            || (_confirmedCost <= _targetCost && Evaluations >= _targetFrom) ? Status.Target
        : _coverage is { IsComplete: true } && !_isRepeating ? Status.Exhausted
        : _admitted >= _mostEvaluations ? Status.Budget
        : null;

    /// <summary>How many more points the budget in force admits.</summary>
    public long Room => Budget.Current.MaxEvaluations - _admitted;

    public bool HasTarget => !double.IsNaN(_targetCost);

    /// <summary>Whether points of a batch that follow the one that reaches the target were computed too, and so count.</summary>
    private bool PaysForWholeBatches => _layout.Parts.Model is Model.Batched;

    /// <summary>The cost at which the evaluation of this number ends the run; NaN without a target, and under noise.</summary>
    /// <remarks>Only the latest limits can end a run: it went on past the earlier ones.</remarks>
    public double TargetCost(long number) =>
        number > _targetFrom && !_isRepeating && !Confirmation.IsNoisy ? _targetCost : double.NaN;

    /// <summary>Says that a confirmation is complete. A target looked for after each replicate would be met by luck.</summary>
    public void EndConfirmation() =>
        _confirmedCost = Confirmation.Reported is { IsConfirmed: true } estimate ? estimate.CostInterval.High : double.NaN;

    /// <summary>Decides which of a solver's points are evaluated, and numbers them.</summary>
    public void Admit(Batch batch)
    {
        _isRepeating |= batch.Purpose == Replication.Repeat;
        _confirmedCost = double.NaN;
        _screen.ApplyBounds(batch);
        _screen.ApplyHardConstraints(batch);
        var room = _mostEvaluations - _admitted;
        var admitted = Lanes.Count(batch, Fate.Pending);
        if (admitted >= room || Archive is not null)
        {
            admitted = 0;
            for (var lane = 0; lane < batch.Count; lane++)
            {
                batch.Fates[lane] = admitted >= room ? Fate.Skipped : batch.Fates[lane];
                Recognise(batch, lane);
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
        TakeReplicates(batch);
        TakeImprovements(batch, isPaid: true);
        Best.CountTies(batch);
        var (evaluated, failed, rejected) = Lanes.Tally(batch);
        Evidence.Take(batch, evaluated, failed);
        FirstFailure ??= failed > 0 ? Judge.FailureOf(batch, Array.IndexOf(batch.Fates, Fate.Failed)) : null;
        Budget.Evaluations += evaluated + failed;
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
            Recognise(batch, lane);
        }

        score(batch);
        Assess(batch);
        TakeImprovements(batch, isPaid: false);
        Evidence.Take(batch, areReused: true);
        Archive?.MarkReused();
    }

    private void Recognise(Batch batch, int lane)
    {
        // A finite space is exhausted only once its forbidden points have been seen too.
        var fate = batch.Fates[lane];
        if (fate == Fate.Pending || (fate == Fate.Rejected && double.IsFinite(batch.Violation[lane])))
        {
            _coverage?.Add(batch, lane);
        }

        Archive?.Admit(batch, lane);
    }

    private void Assess(Batch batch)
    {
        Judge.Assess(batch);
        _screen.HideRejectedRows(batch);
        Scales.Observe(batch);
        Archive?.Settle(batch);
    }

    private void TakeReplicates(Batch batch)
    {
        for (var lane = 0; (_isRepeating || Confirmation.IsNoisy) && lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] is Fate.Evaluated or Fate.Failed)
            {
                Confirmation.Take(batch, lane, batch.Purpose, batch.NumberOf(lane));
            }
        }

        _isRepeating &= batch.Purpose != Replication.Repeat;
        if (Confirmation.IsNoisy)
        {
            _coverage = null;
            Archive?.StopAnsweringRepeats();
        }
    }

    private void TakeImprovements(Batch batch, bool isPaid)
    {
        for (var lane = 0; Front is not null && lane < batch.Count; lane++)
        {
            Front.Take(batch, lane, isPaid ? batch.NumberOf(lane) : 0);
        }

        var first = Best.NextBetter(batch, 0);
        for (var lane = first; lane < batch.Count; lane = Best.NextBetter(batch, lane + 1))
        {
            var number = isPaid ? batch.NumberOf(lane) : 0;
            Best.Take(batch, lane, number, spent: Math.Max(number, Evaluations));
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
                || Math.Abs(Best.Point[space.VariableOf[i]]) > LargestValue))
            {
                return true;
            }
        }

        return false;
    }
}
