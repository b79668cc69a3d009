using Brink.Problems;
using Brink.Running;
using Brink.Running.Evaluators;

namespace Brink;

/// <summary>
/// A run that the caller drives: ask for trials, fill in their outputs and tell them, in any order. It takes the same path
/// as <see cref="Optimizer.Solve"/> with the same seed. One thread at a time may use it.
/// </summary>
public sealed class AskTell
{
    private readonly Run _run;
    private readonly SolveOptions _options;
    private readonly PointScorer _scorer;
    private readonly Queue<Batch> _inFlight = new();
    private readonly Dictionary<Trial, (Batch Batch, int Lane)> _untold = [];
    private readonly List<Trial> _unasked = [];
    private bool _hasReportedEnd;

    internal AskTell(Problem problem, SolveOptions options)
    {
        _run = new Run(problem, options, RunSetup.Plain);
        _options = options;
        _scorer = new PointScorer(problem.Layout);
        _run.AdoptKnownPoints();
        Advance();
    }

    /// <summary>Whether the run has stopped.</summary>
    public bool IsFinished => _run.Stop is not null;

    /// <summary>
    /// The best of the points judged so far. A point is judged once all that were asked with it have been told.
    /// </summary>
    public Result Result => _run.ToResult();

    /// <summary>
    /// The trials that have not been handed out yet. There are none while the solver waits for answers, or once it has stopped.
    /// </summary>
    public IReadOnlyList<Trial> Ask()
    {
        Trial[] trials = IsFinished ? [] : [.. _unasked];
        _unasked.Clear();
        return trials;
    }

    /// <summary>Takes a trial's outputs, and computes the objective and the constraints from them.</summary>
    /// <exception cref="InvalidOperationException">The trial has been told already, or belongs to another run.</exception>
    public void Tell(Trial trial)
    {
        ArgumentNullException.ThrowIfNull(trial);
        if (!_untold.TryGetValue(trial, out var place))
        {
            throw new InvalidOperationException($"Trial {trial.Number} has been told already, or belongs to another run.");
        }

        if (!IsFinished)
        {
            var outputs = _scorer.Load(place.Batch, place.Lane).Outputs;
            trial.Outputs.Values.CopyTo(outputs.Values, 0);
            if (trial.Outputs.Failure is { } failure)
            {
                outputs.Fail(failure);
            }

            _scorer.Answer(place.Batch, place.Lane);
        }

        _untold.Remove(trial);
        Advance();
        ReportProgress();
    }

    /// <summary>Ends the run now, counting every trial that has been told, and gives the result.</summary>
    public Result Stop()
    {
        _run.Interrupt(Status.Cancelled);
        Advance();
        ReportProgress();
        return Result;
    }

    // The caller sets the pace, so every trial is reported.
    private void ReportProgress()
    {
        if (_options.Progress is not { } progress || _hasReportedEnd)
        {
            return;
        }

        _hasReportedEnd = IsFinished;
        progress.Report(_run.Progress(_inFlight.Sum(batch => batch.Admitted - Lanes.Count(batch, Fate.Pending))));
    }

    private void Advance()
    {
        if (_run.Elapsed >= _options.MaxTime)
        {
            _run.Interrupt(Status.Budget);
        }

        while (true)
        {
            while (_run.Ask() is { } batch)
            {
                HandOut(batch);
            }

            if (!_inFlight.TryPeek(out var oldest) || (!IsFinished && Lanes.Count(oldest, Fate.Pending) > 0))
            {
                return;
            }

            _inFlight.Dequeue();
            _run.Settle();
        }
    }

    private void HandOut(Batch batch)
    {
        _inFlight.Enqueue(batch);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] == Fate.Pending)
            {
                var trial = new Trial(batch.NumberOf(lane), new Point(_run.Layout.Names) { Seed = batch.SeedOf(lane) });
                batch.Read(batch.Values, lane, trial.Point.Variables);
                _untold.Add(trial, (batch, lane));
                _unasked.Add(trial);
            }
        }
    }
}
