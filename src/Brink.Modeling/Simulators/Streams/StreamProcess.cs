using System.Diagnostics;
using Brink.Modeling.Simulators.Processes;
using Brink.Modeling.Simulators.Protocol;

namespace Brink.Modeling.Simulators.Streams;

/// <summary>What a simulator printed between being sent a point and being ready for the next.</summary>
internal sealed class Turn(long id)
{
    public long Id => id;

    /// <summary>The last; null if there was none.</summary>
    public string? Reply { get; set; }

    public int Replies { get; set; }

    public long RepliedAt { get; set; }

    public Task? Sending { get; set; }

    /// <summary>Whether the deadline passed before it ended.</summary>
    public bool IsCutShort { get; set; }

    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>One long-lived process, whose replies it sorts into turns.</summary>
internal sealed class StreamProcess : IAsyncDisposable
{
    // Time to give back a licence, once the input has ended.
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    // A process that is a reply ahead is still at work on its last point, and gets this many times its longest to finish.
    private const int PointsAwaited = 2;

    private readonly Lock _lock = new();
    private readonly SimulatorPlan _plan;
    private readonly TurnEnd? _turnEnd;
    private Turn? _turn;
    private TimeSpan _longestTurn;
    private bool _isDisposed;

    /// <param name="plan">The simulator.</param>
    /// <param name="start">Starts it, with what takes its replies.</param>
    /// <param name="wasVisible">The <see cref="IsVisible"/> of an earlier process.</param>
    public StreamProcess(SimulatorPlan plan, Func<Action<string>, SimulatorProcess> start, bool? wasVisible)
    {
        _plan = plan;
        Process = start(Hear);
        _turnEnd = wasVisible == false ? null : new(Process.Child, isExpected: wasVisible == true);
        Process.AfterEachRead(EndTurnIfOverAsync);
        _ = Process.Finished.ContinueWith(_ => EndTurn(), TaskScheduler.Default);
    }

    public SimulatorProcess Process { get; }

    /// <summary>How many points it has been sent.</summary>
    public long Turns { get; private set; }

    /// <summary>Whether each of its turns is seen to end, so that no reply can slip into the next; null if not known.</summary>
    public bool? IsVisible => _turnEnd is null ? false : _turnEnd.IsVisible;

    /// <summary>How many answers came between turns, or with an earlier point's id.</summary>
    public int Strays { get; private set; }

    public string? LastStray { get; private set; }

    /// <summary>Its answers that are not yet known to be paired rightly.</summary>
    public AnswerSeries? Series { get; set; }

    /// <summary>Gives the turn when it has ended, or the process has, or the deadline has passed.</summary>
    public async Task<Turn> AskAsync(byte[] request, long id, CancellationToken deadline)
    {
        var begun = Stopwatch.GetTimestamp();
        var turn = new Turn(id);
        Turns++;
        Process.ForgetLog();
        lock (_lock)
        {
            _turn = turn;
        }

        turn.Sending = Process.SendAsync(request, isLast: false);
        var hadFinished = Process.Finished.IsCompleted;
        if (!hadFinished)
        {
            await turn.Ended.Task.WaitAsync(deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (_lock)
        {
            _turn = null;
            turn.IsCutShort = !turn.Ended.Task.IsCompleted && !hadFinished;
        }

        _longestTurn = TimeSpan.FromTicks(Math.Max(_longestTurn.Ticks, Stopwatch.GetElapsedTime(begun).Ticks));
        return turn;
    }

    /// <summary>Ends its input, hears whatever it still prints, and ends it. Says whether it ended by itself.</summary>
    /// <param name="isPatient">Whether to allow for a point that it may still be working on.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<bool> DismissAsync(bool isPatient, CancellationToken cancellation)
    {
        var patience = LongestFarewell + (isPatient ? _longestTurn * PointsAwaited : default);

        // Not awaited: a program that has stopped reading would hold it up for ever.
        _ = Process.SendAsync([], isLast: true);
        await ((Task)Process.Finished.WaitAsync(patience, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var hasEnded = Process.HasExited;
        await DisposeAsync().ConfigureAwait(false);
        return hasEnded;
    }

    public async ValueTask DisposeAsync()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            await Process.DisposeAsync().ConfigureAwait(false);
            _turnEnd?.Dispose();
        }
    }

    private void Hear(string line)
    {
        lock (_lock)
        {
            var isLate = _turn is null || (_plan.Settings.Id is { } key && Reply.IdIn(line, key) is { } id && id != _turn.Id);

            // Beside a point's first reply, JSON that holds no answer is only a log.
            if ((isLate || _turn?.Replies > 0) && !Reply.IsAnswer(line, _plan.Readers))
            {
                return;
            }

            if (isLate || _turn is null)
            {
                LastStray = line;
                Strays++;
                return;
            }

            _turn.Reply = line;
            _turn.RepliedAt = _turn.Replies++ == 0 ? Stopwatch.GetTimestamp() : _turn.RepliedAt;
        }
    }

    // It runs between two reads of the output, so no line can be on its way.
    private async ValueTask EndTurnIfOverAsync()
    {
        if (Volatile.Read(ref _turn) is { Replies: > 0 } turn && (_turnEnd is null
            || await _turnEnd.WaitAsync(turn.RepliedAt, () => turn.Sending is { IsCompleted: true }).ConfigureAwait(false)))
        {
            EndTurn(turn);
        }
    }

    private void EndTurn(Turn? only = null)
    {
        lock (_lock)
        {
            if (only is null || only == _turn)
            {
                _turn?.Ended.TrySetResult();
                _turn = null;
            }
        }
    }
}
