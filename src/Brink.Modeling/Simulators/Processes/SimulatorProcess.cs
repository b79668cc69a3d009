namespace Brink.Modeling.Simulators.Processes;

/// <summary>A child whose output is being read, so that it can never block on a full pipe.</summary>
internal sealed class SimulatorProcess : IAsyncDisposable
{
    // After the program has ended, a `tee` may still be passing on its last words, or a stray child may hold the pipe for ever.
    private static readonly TimeSpan LongestEcho = TimeSpan.FromSeconds(1);

    // A process that waits on a dead disk cannot be ended at all.
    private static readonly TimeSpan LongestDeath = TimeSpan.FromSeconds(10);

    private readonly ChildProcess _child;
    private readonly OrphanReaper _reaper;
    private readonly OutputLines _output;
    private readonly OutputLines _error = new(onReply: null);
    private readonly Task[] _reading;
    private readonly CancellationTokenSource _ended = new();

    /// <param name="launch">What to start.</param>
    /// <param name="reaper">Ends it if Brink is killed.</param>
    /// <param name="onReply">Takes each line of standard output that starts with a brace.</param>
    /// <param name="copies">Where all of its standard output and error go, if anywhere.</param>
    public SimulatorProcess(Launch launch, OrphanReaper reaper, Action<string> onReply,
        (Stream? Output, Stream? Error) copies = default)
    {
        _child = ChildProcess.Start(launch);
        _reaper = reaper;
        _output = new(onReply);
        reaper.Watch(_child);
        _reading = [ReadAsync(_output, _child.Output, copies.Output), ReadAsync(_error, _child.Error, copies.Error)];
        Finished = FinishAsync();
    }

    /// <summary>Gives the exit code once the process tree has ended and all that it printed has been read.</summary>
    public Task<int> Finished { get; }

    public bool HasExited => _child.Exit.IsCompleted;

    public string[] LastOutput => _output.Last();

    public string[] LastErrors => _error.Last();

    public ChildProcess Child => _child;

    /// <inheritdoc cref="OutputLines.AfterRead"/>
    public void AfterEachRead(Func<ValueTask> action) => _output.AfterRead = action;

    public void ForgetLog()
    {
        _output.Forget();
        _error.Forget();
    }

    /// <summary>Writes to its standard input, and says whether it was still listening.</summary>
    public async Task<bool> SendAsync(byte[] bytes, bool isLast)
    {
        try
        {
            await _child.Input.WriteAsync(bytes, _ended.Token).ConfigureAwait(false);
            await _child.Input.FlushAsync(_ended.Token).ConfigureAwait(false);
            if (isLast)
            {
                await _child.Input.DisposeAsync().ConfigureAwait(false);
            }

            return true;
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException or OperationCanceledException)
        {
            return false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!HasExited)
        {
            _child.KillTree();
        }

        await ((Task)Finished.WaitAsync(LongestDeath)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _child.Dispose();
        await _ended.CancelAsync().ConfigureAwait(false);
        _ended.Dispose();
    }

    private async Task ReadAsync(OutputLines lines, Stream pipe, Stream? copy)
    {
        try
        {
            await Task.Run(() => lines.ReadAsync(pipe, copy)).ConfigureAwait(false);
        }
        catch (IOException)
        {
            // The copy could not be written. With nobody reading, the program would wait for ever.
            _child.KillTree();
            throw;
        }
    }

    private async Task<int> FinishAsync()
    {
        var code = await _child.Exit.ConfigureAwait(false);
        var reading = Task.WhenAll(_reading);
        await reading.WaitAsync(_output.HasReplied ? LongestEcho / 20 : LongestEcho)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _child.KillTree();
        _reaper.Forget(_child);
        await reading.WaitAsync(LongestEcho).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return reading.Exception?.InnerException is IOException cause ? throw cause : code;
    }
}
