using System.Collections;
using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.Versioning;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>A process that leads a group of its own, so that even descendants whose parents have gone can be ended.</summary>
[UnsupportedOSPlatform("windows")]
internal sealed class UnixProcess : ChildProcess
{
    private readonly AnonymousPipeServerStream[] _pipes = [new(PipeDirection.Out), new(PipeDirection.In), new(PipeDirection.In)];
    private readonly TaskCompletionSource<int> _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public UnixProcess(Launch launch)
    {
        try
        {
            Id = Posix.Spawn([launch.Program, .. launch.Arguments], EnvironmentOf(launch), launch.Folder,
                [.. _pipes.Select(pipe => pipe.ClientSafePipeHandle)]);
        }
        catch (Win32Exception)
        {
            Dispose();
            throw;
        }
        finally
        {
            Array.ForEach(_pipes, pipe => pipe.DisposeLocalCopyOfClientHandle());
        }

        new Thread(() => _exit.SetResult(Posix.Wait(Id)), WaiterStackBytes) { IsBackground = true, Name = "Brink child" }.Start();
    }

    public int Id { get; }

    public override Stream Input => _pipes[0];

    public override Stream Output => _pipes[1];

    public override Stream Error => _pipes[2];

    public override Task<int> Exit => _exit.Task;

    public override void KillTree()
    {
        try
        {
            // Descendants that have made groups of their own, as MPI ranks do, can be found only through their parents.
            using var process = Exit.IsCompleted ? null : Process.GetProcessById(Id);
            process?.Kill(entireProcessTree: true);
        }
        catch (Exception exception)
            when (exception is ArgumentException or InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has just ended, or a part of it belongs to another user.
        }

        Posix.KillGroup(Id);
    }

    public override void Dispose() => Array.ForEach(_pipes, pipe => pipe.Dispose());

    private static string[] EnvironmentOf(Launch launch)
    {
        var variables = Environment.GetEnvironmentVariables();
        variables["PWD"] = launch.Folder;
        foreach (var (name, value) in launch.Environment)
        {
            variables[name] = value;
        }

        return [.. variables.Cast<DictionaryEntry>().Select(variable => $"{variable.Key}={variable.Value}")];
    }
}
