using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// The archive's storage: the latest answers as rows of numbers, which cost the garbage collector nothing. A point's place is
/// its number in the order of writing.
/// </summary>
internal sealed class EvaluationRing
{
    private const int DoublesAPage = 4_096;

    // 64 MB. A model with outputs is likely to be costly, and may have thousands of them, so it gets 256 MB.
    private const int MostDoubles = 8 << 20;
    private const int MostDoublesWithOutputs = 32 << 20;
    private const int MostPoints = 1 << 20;

    // A record is the fate, the violation and the cost, and then the coordinates, the rows and the outputs.
    private const int FateAt = 0;
    private const int ViolationAt = 1;
    private const int CostAt = 2;
    private const int CoordinatesAt = 3;

    private readonly List<double[]> _pages = [];
    private readonly Batch _scratch;
    private readonly int _rowsAt;
    private readonly int _outputsAt;
    private readonly int _width;
    private readonly int _recordsAPage;

    public EvaluationRing(ProblemLayout layout, int? capacity)
    {
        _scratch = new Batch(layout, 1);
        _rowsAt = CoordinatesAt + layout.Space.Count;
        _outputsAt = _rowsAt + layout.Rows.Length;
        _width = _outputsAt + layout.Names.OutputCount;
        _recordsAPage = Math.Max(1, DoublesAPage / _width);
        var doubles = layout.Names.OutputCount > 0 ? MostDoublesWithOutputs : MostDoubles;
        Capacity = capacity ?? Math.Clamp(doubles / _width, 1, MostPoints);
    }

    public int Capacity { get; }

    public long Written { get; private set; }

    /// <summary>The places that are held, oldest first.</summary>
    public IEnumerable<long> Places => PlacesFrom(0);

    public IEnumerable<long> PlacesFrom(long first)
    {
        for (var place = Math.Max(first, Written - Capacity); place < Written; place++)
        {
            yield return place;
        }
    }

    public ReadOnlySpan<double> Coordinates(long place) => RecordAt(place)[CoordinatesAt.._rowsAt];

    public void Append(Batch batch, int lane)
    {
        if (Written < Capacity && Written % _recordsAPage == 0)
        {
            _pages.Add(new double[_recordsAPage * _width]);
        }

        var record = RecordAt(Written++);
        record[FateAt] = (double)batch.Fates[lane];
        record[ViolationAt] = batch.Violation[lane];
        record[CostAt] = batch.Cost[lane];
        batch.Read(batch.X, lane, record[CoordinatesAt.._rowsAt]);
        batch.Read(batch.Rows, lane, record[_rowsAt.._outputsAt]);
        batch.Read(batch.Outputs, lane, record[_outputsAt..]);
    }

    /// <summary>Gives a lane the answer at a place. If an interruption left that unanswered, the lane is skipped.</summary>
    public void Recall(long place, Batch batch, int lane)
    {
        var record = RecordAt(place);
        batch.Fates[lane] = (Fate)record[FateAt] switch
        {
            Fate.Pending => Fate.Skipped,
            Fate.Rejected => Fate.Rejected,
            _ => Fate.Known,
        };
        batch.Violation[lane] = record[ViolationAt];
        batch.Cost[lane] = record[CostAt];
        batch.Write(batch.Rows, lane, record[_rowsAt.._outputsAt]);
        batch.Write(batch.Outputs, lane, record[_outputsAt..]);
    }

    public Evaluation Read(long place)
    {
        Recall(place, _scratch, 0);
        _scratch.Write(_scratch.X, 0, Coordinates(place));
        return Evaluation.Of(_scratch, 0);
    }

    private Span<double> RecordAt(long place)
    {
        Assertions.Require(place < Written && place >= Written - Capacity, "The place is held.");
        var (page, index) = Math.DivRem((int)(place % Capacity), _recordsAPage);
        return _pages[page].AsSpan(index * _width, _width);
    }
}
