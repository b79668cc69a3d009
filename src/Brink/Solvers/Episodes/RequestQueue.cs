using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Episodes;

/// <summary>The batches that paused searches are waiting for, in the order in which they asked.</summary>
internal sealed class RequestQueue(SolverContext context)
{
    // Large batches come in many sizes, and keeping one of each would add up.
    private const int LargestKept = 64;

    private readonly Queue<Request> _unasked = new();
    private readonly Queue<(Request Request, Batch Slice, int First)> _inFlight = new();
    private readonly Dictionary<int, Stack<Batch>> _spare = [];
    private int _pointsInFlight;
    private int _sent;

    /// <summary>Who pays for the points that are asked for now.</summary>
    public Episode Payer { get; set; } = new();

    public bool HasNext => _unasked.Count > 0;

    /// <summary>Pauses the caller until the batch has been judged.</summary>
    public Work<Batch> Add(Batch batch)
    {
        var answer = new Work<Batch>();
        _unasked.Enqueue(new(batch, Payer, answer));
        return answer;
    }

    /// <summary>
    /// The oldest request, or as much of it as fills the user's batch. A batch is settled whole, so one that overfilled the
    /// workers would leave most of them idle during its last points.
    /// </summary>
    public Batch Next()
    {
        var (request, first) = (_unasked.Peek(), _sent);
        var room = context.PointsInFlight > 0 ? Math.Max(1, context.PointsInFlight - _pointsInFlight) : int.MaxValue;
        var count = Math.Min(room, request.Batch.Count - first);
        var slice = count == request.Batch.Count ? request.Batch : Borrow(count);
        if (slice != request.Batch)
        {
            CopyLanes(request.Batch, first, slice, 0, count, batch => batch.X);
        }

        (_sent, _pointsInFlight) = (first + count, _pointsInFlight + count);
        if (_sent == request.Batch.Count)
        {
            (_, _sent) = (_unasked.Dequeue(), 0);
        }

        _inFlight.Enqueue((request, slice, first));
        return slice;
    }

    /// <summary>
    /// Takes the answers to the oldest batch in flight. If they complete a request, its search runs on until it asks again or
    /// ends.
    /// </summary>
    public void Answer()
    {
        var ((whole, payer, answer), slice, first) = _inFlight.Dequeue();
        (Payer, _pointsInFlight) = (payer, _pointsInFlight - slice.Count);
        payer.Charge(slice);
        if (slice != whole)
        {
            foreach (var columns in (Func<Batch, double[]>[])[b => b.X, b => b.Rows, b => b.Cost, b => b.Violation])
            {
                CopyLanes(slice, 0, whole, first, slice.Count, columns);
            }

            slice.Fates.AsSpan(0, slice.Count).CopyTo(whole.Fates.AsSpan(first));
            whole.Fates.AsSpan(whole.Count).Clear();
            whole.Admit(firstNumber: 0, (first == 0 ? 0 : whole.Admitted) + slice.Admitted);
            GiveBack(slice);
        }

        if (first + slice.Count == whole.Count)
        {
            answer.Complete(whole);
        }
    }

    public Batch Borrow(int count)
    {
        var stride = Batch.Pad(count);
        var batch = _spare.GetValueOrDefault(stride) is { Count: > 0 } spare ? spare.Pop() : context.NewBatch(stride);
        batch.Count = count;
        return batch;
    }

    public void GiveBack(Batch batch)
    {
        if (Batch.Pad(batch.Count) is var stride and <= LargestKept)
        {
            (_spare.GetValueOrDefault(stride) ?? (_spare[stride] = new())).Push(batch);
        }
    }

    private static void CopyLanes(Batch from, int first, Batch to, int place, int count, Func<Batch, double[]> columns)
    {
        for (var i = 0; i < columns(from).Length / from.Stride; i++)
        {
            columns(from).AsSpan((i * from.Stride) + first, count).CopyTo(columns(to).AsSpan((i * to.Stride) + place));
        }
    }

    private sealed record Request(Batch Batch, Episode Payer, Work<Batch> Answer);
}
