using System.ComponentModel;
using System.Text;
using Brink.Modeling.Simulators.Processes;
using Brink.Modeling.Simulators.Protocol;

namespace Brink.Modeling.Simulators.Exchanges;

/// <summary>
/// One of the modes: a way to hand a point to a simulator and get its outputs. Many attempts may be under way at once.
/// </summary>
internal abstract class Exchange(SimulatorPlan plan) : IAsyncDisposable
{
    // A timer cannot be set further ahead than this.
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(49);

    private readonly Lazy<OrphanReaper> _reaper = new();

    protected SimulatorPlan Plan => plan;

    /// <summary>Makes one attempt, which fills the values unless it has a fault.</summary>
    /// <exception cref="OperationCanceledException">It was interrupted, and its processes have ended.</exception>
    /// <exception cref="SimulatorException">The program cannot be started.</exception>
    public async Task<Transcript> AttemptAsync(long number, Point point, double[] values, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (plan.Settings.Timeout is { } timeout && timeout < LongestTimeout)
        {
            deadline.CancelAfter(timeout);
        }

        Array.Fill(values, double.NaN);
        var transcript = await RunAsync(number, point, values, deadline.Token).ConfigureAwait(false);
        if (transcript.Fault is not null && cancellation.IsCancellationRequested)
        {
            Discard(transcript);
            throw new OperationCanceledException(cancellation);
        }

        return transcript;
    }

    /// <summary>Takes the point's last attempt, and gives it back with the place where its files now are.</summary>
    public virtual Transcript Conclude(long number, Transcript transcript) => transcript;

    /// <summary>After an attempt, checks any earlier answers that it has put in doubt.</summary>
    /// <exception cref="Problems.AnswersWithdrawnException">They cannot be trusted.</exception>
    public virtual Task ReviewAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Drops the files of an attempt that will be repeated.</summary>
    public virtual void Discard(Transcript transcript)
    {
    }

    /// <inheritdoc cref="Problems.IPointModel.Judged"/>
    public virtual void Judged(long through, long best)
    {
    }

    public virtual async ValueTask DisposeAsync()
    {
        if (_reaper.IsValueCreated)
        {
            await _reaper.Value.DisposeAsync().ConfigureAwait(false);
        }
    }

    protected static string? TextOf(byte[] request) => request.Length == 0 ? null : Encoding.ASCII.GetString(request).TrimEnd();

    /// <summary>When the deadline passes, it ends its processes and gives a time-out as the fault.</summary>
    protected abstract Task<Transcript> RunAsync(long number, Point point, double[] values, CancellationToken deadline);

    protected SimulatorProcess Start(string[] words, string folder, Action<string> onReply, (Stream?, Stream?) copies = default)
    {
        const int NoSuchFile = 2, BadFormat = 8, Forbidden = 13;
        try
        {
            return new(plan.LaunchOf(words, folder), _reaper.Value, onReply, copies);
        }
        catch (Win32Exception exception)
        {
            var hint = OperatingSystem.IsWindows() ? "" : exception.NativeErrorCode switch
            {
                NoSuchFile => " Its #! line names a missing program, or ends in a Windows line end.",
                BadFormat or Forbidden => " Make it executable with a #! line, or put its interpreter first in the command.",
                _ => "",
            };
            throw new SimulatorException($"The simulator's program '{words[0]}' could not be started: "
                + $"{exception.Message.TrimEnd('.')}.{hint}{new Transcript(words)}", exception);
        }
    }

    /// <summary>The error that a printed line reports, if it does.</summary>
    protected Fault? ReportedIn(string? reply) => reply is null ? null : Reply.ErrorIn(reply, plan.Readers);

    /// <summary>Runs a command to its end, and gives the last line that it printed with a leading brace.</summary>
    protected async Task<(Transcript Transcript, string? Reply)> RunToEndAsync(
        string[] words, string folder, byte[] input, (Stream?, Stream?) copies, CancellationToken deadline)
    {
        string? reply = null;
        int? code = null;
        var process = Start(words, folder, line => reply = line, copies);
        await using (process.ConfigureAwait(false))
        {
            // Not awaited: a program need not read its input.
            _ = process.SendAsync(input, isLast: true);
            await ((Task)process.Finished.WaitAsync(deadline)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            code = process.HasExited ? await process.Finished.ConfigureAwait(false) : null;
        }

        var fault = code is null ? Fault.TimedOut(plan.Settings) : Fault.OfExit(code.Value, plan.Settings);
        if (code is not null && fault is { Kind: not FaultKind.Busy } && ReportedIn(reply) is { } reported)
        {
            fault = reported.Kind == FaultKind.Busy ? reported : new(reported.Kind, $"{fault.Reason}: {reported.Reason}");
        }

        var transcript = new Transcript(words)
        {
            Input = TextOf(input),
            ExitCode = code,
            Output = process.LastOutput,
            Errors = process.LastErrors,
            Fault = fault,
        };
        return (transcript, reply);
    }
}
