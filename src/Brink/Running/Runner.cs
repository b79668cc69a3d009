using Brink.Problems;
using Brink.Running.Evaluators;

namespace Brink.Running;

/// <summary>Carries batches between a run and its evaluator, and owns the clock, cancellation and failure.</summary>
internal sealed class Runner
{
    // A timer cannot be set further ahead than this; the clock is read after each batch anyway.
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(49);

    private readonly Run _run;
    private readonly SolveOptions _options;
    private readonly IJournal? _journal;
    private readonly ModelContext _modelContext;
    private readonly Queue<Task> _evaluating = new();
    private Exception? _failure;

    private Runner(Run run, SolveOptions options, RunSetup setup)
    {
        (_run, _options, _journal) = (run, options, setup.Journal);
        _modelContext = setup.Model with { Workers = options.Workers, IsNoisy = options.Noisy };
    }

    /// <summary>Runs on the calling thread, as far as the model allows.</summary>
    public static Result Solve(Problem problem, SolveOptions options, RunSetup setup, CancellationToken cancellation) =>
        SolveAsync(problem, options, setup, cancellation).GetAwaiter().GetResult();

    /// <summary>Yields only while it waits for an evaluator that runs elsewhere.</summary>
    public static Task<Result> SolveAsync(Problem problem, SolveOptions options, RunSetup setup, CancellationToken cancellation)
    {
        if (problem.Parts.Model is null && problem.Outputs.Count > 0)
        {
            throw new InvalidInputException(
                "The problem has outputs but no model. Give it one, or supply the outputs through Optimizer.Start.");
        }

        return new Runner(new Run(problem, options, setup), options, setup).RunAsync(cancellation);
    }

    private async Task<Result> RunAsync(CancellationToken cancellation)
    {
        using var interruption = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (_options.MaxTime is { } limit && limit < LongestTimer)
        {
            interruption.CancelAfter(limit);
        }

        _run.Effort.Interruption = interruption.Token;
        var watch = new Watch(_run, _journal, _options.Progress, interruption.Token);
        IPointModel? model = null;
        IEvaluator? evaluator = null;
        try
        {
            _run.AdoptKnownPoints();
            model = (_run.Layout.Parts.Model as Model.Opened)?.Open(_modelContext);
            evaluator = Evaluator.For(_run.Layout, model, _options.Workers, watch);
            while (Launch(evaluator, watch, cancellation))
            {
                await _evaluating.Peek().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                SettleOldest(watch, model, cancellation);
            }
        }
        catch (Exception exception)
            when (exception is not InvalidInputException || _run.Gate.Evaluations > 0 || _evaluating.Count > 0)
        {
            Fail(exception, watch);
        }
        finally
        {
            await FinishAsync(watch, model, evaluator, cancellation).ConfigureAwait(false);
        }

        var result = _failure is AnswersWithdrawnException ? _run.ToResult().WithoutPoint() : _run.ToResult();
        return _failure is null ? result : throw new RunFailedException(result, _failure);
    }

    // Returns whether anything is in flight.
    private bool Launch(IEvaluator evaluator, Watch watch, CancellationToken cancellation)
    {
        CheckInterruption(watch, cancellation);
        while (_run.Ask() is { } batch)
        {
            _evaluating.Enqueue(Evaluate(evaluator, batch, watch));
        }

        return _evaluating.Count > 0;
    }

    private Task Evaluate(IEvaluator evaluator, Batch batch, Watch watch)
    {
        try
        {
            if (_journal is not null && batch.Admitted > 0)
            {
                _journal.Replay(batch);
                watch.Replayed(batch);
            }

            return batch.Admitted > 0 ? evaluator.EvaluateAsync(batch) : Task.CompletedTask;
        }
        catch (Exception exception)
        {
            Fail(exception, watch);
            return Task.CompletedTask;
        }
    }

    private void SettleOldest(Watch watch, IPointModel? model, CancellationToken cancellation)
    {
        if (_evaluating.Dequeue().Exception?.InnerException is { } exception)
        {
            Fail(exception, watch);
        }

        // Any of these may have left points unanswered, and a solver is never told such a batch.
        if (watch.Failure is { } elsewhere)
        {
            Fail(elsewhere, watch);
        }

        CheckInterruption(watch, cancellation);
        watch.Settle();
        model?.Judged(_run.Gate.Evaluations, _run.Gate.Best.Number);
    }

    private void CheckInterruption(Watch watch, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            _run.Interrupt(Status.Cancelled);
        }
        else if (watch.Cancellation.IsCancellationRequested || (_options.MaxTime is { } limit && _run.Elapsed >= limit))
        {
            _run.Interrupt(Status.Budget);
        }
    }

    private void Fail(Exception exception, Watch watch)
    {
        if (exception is not OperationCanceledException || !watch.Cancellation.IsCancellationRequested)
        {
            _failure ??= exception;
            watch.Fail(exception);
            _run.Interrupt(Status.Failed);
        }
    }

    private async Task FinishAsync(Watch watch, IPointModel? model, IEvaluator? evaluator, CancellationToken cancellation)
    {
        try
        {
            while (_evaluating.Count > 0)
            {
                await _evaluating.Peek().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                SettleOldest(watch, model, cancellation);
            }

            CheckInterruption(watch, cancellation);
            watch.ReportProgress();
        }
        catch (Exception exception)
        {
            Fail(exception, watch);
        }
        finally
        {
            (evaluator as IDisposable)?.Dispose();
            if (model is not null)
            {
                await CloseAsync(model).ConfigureAwait(false);
            }
        }
    }

    private async Task CloseAsync(IPointModel model)
    {
        try
        {
            await model.DisposeAsync().ConfigureAwait(false);
        }
        catch (AnswersWithdrawnException withdrawal)
        {
            _failure = withdrawal;
        }
    }
}
