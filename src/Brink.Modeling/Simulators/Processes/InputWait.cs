using System.Globalization;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>
/// Sees in Linux's /proc whether a child, or a descendant, is blocked in reading its input. See proc_pid_syscall(5) and
/// proc_pid_io(5). One thread at a time may use it.
/// </summary>
internal sealed partial class InputWait : IDisposable
{
    private const int StateBytes = 256;
    private const short PollIn = 1;

    // The system calls read and readv.
    private static readonly string[] ReadCalls = RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => ["0", "19"],
        Architecture.Arm64 => ["63", "65"],
        _ => [],
    };

    private readonly string _root;
    private readonly int _outputDescriptor;
    private readonly string? _input;
    private readonly string? _output;
    private string _reader = "";
    private SafeFileHandle? _readerState;

    private InputWait(int id, PipeStream input, PipeStream output)
    {
        _root = id.ToString(CultureInfo.InvariantCulture);
        _outputDescriptor = (int)output.SafePipeHandle.DangerousGetHandle();
        _input = FileOf("/proc/self", (int)input.SafePipeHandle.DangerousGetHandle());
        _output = FileOf("/proc/self", _outputDescriptor);
    }

    /// <summary>Whether the child has printed what has not been read, or has closed its output.</summary>
    public bool HasOutput
    {
        get
        {
            var request = new PollRequest { Descriptor = _outputDescriptor, Events = PollIn };
            return poll(ref request, 1, 0) > 0;
        }
    }

    /// <summary>Null where the system does not show it.</summary>
    public static InputWait? Of(ChildProcess child) =>
        OperatingSystem.IsLinux() && ReadCalls.Length > 0 && File.Exists("/proc/self/syscall")
        && child is UnixProcess { Input: PipeStream input, Output: PipeStream output } process
            ? new(process.Id, input, output) : null;

    /// <summary>Whether the thread that was last found waiting is waiting now. This is quick.</summary>
    public bool IsWaiting() => _readerState is not null && Or(false, () => IsBlockedOnInput(_reader, _readerState));

    /// <summary>Whether any thread of the process tree is waiting.</summary>
    public bool FindWaiting()
    {
        foreach (var thread in ThreadsUnder(_root))
        {
            var state = Or(null, () => File.OpenHandle($"{thread}/syscall"));
            if (state is not null && Or(false, () => IsBlockedOnInput(thread, state)))
            {
                _readerState?.Dispose();
                _readerState = state;
                _reader = thread;
                return true;
            }

            state?.Dispose();
        }

        return false;
    }

    /// <summary>
    /// Whether the thread that was found waiting is also the one that prints. One that only passes the input on, to a pipe,
    /// a queue or another machine, waits while the work is still being done.
    /// </summary>
    public bool ReaderAlsoPrints() => Or(false, () => FileOf(_reader, 1) == _output
        && Directory.GetDirectories(Path.GetDirectoryName(_reader)!).All(thread => HasWritten(thread) == (thread == _reader)));

    public void Dispose() => _readerState?.Dispose();

    private static bool HasWritten(string thread) => !File.ReadLines($"{thread}/io").Contains("wchar: 0");

    private static string? FileOf(string thread, int descriptor) =>
        new FileInfo(FormattableString.Invariant($"{thread}/fd/{descriptor}")).LinkTarget;

    private static IEnumerable<string> ThreadsUnder(string process) =>
        Or([], () => Directory.GetDirectories($"/proc/{process}/task")).SelectMany(thread =>
            Or("", () => File.ReadAllText($"{thread}/children")).Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(ThreadsUnder).Prepend(thread));

    // A thread may end at any moment, and a system may forbid the look.
    private static T Or<T>(T otherwise, Func<T> look)
    {
        try
        {
            return look();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            return otherwise;
        }
    }

    [LibraryImport("libc")]
    private static partial int poll(ref PollRequest request, nuint count, int milliseconds);

    // The state is "running", or the call's number and then its arguments, of which the first is the descriptor.
    private bool IsBlockedOnInput(string thread, SafeFileHandle state)
    {
        Span<byte> bytes = stackalloc byte[StateBytes];
        var words = Encoding.ASCII.GetString(bytes[..RandomAccess.Read(state, bytes, fileOffset: 0)]).Split(' ', 3);
        return words is [var call, ['0', 'x', .. var first], _] && ReadCalls.Contains(call)
            && int.TryParse(first, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var descriptor)
            && _input is not null && FileOf(thread, descriptor) == _input;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Happened;
    }
}
