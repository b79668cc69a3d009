using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// The evaluations of a run, the reused ones included. The gate writes it, and all parts of a solver read it. Once it is full
/// the oldest point is forgotten altogether, so a solver that asks for that point again has it evaluated again.
/// </summary>
/// <param name="layout">The problem.</param>
/// <param name="answersRepeats">Whether a point that is held is answered from here. If not, each replicate is held.</param>
/// <param name="capacity">The most points that it holds; by default as many as fit its memory.</param>
internal sealed class Archive(ProblemLayout layout, bool answersRepeats, int? capacity = null)
{
    private const long NoPlace = -1;

    private readonly EvaluationRing _ring = new(layout, capacity);
    private readonly Dictionary<ulong, long> _placeOfPoint = [];
    private readonly List<ulong> _pointAtSlot = [];

    // One for each lane in flight. Places are handed out on admission and filled in the same order, so a lane that is to be
    // answered from a place finds it not yet overwritten.
    private readonly Queue<long> _placesInFlight = new();

    private long _reserved;
    private long _reused;

    public bool AnswersRepeats { get; private set; } = answersRepeats;

    /// <summary>The best point that has not failed. It is never forgotten.</summary>
    public Evaluation? Best { get; private set; }

    /// <summary>The points that the run was given, as far as they are still held.</summary>
    public IEnumerable<Evaluation> Reused => _ring.Places.TakeWhile(place => place < _reused).Select(_ring.Read);

    public bool HasReused => _reused > 0;

    /// <summary>The known points that the variables do not allow, which only models may use.</summary>
    public IReadOnlyCollection<OutsidePoint> Outside { get; set; } = [];

    /// <summary>How many points it has ever stored.</summary>
    public long Written => _ring.Written;

    /// <summary>The points that came after so many, as far as they are still held.</summary>
    public IEnumerable<Evaluation> Since(long written) => _ring.PlacesFrom(written).Select(_ring.Read);

    /// <summary>The points nearest to x, nearest first, with each coordinate measured in widths of its window.</summary>
    public IEnumerable<Evaluation> Nearest(double[] x, int count)
    {
        var dimensions = layout.Space.Dimensions;
        double SquaredDistance(long place)
        {
            var other = _ring.Coordinates(place);
            var sum = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                var difference = (other[i] - x[i]) / dimensions[i].Width;
                sum += difference * difference;
            }

            return sum;
        }

        return _ring.Places.OrderBy(SquaredDistance).Take(count).Select(_ring.Read);
    }

    /// <summary>Takes every lane of a screened batch in turn, and marks a pending one as known if its point is held.</summary>
    public void Admit(Batch batch, int lane)
    {
        var place = NoPlace;
        if (batch.Fates[lane] == Fate.Pending)
        {
            var point = Fingerprint(batch, lane);
            var isAnswerable = AnswersRepeats && batch.Purpose != Replication.Repeat;
            if (isAnswerable && _placeOfPoint.TryGetValue(point, out place))
            {
                batch.Fates[lane] = Fate.Known;
            }
            else
            {
                place = Reserve(point, isIndexed: isAnswerable);
            }
        }
        else if (double.IsFinite(batch.Violation[lane]) && batch.Fates[lane] == Fate.Rejected && Best is not { IsMeasured: true })
        {
            // Forbidden points cost nothing and could crowd out the rest, so they are kept only while they are the only lead.
            place = Reserve(Fingerprint(batch, lane), isIndexed: false);
        }

        _placesInFlight.Enqueue(place);
    }

    /// <summary>Stores the new answers of the oldest batch in flight, which has been judged, and fills its known lanes.</summary>
    public void Settle(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var place = _placesInFlight.Dequeue();
            if (batch.Fates[lane] == Fate.Known)
            {
                _ring.Recall(place, batch, lane);
            }
            else if (place != NoPlace)
            {
                Assertions.Require(place == _ring.Written, "Places are filled in the order in which they were reserved.");
                _ring.Append(batch, lane);
            }
        }

        Best = Evaluation.BestOf(batch, Best);
    }

    /// <summary>Stores a batch that has passed another archive, for a search that sees the points in its own way.</summary>
    public void Append(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] is Fate.Evaluated or Fate.Failed or Fate.Known)
            {
                _ring.Append(batch, lane);
            }
        }

        Best = Evaluation.BestOf(batch, Best);
    }

    /// <summary>For a model that has proved random.</summary>
    public void StopAnsweringRepeats() => AnswersRepeats = false;

    /// <summary>Counts all points so far as reused.</summary>
    public void MarkReused() => _reused = _reserved;

    // Two different points share a 64-bit fingerprint too seldom to matter. Adding zero turns −0 into 0.
    private static ulong Fingerprint(Batch batch, int lane)
    {
        var hash = 0UL;
        for (var i = 0; i < batch.VariableCount; i++)
        {
            hash = RandomSource.Derive(hash ^ BitConverter.DoubleToUInt64Bits(batch.Values[(i * batch.Stride) + lane] + 0.0), 0);
        }

        return hash;
    }

    private long Reserve(ulong point, bool isIndexed)
    {
        if (_reserved < _ring.Capacity)
        {
            _pointAtSlot.Add(point);
        }
        else
        {
            var slot = (int)(_reserved % _ring.Capacity);
            _placeOfPoint.Remove(_pointAtSlot[slot]);
            _pointAtSlot[slot] = point;
        }

        if (isIndexed)
        {
            _placeOfPoint.Add(point, _reserved);
        }

        return _reserved++;
    }
}
