using System.Collections.ObjectModel;
using System.Text;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>
/// A shell that outlives Brink by a moment if Brink is killed, and ends the simulators that it left running, which would
/// otherwise hold their licences and cores. Windows needs none: its job objects do the same.
/// </summary>
internal sealed class OrphanReaper : IAsyncDisposable
{
    private const string Shell = "/bin/sh";

    // Each line lists the process groups that are alive. The input ends when Brink does.
    private const string Script = "while read -r line; do groups=$line; done; for g in $groups; do kill -9 -$g; done";

    private readonly HashSet<int> _groups = [];
    private readonly ChildProcess? _shell = OperatingSystem.IsWindows() || !File.Exists(Shell) ? null
        : ChildProcess.Start(new(Shell, ["-c", Script], "/", ReadOnlyDictionary<string, string>.Empty));

    public void Watch(ChildProcess child) => Update(child, _groups.Add);

    public void Forget(ChildProcess child) => Update(child, _groups.Remove);

    public async ValueTask DisposeAsync()
    {
        if (_shell is not null)
        {
            await _shell.Input.DisposeAsync().ConfigureAwait(false);
            await _shell.Exit.ConfigureAwait(false);
            _shell.Dispose();
        }
    }

    private void Update(ChildProcess child, Func<int, bool> change)
    {
        if (_shell is null || OperatingSystem.IsWindows())
        {
            return;
        }

        lock (_groups)
        {
            try
            {
                change(((UnixProcess)child).Id);
                _shell.Input.Write(Encoding.ASCII.GetBytes(string.Join(' ', _groups) + "\n"));
            }
            catch (IOException)
            {
                // Someone has ended the shell. An orderly exit does not need it.
            }
        }
    }
}
