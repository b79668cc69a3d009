using Brink.Problems;

namespace Brink.Searching;

/// <summary>The batches that paused episodes are waiting for, in the order in which they asked.</summary>
internal sealed class RequestQueue(SolverContext context)
{
    // Large batches come in many sizes, and keeping one of each would add up.
    private const int LargestKept = 64;

    private static readonly Func<Batch, double[]>[] AnswerColumns =
        [batch => batch.X, batch => batch.Rows, batch => batch.Outputs, batch => batch.Cost, batch => batch.Violation];

    private readonly Queue<Request> _unasked = new();
    private readonly Queue<(Request Request, Batch Slice, int First)> _inFlight = new();
    private readonly Dictionary<int, Stack<Batch>> _spare = [];
    private int _pointsInFlight;
    private int _sent;

    /// <summary>The episode whose code is running, which pays for the points that are asked for now.</summary>
    public Episode Current { get; set; } = new(0, "");

    public bool HasNext => _unasked.Count > 0;

    /// <summary>Pauses the caller until the batch has been judged.</summary>
    public Work<Batch> Add(Batch batch)
    {
        var answer = new Work<Batch>();
        batch.Part = Current.Part;
        _unasked.Enqueue(new(batch, Current, answer));
        return answer;
    }

    /// <summary>
    /// The oldest request, or as much of it as fills the user's batch. A batch is settled whole, so one that overfilled the
    /// workers would leave most of them idle during its last points.
    /// </summary>
    public Batch Next()
    {
        var request = _unasked.Peek();
        var whole = request.Batch;
        var room = context.PointsInFlight > 0 ? Math.Max(1, context.PointsInFlight - _pointsInFlight) : int.MaxValue;
        var count = Math.Min(room, whole.Count - _sent);
        var slice = whole;
        if (count < whole.Count)
        {
            slice = Borrow(count);
            slice.Part = whole.Part;
            slice.Purpose = whole.Purpose;
            CopyLanes(whole, _sent, slice, 0, count, batch => batch.X);
        }

        _inFlight.Enqueue((request, slice, _sent));
        _pointsInFlight += count;
        _sent += count;
        if (_sent == whole.Count)
        {
            _unasked.Dequeue();
            _sent = 0;
        }

        return slice;
    }

    /// <summary>
    /// Takes the answers to the oldest batch in flight. If they complete a request, its episode runs on until it asks again or
    /// ends.
    /// </summary>
    public void Answer()
    {
        var (request, slice, first) = _inFlight.Dequeue();
        var whole = request.Batch;
        _pointsInFlight -= slice.Count;
        Current = request.Episode;
        Current.Charge(slice);
        if (slice != whole)
        {
            foreach (var columns in AnswerColumns)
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
            request.Answer.Complete(whole);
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
        if (batch.Stride <= LargestKept)
        {
            (_spare.GetValueOrDefault(batch.Stride) ?? (_spare[batch.Stride] = new())).Push(batch);
        }
    }

    private static void CopyLanes(Batch from, int first, Batch to, int place, int count, Func<Batch, double[]> columns)
    {
        for (var i = 0; i < columns(from).Length / from.Stride; i++)
        {
            columns(from).AsSpan((i * from.Stride) + first, count).CopyTo(columns(to).AsSpan((i * to.Stride) + place));
        }
    }

    private sealed record Request(Batch Batch, Episode Episode, Work<Batch> Answer);
}
