namespace Brink.Modeling.Simulators.Processes;

/// <summary>A program to start, without a shell.</summary>
/// <param name="Program">The full path of its file.</param>
/// <param name="Arguments">What follows the program's name.</param>
/// <param name="Folder">Where it starts.</param>
/// <param name="Environment">Variables that it gets beside ours.</param>
internal sealed record Launch(
    string Program, IReadOnlyList<string> Arguments, string Folder, IReadOnlyDictionary<string, string> Environment);

/// <summary>
/// A running program together with everything that it starts. Ctrl-C in the terminal does not reach it, or else its death
/// could pass for a failed point.
/// </summary>
internal abstract class ChildProcess : IDisposable
{
    /// <summary>Exit codes above this stand for death by a signal, as in a shell.</summary>
    public const int SignalBase = 128;

    /// <summary>What cmd.exe gives for a command that it cannot find.</summary>
    public const int NotFoundOnWindows = 9009;

    /// <summary>Enough for a thread that only waits for a child.</summary>
    public const int WaiterStackBytes = 256 << 10;

    public abstract Stream Input { get; }

    public abstract Stream Output { get; }

    public abstract Stream Error { get; }

    /// <summary>Gives the exit code when the program itself has ended. Its children may still be running.</summary>
    public abstract Task<int> Exit { get; }

    /// <exception cref="System.ComponentModel.Win32Exception">The system would not start it.</exception>
    public static ChildProcess Start(Launch launch) =>
        OperatingSystem.IsWindows() ? new WindowsProcess(launch) : new UnixProcess(launch);

    public abstract void KillTree();

    /// <summary>Closes the pipes.</summary>
    public abstract void Dispose();
}
