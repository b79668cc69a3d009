using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>A process in a job object, whose members all end when its handle closes, however Brink itself ends.</summary>
[SupportedOSPlatform("windows")]
internal sealed partial class WindowsProcess : ChildProcess
{
    private const string Library = "kernel32.dll";
    private const int ExtendedLimitInformation = 9;
    private const uint KillOnJobClose = 0x2000;

    // LimitFlags follows two 64-bit times in JOBOBJECT_EXTENDED_LIMIT_INFORMATION.
    private const int LimitFlagsWord = 4;

    private readonly Process _process;
    private readonly SafeFileHandle _job;
    private readonly bool _isInJob;

    public WindowsProcess(Launch launch)
    {
        var start = BatchCommand.IsFor(launch.Program) ? BatchCommand.Of(launch) : new(launch.Program, launch.Arguments);
        start.WorkingDirectory = launch.Folder;
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;

        // A console of its own, which is hidden, keeps it from hearing Ctrl-C.
        start.CreateNoWindow = true;
        foreach (var (name, value) in launch.Environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _job = CreateJobObjectW(0, 0);
        var limits = new uint[(Environment.Is64BitProcess ? 144 : 112) / sizeof(uint)];
        limits[LimitFlagsWord] = KillOnJobClose;
        _isInJob = SetInformationJobObject(_job, ExtendedLimitInformation, limits, limits.Length * sizeof(uint))
            && AssignProcessToJobObject(_job, _process.SafeHandle);
        Input = Own(_process.StandardInput.BaseStream, FileAccess.Write);
        Output = Own(_process.StandardOutput.BaseStream, FileAccess.Read);
        Error = Own(_process.StandardError.BaseStream, FileAccess.Read);
        Exit = WaitAsync();
    }

    public override Stream Input { get; }

    public override Stream Output { get; }

    public override Stream Error { get; }

    public override Task<int> Exit { get; }

    public override void KillTree()
    {
        if (!_isInJob || !TerminateJobObject(_job, 1))
        {
            _process.Kill(entireProcessTree: true);
        }
    }

    public override void Dispose()
    {
        _job.Dispose();
        Array.ForEach([Input, Output, Error], pipe => pipe.Dispose());
        _process.Dispose();
    }

    private static BlockingPipe Own(Stream pipe, FileAccess access) => new(((FileStream)pipe).SafeFileHandle, access);

    private async Task<int> WaitAsync()
    {
        await _process.WaitForExitAsync().ConfigureAwait(false);
        return _process.ExitCode;
    }

    [LibraryImport(Library)]
    private static partial SafeFileHandle CreateJobObjectW(nint attributes, nint name);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetInformationJobObject(SafeFileHandle job, int kind, uint[] information, int bytes);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool AssignProcessToJobObject(SafeFileHandle job, SafeProcessHandle process);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool TerminateJobObject(SafeFileHandle job, uint exitCode);
}
