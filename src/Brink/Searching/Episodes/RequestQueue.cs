using Brink.Problems;

namespace Brink.Searching;

/// <summary>The batches that paused episodes are waiting for, sent in their order of precedence.</summary>
internal sealed class RequestQueue(SolverContext context)
{
    // Large batches come in many sizes, and keeping one of each would add up.
    private const int LargestKept = 64;

    private static readonly Func<Batch, double[]>[] AnswerColumns =
        [batch => batch.X, batch => batch.Rows, batch => batch.Outputs, batch => batch.Cost, batch => batch.Violation];

    private readonly List<Request> _unasked = [];
    private readonly Queue<(Request Request, Batch Slice, int First)> _inFlight = new();
    private readonly Dictionary<int, Stack<Batch>> _spare = [];
    private int _pointsInFlight;

    // The slots that the leader has freed while it waits for its other points. If others filled them, its next points would
    // wait a whole round.
    private int _held;

    /// <summary>The episode whose code is running, which pays for the points that are asked for now.</summary>
    public Episode Current { get; set; } = new(0, "");

    public Precedence Precedence { get; } = new(context);

    public bool HasNext => _unasked.Count > 0;

    /// <summary>Whether all free slots are kept for the leader's next points.</summary>
    public bool IsHeld => _held > 0 && Room <= 0;

    private int Room => context.PointsInFlight > 0 ? context.PointsInFlight - _pointsInFlight - _held : int.MaxValue;

    /// <summary>Call it before the episode's code first runs.</summary>
    public void Begin(Episode episode)
    {
        Current = episode;
        Precedence.Begin(episode);
    }

    /// <summary>Pauses the caller until the batch has been judged.</summary>
    public Work<Batch> Add(Batch batch)
    {
        var answer = new Work<Batch>();
        batch.Part = Current.Part;
        _unasked.Add(new(batch, Current, answer));
        _held = Current == Precedence.Leader ? 0 : _held;
        return answer;
    }

    /// <summary>
    /// The foremost request, or as much of it as fills the user's batch. A batch is settled whole, so one that overfilled the
    /// workers would leave most of them idle during its last points.
    /// </summary>
    public Batch Next()
    {
        var request = _unasked.Count == 1 ? _unasked[0] : _unasked.MinBy(each => Precedence.RankOf(each.Episode))!;
        var whole = request.Batch;
        var count = Math.Min(Math.Max(1, Room), whole.Count - request.Sent);
        var slice = whole;
        if (count < whole.Count)
        {
            slice = Borrow(count);
            slice.Part = whole.Part;
            slice.Purpose = whole.Purpose;
            slice.SharedSeeds = whole.SharedSeeds?[request.Sent..(request.Sent + count)];
            CopyLanes(whole, request.Sent, slice, 0, count, batch => batch.X);
        }

        _inFlight.Enqueue((request, slice, request.Sent));
        _pointsInFlight += count;
        request.Sent += count;
        if (request.Sent == whole.Count)
        {
            _unasked.Remove(request);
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
        Precedence.Answered(Current);
        if (Current == Precedence.Leader && !_unasked.Exists(each => each.Episode == Current))
        {
            _held += slice.Count;
        }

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

    public void End(Episode episode)
    {
        _held = episode == Precedence.Leader ? 0 : _held;
        Precedence.End(episode);
    }

    public Batch Borrow(int count)
    {
        var stride = Batch.Pad(count);
        var batch = _spare.GetValueOrDefault(stride) is { Count: > 0 } spare ? spare.Pop() : context.NewBatch(stride);
        batch.Count = count;
        batch.SharedSeeds = null;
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

    private sealed class Request(Batch batch, Episode episode, Work<Batch> answer)
    {
        public Batch Batch => batch;

        public Episode Episode => episode;

        public Work<Batch> Answer => answer;

        /// <summary>How many of its points have been handed out.</summary>
        public int Sent { get; set; }
    }
}
