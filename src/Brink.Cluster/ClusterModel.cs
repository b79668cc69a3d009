using Brink.Modeling.Identity;
using Brink.Modeling.Simulators;
using Brink.Numerics;
using Brink.Problems;
using Temporalio.Client;
using Temporalio.Exceptions;
using static System.FormattableString;

namespace Brink.Cluster;

/// <summary>A solver's side: to the runner, one more model that answers points.</summary>
internal sealed class ClusterModel : IPointModel
{
    private readonly string _idStart;
    private readonly string _queue;
    private readonly ModelContext _run;
    private readonly Simulator? _simulator;
    private readonly SimulatorHealth _health;
    private readonly Submissions _submissions;
    private readonly CancellationTokenSource _failing = new();
    private volatile Exception? _failure;

    public ClusterModel(TemporalClient client, string queue, Problem problem, ClusterOptions options, ModelContext run)
    {
        (_queue, _run, _idStart) = (queue, run, $"brink-{run.RunId ?? Guid.NewGuid().ToString("N")}");
        _simulator = (problem.Parts.Model as SimulatorModel)?.Plan.Settings;
        Concurrency = Math.Min(options.MaxPending, _simulator?.MaxWorkers ?? int.MaxValue);
        (_health, _submissions) = (new(run.HasWorked, run.Warn), new(client, queue, options.HeartbeatTimeout, run.Warn));
    }

    public int Concurrency { get; }

    public async ValueTask ComputeAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
    {
        using var wanted = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _failing.Token);
        try
        {
            _health.ThrowIfBroken();
            Take(await AnswerAsync(number, point, wanted.Token).ConfigureAwait(false), outputs);
        }
        catch (OperationCanceledException) when (_failure is not null && !cancellation.IsCancellationRequested)
        {
            throw _failure;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            await FailAsync(exception).ConfigureAwait(false);
            throw;
        }

        // A whole batch may be on the queue already, and must not be left to fail point by point.
        if (_health.Verdict is { } broken)
        {
            await FailAsync(broken).ConfigureAwait(false);
        }
    }

    public void Judged(long through, long best)
    {
    }

    public async ValueTask DisposeAsync()
    {
        await _submissions.DisposeAsync().ConfigureAwait(false);
        _failing.Dispose();
    }

    private Task FailAsync(Exception exception)
    {
        _failure ??= exception;
        return _failing.CancelAsync();
    }

    private async Task<Answer> AnswerAsync(long number, Point point, CancellationToken cancellation)
    {
        // The same in every session of the run, unless another point or another version of the problem has this number by then.
        var variables = PackedDoubles.Pack(point.Variables);
        string[] ofSeed = _simulator?.Seed is null ? [] : [Invariant($"{point.Seed}")];
        var digest = Digest.Of([_queue, Invariant($"{_run.Attempt}"), Convert.ToBase64String(variables), .. ofSeed]);
        var id = Invariant($"{_idStart}-{number}-{digest[..16]}");
        while (true)
        {
            try
            {
                return await _submissions.AnswerAsync(id, [variables, point.Seed], cancellation).ConfigureAwait(false);
            }
            catch (ApplicationFailureException refusal) when (refusal.ErrorType == PointServer.Unfit && _health.HasWorked)
            {
                _run.Warn?.Invoke($"A worker has given up, and its point goes to another. {refusal.Message}");
            }
            catch (ApplicationFailureException refusal) when (refusal.ErrorType == PointServer.Unfit)
            {
                throw new SimulatorException(refusal.Message, refusal);
            }
        }
    }

    private void Take(Answer answer, Outputs outputs)
    {
        if (answer.Failure is null)
        {
            var values = PackedDoubles.Unpack(answer.Outputs, outputs.Values.Length)
                ?? throw new InvalidDataException("A worker's answer does not fit the problem.");
            values.CopyTo(outputs.Values, 0);
        }
        else
        {
            outputs.Fail(answer.Failure);
        }

        outputs.Duration = answer.Duration;
        _health.Note(answer.Failure, answer.Fault is null ? null : new(_simulator?.Commands[^1] ?? [])
        {
            Fault = answer.Fault,
            ExitCode = answer.ExitCode,
            Output = answer.Output ?? [],
            Errors = answer.Errors ?? [],
        });
    }
}
