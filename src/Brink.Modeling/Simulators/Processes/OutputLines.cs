using System.Buffers;
using System.Text;

namespace Brink.Modeling.Simulators.Processes;

/// <summary>
/// Reads a pipe as fast as it fills, in bounded memory: it passes on the replies and keeps the last lines of the rest.
/// </summary>
/// <param name="onReply">Takes each line that starts with a brace; null where every line is only a log.</param>
internal sealed class OutputLines(Action<string>? onReply)
{
    /// <summary>A longer reply is cut short, and so is malformed.</summary>
    public const int LongestReply = 16 << 20;

    private const int BufferBytes = 16 << 10;
    private const int LongestLogLine = 400;
    private const int LinesKept = 12;
    private const char Mark = '\uFEFF';

    private readonly StringBuilder _line = new();
    private readonly Queue<string> _last = new();
    private bool? _isReply;

    public bool HasReplied { get; private set; }

    /// <summary>Runs once the lines of one read have been passed on, and before the next read begins.</summary>
    public Func<ValueTask> AfterRead { get; set; } = () => default;

    /// <summary>The last lines that were not blank, with one that is still unfinished.</summary>
    public string[] Last()
    {
        lock (_last)
        {
            return _isReply is null ? [.. _last] : [.. _last, LogLine()];
        }
    }

    public void Forget()
    {
        lock (_last)
        {
            _last.Clear();
        }
    }

    /// <summary>Reads to the end of the pipe, or until it is closed under the reader.</summary>
    public async Task ReadAsync(Stream pipe, Stream? copy)
    {
        var bytes = ArrayPool<byte>.Shared.Rent(BufferBytes);
        var text = ArrayPool<char>.Shared.Rent(2 * BufferBytes);
        Decoder? decoder = null;
        while (await ReadSomeAsync(pipe, bytes.AsMemory(0, BufferBytes)).ConfigureAwait(false) is > 0 and var count)
        {
            copy?.Write(bytes, 0, count);

            // A StreamReader will not do: with its buffer exactly full, it waits for more before it gives what it has.
            var isUtf16 = count > 1 && bytes is [0xFF, 0xFE, ..] or [not 0, 0, ..];
            decoder ??= (isUtf16 ? Encoding.Unicode : Encoding.UTF8).GetDecoder();
            Take(text.AsSpan(0, decoder.GetChars(bytes, 0, count, text, 0)));
            await AfterRead().ConfigureAwait(false);
        }

        Take("\n");
        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<char>.Shared.Return(text);
    }

    private static async ValueTask<int> ReadSomeAsync(Stream pipe, Memory<byte> buffer)
    {
        try
        {
            return await pipe.ReadAsync(buffer).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException or OperationCanceledException)
        {
            return 0;
        }
    }

    private void Take(ReadOnlySpan<char> text)
    {
        lock (_last)
        {
            while (text.IndexOfAny('\n', '\r') is >= 0 and var end)
            {
                Extend(text[..end]);
                EndLine();
                text = text[(end + 1)..];
            }

            Extend(text);
        }
    }

    private void Extend(ReadOnlySpan<char> part)
    {
        if (_isReply is null && part.TrimStart(Mark).TrimStart() is [var first, ..] start)
        {
            _isReply = first == '{' && onReply is not null;
            part = _isReply.Value ? start : part.TrimStart(Mark);
        }

        var room = _isReply is null ? 0 : (_isReply.Value ? LongestReply : LongestLogLine + 1) - _line.Length;
        _line.Append(part[..Math.Min(room, part.Length)]);
    }

    private void EndLine()
    {
        if (_isReply is not { } isReply)
        {
            return;
        }

        _last.Enqueue(LogLine());
        if (_last.Count > LinesKept)
        {
            _last.Dequeue();
        }

        if (isReply)
        {
            onReply?.Invoke(_line.ToString());
            HasReplied = true;
        }

        _line.Clear();
        _isReply = null;
    }

    private string LogLine() =>
        _line.Length > LongestLogLine ? _line.ToString(0, LongestLogLine) + "…" : _line.ToString().TrimEnd();
}
