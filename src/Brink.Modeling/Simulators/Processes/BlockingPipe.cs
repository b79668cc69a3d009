using System.Collections.Concurrent;
using Microsoft.Win32.SafeHandles;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>
/// One end of a pipe that can only block, as Windows' anonymous pipes do, with a thread of its own to block in. On the thread
/// pool, a few children would take every thread, and answers would lie unread until their points had timed out.
/// </summary>
internal sealed class BlockingPipe : Stream
{
    private readonly FileStream _pipe;
    private readonly BlockingCollection<Action> _calls = [];

    /// <summary>Takes over the handle.</summary>
    public BlockingPipe(SafeFileHandle handle, FileAccess access)
    {
        _pipe = new(handle, access, bufferSize: 0);
        new Thread(Serve, ChildProcess.WaiterStackBytes) { IsBackground = true, Name = "Brink pipe" }.Start();
    }

    public override bool CanRead => _pipe.CanRead;

    public override bool CanWrite => _pipe.CanWrite;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Call(() => _pipe.Read(buffer.Span)).WaitAsync(cancellationToken));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Call(() =>
        {
            _pipe.Write(buffer.Span);
            return buffer.Length;
        }).WaitAsync(cancellationToken));

    public override int Read(byte[] buffer, int offset, int count) => _pipe.Read(buffer, offset, count);

    public override void Write(byte[] buffer, int offset, int count) => _pipe.Write(buffer, offset, count);

    public override void Flush() => _pipe.Flush();

    public override Task FlushAsync(CancellationToken cancellationToken) => _pipe.FlushAsync(cancellationToken);

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // A call that is blocked keeps the handle until the other end closes.
    protected override void Dispose(bool disposing)
    {
        _calls.CompleteAdding();
        _pipe.Dispose();
        base.Dispose(disposing);
    }

    private Task<int> Call(Func<int> transfer)
    {
        var done = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            _calls.Add(() =>
            {
                try
                {
                    done.SetResult(transfer());
                }
                catch (Exception exception)
                {
                    done.SetException(exception);
                }
            });
        }
        catch (InvalidOperationException)
        {
            done.SetException(new ObjectDisposedException(nameof(BlockingPipe)));
        }

        return done.Task;
    }

    private void Serve()
    {
        foreach (var call in _calls.GetConsumingEnumerable())
        {
            call();
        }
    }
}
