using Brink.Judging;
using Brink.Problems;
using Brink.Running;
using Brink.Running.Evaluators;

namespace Brink.Evaluating;

/// <summary>
/// Evaluates points just as they are given, with a run's evaluators and its judge but no solver. Bounds and grids do not apply.
/// Hard constraints do, since they protect the model.
/// </summary>
internal sealed class SampleRunner : IDisposable
{
    // Workers idle at the end of each batch, so a batch holds many points for each.
    private const int LanesAWorker = 256;
    private const int MostNumbers = 1 << 22;

    private readonly ProblemLayout _layout;
    private readonly Screen _screen;
    private readonly Judge _judge;
    private readonly ModelSeeds _seeds;
    private readonly Batch _batch;
    private readonly Watch _watch;
    private readonly IPointModel? _model;
    private readonly IEvaluator _evaluator;
    private long _admitted;

    /// <summary>Opens the model.</summary>
    public SampleRunner(Problem problem, long seed, ModelContext context, IProgress<RunProgress>? progress,
        CancellationToken cancellation)
    {
        _layout = problem.Layout;
        _screen = new(_layout);
        _judge = new(_layout);
        _seeds = new(seed);
        var width = _layout.Names.Count + _layout.Rows.Length;
        _batch = new(_layout, Math.Max(context.Workers, Math.Min(LanesAWorker * context.Workers, MostNumbers / width)));

        // Evaluators report to a run's watch. This run is never asked for a point.
        var idle = new Run(new(problem.Parts with { IsRandom = false }), new() { Solver = Solver.Random }, RunSetup.Plain);
        _watch = new(idle, journal: null, progress, cancellation);
        _model = (problem.Parts.Model as Model.Opened)?.Open(context);
        _evaluator = Evaluator.For(_layout, _model, context.Workers, _watch);
    }

    /// <summary>What ended the work early, unless that was a cancellation.</summary>
    public Exception? Failure => _watch.Failure;

    /// <summary>Answers the samples in order. After a failure or a cancellation, those without an answer are left out.</summary>
    public IEnumerable<Sample> Answer(IEnumerable<Sample> samples) => samples.Chunk(_batch.Stride)
        .TakeWhile(_ => Failure is null && !_watch.Cancellation.IsCancellationRequested).SelectMany(AnswerBatch);

    public void Dispose()
    {
        (_evaluator as IDisposable)?.Dispose();
        _model?.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private IEnumerable<Sample> AnswerBatch(Sample[] samples)
    {
        Admit(samples);
        try
        {
            (_batch.Admitted > 0 ? _evaluator.EvaluateAsync(_batch) : Task.CompletedTask).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (_watch.Cancellation.IsCancellationRequested)
        {
            // What was answered until then still counts.
        }
        catch (Exception exception)
        {
            _watch.Fail(exception);
        }

        _judge.Assess(_batch);
        _screen.HideRejectedRows(_batch);
        _model?.Judged(_admitted, best: 0);
        return samples.Select(Read).Where(sample => sample.Fate != Fate.Pending);
    }

    private void Admit(Sample[] samples)
    {
        _batch.Count = samples.Length;
        Array.Clear(_batch.Fates);
        foreach (var (lane, sample) in samples.Index())
        {
            _batch.Write(_batch.Values, lane, sample.Variables);
            _batch.Fates[lane] = Fate.Pending;
        }

        _screen.ApplyHardConstraints(_batch);
        for (var lane = 0; _layout.Space.Equalities is { } equalities && lane < samples.Length; lane++)
        {
            // The screen puts a dependent variable's bounds in the place of its equality, and here only the equality counts.
            var rows = _batch.Lane(_batch.Rows, lane);
            equalities.WriteMisses(samples[lane].Variables, rows);
            rows.AsSpan(_layout.StatedRowCount).Clear();
            _batch.Write(_batch.Rows, lane, rows);
            var holds = _layout.Rows.Zip(rows).All(each => !each.First.Hard || each.First.Violation(each.Second) == 0);
            _batch.Fates[lane] = holds ? Fate.Pending : Fate.Rejected;
        }

        _batch.Admit(_admitted + 1, Lanes.Count(_batch, Fate.Pending));
        _batch.TakeSeeds(_seeds);
        _admitted += _batch.Admitted;
    }

    private Sample Read(Sample sample, int lane)
    {
        var fate = _batch.Fates[lane];
        var rows = _batch.Lane(_batch.Rows, lane);
        var objectives = _layout.ObjectiveRows > 0 ? _layout.ObjectivesIn(rows) : [_batch.Objective[lane] + 0.0];
        var outputs = _batch.Lane(_batch.Outputs, lane);
        objectives.AsSpan(0, fate == Fate.Evaluated ? 0 : objectives.Length).Fill(double.NaN);
        outputs.AsSpan(0, fate == Fate.Rejected ? outputs.Length : 0).Fill(double.NaN);
        return sample with
        {
            Fate = fate,
            Outputs = outputs,
            Objectives = objectives,
            Constraints = [.. _layout.RowsOf.Select((_, constraint) => ConstraintSample.Of(_layout, constraint, rows))],
            Failure = fate == Fate.Failed ? _judge.FailureOf(_batch, lane) : null,
            Seed = _batch.SeedOf(lane),
        };
    }
}
