using System.Runtime.InteropServices;

namespace Brink.Cli.Shell;

/// <summary>Turns Ctrl-C, SIGTERM and a closed terminal into a cancellation. A later signal ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    // Wrappers such as timeout and dotnet run pass a signal on, so that one request can arrive twice.
    private const long EchoMilliseconds = 2000;
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // A file at the size limit would end the process without a word, where a failed write gets a message. The handler stays
    // for good, since the signal may be handled only after the command has ended.
    private static PosixSignalRegistration? _sizeLimit;

    private readonly CancellationTokenSource _source = new();
    private readonly TaskCompletionSource _finished = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignal;

    public Interruption()
    {
        // Windows calls Ctrl-Break SIGQUIT.
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        _registrations = Array.ConvertAll(OperatingSystem.IsWindows() ? [.. signals, PosixSignal.SIGQUIT] : signals,
            signal => PosixSignalRegistration.Create(signal, OnSignal));
        if (!OperatingSystem.IsWindows())
        {
            _sizeLimit ??= PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true);
        }
    }

    public CancellationToken Token => _source.Token;

    /// <summary>Says that everything is saved. The source stays undisposed, since a handler may still be running.</summary>
    public void Dispose()
    {
        _finished.TrySetResult();
        Array.ForEach(_registrations, registration => registration.Dispose());
    }

    private void OnSignal(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref _firstSignal, Environment.TickCount64, 0);
        context.Cancel = Environment.TickCount64 - _firstSignal < EchoMilliseconds;
        _ = _source.CancelAsync();

        // These are a closed console and a shutdown, for which Windows ends the process as soon as the handler returns.
        if (OperatingSystem.IsWindows() && context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
        {
            _finished.Task.Wait();
        }
    }
}
