using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;
using StatusCode = Temporalio.Exceptions.RpcException.StatusCode;

namespace Brink.Cluster;

/// <summary>
/// Starts evaluations on the server and waits for them, through any outage of it. Each is a standalone activity, so that
/// Temporal's limits on a workflow's history and pending activities never apply, and its id is all that a resumed solver needs to
/// collect it.
/// </summary>
internal sealed class Submissions(TemporalClient client, string queue, TimeSpan heartbeatTimeout, Action<string>? warn)
    : IAsyncDisposable
{
    /// <summary>After this many lost workers the point itself is to blame, say for using up their memory.</summary>
    private const int MostAttempts = 10;

    private const int CallsAtOnce = 16;
    private const int QuietMilliseconds = 60_000;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWithdrawal = TimeSpan.FromSeconds(10);

    // Temporal wants a limit, but a simulator's own timeout is the one that counts.
    private static readonly TimeSpan LongestEvaluation = TimeSpan.FromDays(90);

    // A burst of thousands of calls would only time out.
    private readonly SemaphoreSlim _turns = new(CallsAtOnce);
    private readonly CancellationTokenSource _givingUp = new();
    private readonly AnswerCollector _collector = new(client, queue);
    private long _nextWarning;

    /// <summary>
    /// The answer under this id, whether it is there already, under way or yet to be asked for. Cancelling withdraws it.
    /// </summary>
    /// <exception cref="ApplicationFailureException">A worker has refused it.</exception>
    public async Task<Answer> AnswerAsync(string id, object[] arguments, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var patience = cancellation.Register(() => _givingUp.CancelAfter(LongestWithdrawal));
        try
        {
            while (true)
            {
                if (await TryAsync(id, arguments, cancellation).ConfigureAwait(false) is { } answer)
                {
                    return answer;
                }

                await Task.Delay(Pause, cancellation).ConfigureAwait(false);
            }
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            await InTurnAsync(() => WithdrawAsync(id), _givingUp.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new OperationCanceledException(cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _collector.DisposeAsync().ConfigureAwait(false);
        _turns.Dispose();
        _givingUp.Dispose();
    }

    // Null if it must be submitted again, as when a solver on a copy of the run file has withdrawn it.
    private async Task<Answer?> TryAsync(string id, object[] arguments, CancellationToken cancellation)
    {
        try
        {
            string? runId = null;
            await InTurnAsync(async () => runId = await StartAsync(id, arguments).ConfigureAwait(false), cancellation)
                .ConfigureAwait(false);
            return await _collector.CollectAsync(id, runId, cancellation).ConfigureAwait(false);
        }
        catch (ActivityFailedException failed)
        {
            return failed.InnerException switch
            {
                ApplicationFailureException { NonRetryable: true } refusal => throw refusal,
                TerminatedFailureException or CanceledFailureException or null => null,
                _ => new([],
                    FormattableString.Invariant($"{MostAttempts} workers in turn were lost while they evaluated this point")),
            };
        }
        catch (Exception exception) when (Connection.IsPassing(exception) && !cancellation.IsCancellationRequested)
        {
            var (now, due) = (Environment.TickCount64, Volatile.Read(ref _nextWarning));
            if (now >= due && Interlocked.CompareExchange(ref _nextWarning, now + QuietMilliseconds, due) == due)
            {
                warn?.Invoke($"The Temporal server is in trouble, and the run waits for it: {exception.Message}");
            }

            return null;
        }
    }

    private async Task InTurnAsync(Func<Task> call, CancellationToken cancellation)
    {
        await _turns.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await call().ConfigureAwait(false);
        }
        finally
        {
            _turns.Release();
        }
    }

    // Does nothing if the evaluation is under way or answered, and starts it anew if it has ended in any other way.
    // Gives the server's id for that start, or null if it is answered.
    private async Task<string?> StartAsync(string id, object[] arguments)
    {
        try
        {
            var started = await client.StartActivityAsync(PointServer.Activity, arguments, new(id, queue)
            {
                IdConflictPolicy = ActivityIdConflictPolicy.UseExisting,
                IdReusePolicy = ActivityIdReusePolicy.AllowDuplicateFailedOnly,
                StartToCloseTimeout = LongestEvaluation,
                HeartbeatTimeout = heartbeatTimeout,
                RetryPolicy = new() { InitialInterval = Pause, BackoffCoefficient = 1, MaximumAttempts = MostAttempts },

                // A start that was cut off could still arrive after its withdrawal.
                Rpc = new() { CancellationToken = _givingUp.Token },
            }).ConfigureAwait(false);
            return started.RunId ?? id;
        }
        catch (ActivityAlreadyStartedException)
        {
            // It was answered while the solver was away.
            return null;
        }
    }

    // Unlike a cancellation, a termination needs no worker. One that is at work on it hears at its next heartbeat.
    private async Task WithdrawAsync(string id)
    {
        try
        {
            await client.GetActivityHandle(id)
                .TerminateAsync(new() { Reason = "The run has stopped", Rpc = new() { CancellationToken = _givingUp.Token } })
                .ConfigureAwait(false);
        }
        catch (RpcException exception) when (exception.Code is StatusCode.NotFound or StatusCode.FailedPrecondition)
        {
            // It has finished, or never began.
        }

        // While the server answers, it gets the time that it needs.
        _givingUp.CancelAfter(LongestWithdrawal);
    }
}
