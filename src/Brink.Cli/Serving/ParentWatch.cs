using System.Runtime.InteropServices;
using Brink.Cli.Shell;

namespace Brink.Cli.Serving;

/// <summary>
/// Notices that the parent process has died. Its end alone need not close the input, which its forked children also hold.
/// Windows has no fork, so there it does nothing.
/// </summary>
internal sealed class ParentWatch : IDisposable
{
    private const int PeriodMilliseconds = 100;

    // Long enough to save a run. It is needed only where a write is blocked because nobody reads the output any more.
    private const int GraceMilliseconds = 10_000;

    private readonly Timer? _timer;
    private long _deadline;

    public ParentWatch(Action onDeath)
    {
        if (!OperatingSystem.IsWindows())
        {
            var parent = getppid();
            _timer = new(_ => Check(parent, onDeath), null, PeriodMilliseconds, PeriodMilliseconds);
        }
    }

    public void Dispose() => _timer?.Dispose();

    [DllImport("libc")]
    private static extern int getppid();

    private void Check(int parent, Action onDeath)
    {
        if (getppid() == parent)
        {
            return;
        }

        if (Interlocked.CompareExchange(ref _deadline, Environment.TickCount64 + GraceMilliseconds, 0) is var deadline and not 0)
        {
            if (Environment.TickCount64 > deadline)
            {
                Environment.Exit((int)ExitCode.Interrupted);
            }

            return;
        }

        onDeath();
    }
}
