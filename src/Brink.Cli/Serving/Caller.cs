using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using static System.FormattableString;

namespace Brink.Cli.Serving;

/// <summary>The program at the other end. A thread reads its lines all the time, so that its end is noticed at once.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The reading thread may use the source until the process ends.")]
internal sealed class Caller
{
    private readonly InputLines _lines;
    private readonly CancellationTokenSource _stop;
    private readonly TaskCompletionSource<JsonElement?> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<long, TaskCompletionSource<JsonElement>> _open = new();
    private volatile string? _fault;

    public Caller(Stream input, CancellationToken interruption)
    {
        _lines = new(input);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        new Thread(Listen) { IsBackground = true, Name = "Brink input" }.Start();
    }

    /// <summary>Set by a signal, by the caller's request, by its end and by a line that breaks the protocol.</summary>
    public CancellationToken Stop => _stop.Token;

    /// <summary>What was wrong with the line that stopped the run, if one did.</summary>
    public string? Fault => _fault;

    public void Leave()
    {
        _first.TrySetResult(null);
        _stop.Cancel();
    }

    public JsonElement FirstLine()
    {
        using var interruption = Stop.Register(() => _first.TrySetResult(null));
        return _first.Task.Result ?? throw new InvalidInputException(
            Fault ?? "The input ended before a whole line. Send the problem as one line of JSON that ends in a line feed.");
    }

    /// <summary>The answer to a point. Call it before the point is sent.</summary>
    /// <param name="id">The point's number.</param>
    /// <param name="isAlone">
    /// Whether no other point can be open. The reading thread may then go on with the run, which spares a switch of threads.
    /// Otherwise it could block in writing to a caller that is itself blocked in writing.
    /// </param>
    public Task<JsonElement> AnswerTo(long id, bool isAlone) =>
        (_open[id] = new(isAlone ? TaskCreationOptions.None : TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    private void Listen()
    {
        try
        {
            _first.TrySetResult(_lines.Next());
            while (_lines.Next() is { } line && !IsStop(line))
            {
                Deliver(line);
            }
        }
        catch (Exception fault) when (fault is InvalidInputException or IOException)
        {
            _fault = fault.Message;
        }

        Leave();
    }

    private static bool IsStop(JsonElement line) =>
        line.TryGetProperty("stop", out var stop) && stop.ValueKind == JsonValueKind.True;

    private void Deliver(JsonElement line)
    {
        if (!line.TryGetProperty("id", out var given) || given.ValueKind != JsonValueKind.Number
            || !given.TryGetInt64(out var id))
        {
            throw _lines.Fault("needs the \"id\" of the point that it answers, as a whole number");
        }

        if (!_open.TryRemove(id, out var answer))
        {
            throw _lines.Fault(Invariant($"answers point {id}, which is not waiting for an answer"));
        }

        answer.SetResult(line);
    }
}
