using System.Diagnostics;
using Brink.Modeling.Simulators.Processes;

namespace Brink.Modeling.Simulators.Streams;

/// <summary>
/// Waits until a simulator that has replied is back to reading its input, and all that it printed has been read. From then
/// on it has nothing more to say about the point.
/// </summary>
/// <param name="child">Its process.</param>
/// <param name="isExpected">Whether an earlier process of the simulator has been seen to end a turn.</param>
internal sealed class TurnEnd(ChildProcess child, bool isExpected) : IDisposable
{
    // Most simulators are back within microseconds, which is far less than a timer's tick.
    private static readonly TimeSpan LongestSpin = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(50);

    // One that has not been seen reading by then waits in another way, as an event loop does.
    private static readonly TimeSpan LongestFirstWait = TimeSpan.FromSeconds(1);

    // The share of the time waited so far that the next pause takes.
    private const double PauseShare = 0.1;

    private readonly InputWait? _wait = InputWait.Of(child);

    /// <summary>Whether this simulator's turns can be seen to end; null until its first has.</summary>
    public bool? IsVisible { get; private set; }

    /// <summary>False if there is more to read first. No read of the output may be under way.</summary>
    /// <param name="repliedAt">The time stamp of the turn's first reply.</param>
    /// <param name="isSent">Whether the whole point has been written, before which a wait for input proves nothing.</param>
    public async ValueTask<bool> WaitAsync(long repliedAt, Func<bool> isSent)
    {
        if (_wait is null || IsVisible == false)
        {
            IsVisible = false;
            return true;
        }

        while (!child.Exit.IsCompleted)
        {
            var waited = Stopwatch.GetElapsedTime(repliedAt);
            var isQuick = waited < LongestSpin;

            // In this order: what it printed before it blocked is in the pipe by the second look.
            var isWaiting = isSent() && (_wait.IsWaiting() || ((IsVisible is null || !isQuick) && _wait.FindWaiting()));
            if ((isWaiting || !isQuick) && _wait.HasOutput)
            {
                return false;
            }

            if (isWaiting || (IsVisible is null && !isExpected && waited > LongestFirstWait))
            {
                IsVisible ??= isWaiting && _wait.ReaderAlsoPrints();
                return true;
            }

            if (isQuick)
            {
                Thread.Yield();
            }
            else
            {
                await Task.Delay(PauseAfter(waited)).ConfigureAwait(false);
            }
        }

        return false;
    }

    public void Dispose() => _wait?.Dispose();

    private static TimeSpan PauseAfter(TimeSpan waited) =>
        TimeSpan.FromTicks(Math.Clamp((waited * PauseShare).Ticks, LongestSpin.Ticks, LongestPause.Ticks));
}
