using Brink.Modeling.Simulators.Exchanges;
using Brink.Modeling.Simulators.Processes;
using Brink.Modeling.Simulators.Protocol;
using Brink.Modeling.Simulators.Streams;
using Brink.Modeling.Simulators.Templates;
using Brink.Problems;

namespace Brink.Modeling.Simulators;

/// <summary>
/// A simulator that is open for a run. It repeats attempts and waits for licences, of which the solver is never told.
/// </summary>
internal sealed class SimulatorPool(SimulatorPlan plan, ModelContext context) : IPointModel
{
    private const int Hangup = 1, Interrupt = 2, Terminate = 15;

    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan SignalDelay = TimeSpan.FromMilliseconds(500);

    private readonly SimulatorHealth _health = new(context.HasWorked, context.Warn);
    private readonly Exchange _exchange = plan.Settings.Mode switch
    {
        SimulatorMode.Stream => new StreamExchange(plan, context),
        SimulatorMode.Files => new FilesExchange(plan, new PointFolders(FolderFor(plan, context))),
        _ => new OnceExchange(plan),
    };

    private long _nextBusyWarning;

    public int Concurrency => Math.Min(context.Workers, plan.Settings.MaxWorkers ?? int.MaxValue);

    /// <summary>Takes each point's last attempt.</summary>
    public Action<Transcript>? Listener { get; init; }

    public async ValueTask ComputeAsync(long number, Point point, Outputs outputs, CancellationToken cancellation) =>
        await AnswerAsync(number, point, outputs, cancellation).ConfigureAwait(false);

    /// <summary>As <see cref="ComputeAsync"/>, and gives the last attempt, with secrets masked if it failed.</summary>
    public async Task<Transcript> AnswerAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
    {
        _health.ThrowIfBroken();
        var transcript = await EvaluateAsync(number, point, outputs, cancellation).ConfigureAwait(false);
        Listener?.Invoke(transcript);
        _health.Note(outputs.Failure, transcript);
        return transcript;
    }

    public void Judged(long through, long best) => _exchange.Judged(through, best);

    public ValueTask DisposeAsync() => _exchange.DisposeAsync();

    /// <summary>Where a run's point folders go; null for a temporary place.</summary>
    private static string? FolderFor(SimulatorPlan plan, ModelContext context) => plan.Settings.WorkFolder is { } parent
        ? Path.Combine(plan.Folder, parent, context.RunId ?? Guid.NewGuid().ToString("N"))
        : context.Folder;

    private async Task<Transcript> EvaluateAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
    {
        Transcript transcript;
        try
        {
            transcript =
                _exchange.Conclude(number, await PersistAsync(number, point, outputs.Values, cancellation).ConfigureAwait(false));
        }
        catch (UnwritablePointException exception)
        {
            transcript = new(plan.Settings.Commands[0]) { Fault = new(FaultKind.Declined, exception.Message) };
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The simulator's files could not be written or read: {exception.Message}", exception);
        }

        if (transcript.Fault is not null)
        {
            transcript = transcript.Masked(plan.Settings.Env);
            outputs.Clear();
            outputs.Fail(transcript.Failure());
        }

        return transcript;
    }

    private async Task<Transcript> PersistAsync(long number, Point point, double[] values, CancellationToken cancellation)
    {
        var (retries, wait) = (plan.Settings.Retries, FirstWait);
        while (true)
        {
            var transcript = await _exchange.AttemptAsync(number, point, values, cancellation).ConfigureAwait(false);
            await _exchange.ReviewAsync(cancellation).ConfigureAwait(false);

            // A shutdown or a batch system signals every process at once, and the simulator may be the first to hear.
            if (transcript.ExitCode - ChildProcess.SignalBase is Hangup or Interrupt or Terminate)
            {
                await Task.Delay(SignalDelay, cancellation).ConfigureAwait(false);
            }

            if (transcript.Fault is not { } fault || (fault.Kind != FaultKind.Busy && retries-- == 0))
            {
                return transcript;
            }

            _exchange.Discard(transcript);
            if (fault.Kind == FaultKind.Busy)
            {
                WarnOfWait(transcript);
                await Task.Delay(wait, cancellation).ConfigureAwait(false);
                wait = wait * 2 < LongestWait ? wait * 2 : LongestWait;
            }
        }
    }

    private void WarnOfWait(Transcript transcript)
    {
        const int QuietMilliseconds = 600_000;
        var (now, due) = (Environment.TickCount64, Volatile.Read(ref _nextBusyWarning));
        if (now >= due && Interlocked.CompareExchange(ref _nextBusyWarning, now + QuietMilliseconds, due) == due)
        {
            context.Warn?.Invoke(
                $"The simulator asks to wait and try again: {transcript.Masked(plan.Settings.Env).Fault?.Reason}");
        }
    }
}
