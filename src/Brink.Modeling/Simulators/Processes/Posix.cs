using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>Starts a process in a group of its own, which .NET cannot do. The constants agree on Linux and macOS.</summary>
[UnsupportedOSPlatform("windows")]
internal static unsafe partial class Posix
{
    public const string Shell = "/bin/sh";

    private const string Library = "libc";
    private const short OwnGroup = 0x02, DefaultSignals = 0x04, SignalMask = 0x08, AppleCloseOthers = 0x4000;
    private const int KillSignal = 9, PipeSignal = 13;
    private const int Interrupted = 4, TextFileBusy = 26;
    private const int MayExecute = 1;

    // Room for any C library's opaque structures.
    private const int OpaqueLongs = 128;

    // glibc has it from 2.29 on, and RHEL 8 has 2.28.
    private static readonly bool CanChangeFolder =
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), nameof(posix_spawn_file_actions_addchdir_np), out _);

    /// <summary>
    /// Gives the process id, which is also its group's. The descriptors become its standard input, output and error.
    /// </summary>
    public static int Spawn(string[] arguments, string[] environment, string folder, ReadOnlySpan<SafeHandle> descriptors)
    {
        var actions = stackalloc long[OpaqueLongs];
        var attributes = stackalloc long[OpaqueLongs];
        var signals = stackalloc long[OpaqueLongs];
        Check(posix_spawn_file_actions_init(actions));
        Check(posix_spawnattr_init(attributes));
        try
        {
            for (var i = 0; i < descriptors.Length; i++)
            {
                Check(posix_spawn_file_actions_adddup2(actions, (int)descriptors[i].DangerousGetHandle(), i));
            }

            if (CanChangeFolder)
            {
                Check(posix_spawn_file_actions_addchdir_np(actions, folder));
            }
            else
            {
                // The shell takes the words as parameters, never as script, and the program then takes over its process.
                Check(access(arguments[0], MayExecute) == 0 ? 0 : Marshal.GetLastPInvokeError());
                arguments = [Shell, "-c", "cd \"$1\" && shift && exec \"$@\"", "sh", folder, .. arguments];
            }

            Check(sigemptyset(signals));
            Check(posix_spawnattr_setsigmask(attributes, signals));

            // The runtime ignores SIGPIPE, and shell pipelines rely on it.
            Check(sigaddset(signals, PipeSignal));
            Check(posix_spawnattr_setsigdefault(attributes, signals));
            var flags = OwnGroup | DefaultSignals | SignalMask | (OperatingSystem.IsMacOS() ? AppleCloseOthers : 0);
            Check(posix_spawnattr_setflags(attributes, (short)flags));
            for (var attempt = 1; ; attempt++)
            {
                // A program that was just copied stays open for a moment in any other child that is starting.
                var error = posix_spawn(out var id, arguments[0], actions, attributes,
                    [.. arguments, null], [.. environment, null]);
                if (error != TextFileBusy || attempt == 20)
                {
                    Check(error);
                    return id;
                }

                Thread.Sleep(attempt);
            }
        }
        finally
        {
            _ = posix_spawnattr_destroy(attributes);
            _ = posix_spawn_file_actions_destroy(actions);
        }
    }

    /// <summary>Blocks until a child has ended, and gives its exit code as a shell would.</summary>
    public static int Wait(int id)
    {
        int status;
        while (waitpid(id, out status, 0) < 0)
        {
            // Where SIGCHLD is ignored the system discards the code, and only the outputs can tell.
            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                return 0;
            }
        }

        return (status & 0x7F) is not 0 and var signal ? ChildProcess.SignalBase + signal : (status >> 8) & 0xFF;
    }

    public static void KillGroup(int id) => _ = kill(-id, KillSignal);

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn(out int id, string path, long* actions,
        long* attributes, string?[] argv, string?[] envp);

    [LibraryImport(Library)]
    private static partial int posix_spawn_file_actions_init(long* actions);

    [LibraryImport(Library)]
    private static partial int posix_spawn_file_actions_destroy(long* actions);

    [LibraryImport(Library)]
    private static partial int posix_spawn_file_actions_adddup2(long* actions, int from, int to);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn_file_actions_addchdir_np(long* actions, string folder);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_init(long* attributes);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_destroy(long* attributes);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_setflags(long* attributes, short flags);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_setsigmask(long* attributes, long* signals);

    [LibraryImport(Library)]
    private static partial int posix_spawnattr_setsigdefault(long* attributes, long* signals);

    [LibraryImport(Library)]
    private static partial int sigemptyset(long* signals);

    [LibraryImport(Library)]
    private static partial int sigaddset(long* signals, int signal);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int access(string path, int mode);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int waitpid(int id, out int status, int options);

    [LibraryImport(Library)]
    private static partial int kill(int id, int signal);
}
