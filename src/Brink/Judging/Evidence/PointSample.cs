using Brink.Problems;

namespace Brink.Judging;

/// <summary>
/// A sample of a run's points in bounded memory. Half of it holds the first points, which are the most widely spread. The rest
/// holds every point, then every second, then every fourth and so on. It depends on their order alone, not on their batches.
/// </summary>
internal sealed class PointSample
{
    private const int FirstCapacity = 64;

    private readonly int _variables;
    private readonly int _width;
    private readonly int _half;

    // Each point's cost, violation, variables and rows. A snapshot shares these arrays, which are then never overwritten.
    private double[] _numbers = [];
    private string?[] _failures = [];
    private bool _isShared;
    private int _count;
    private long _stride = 1;

    public PointSample(ProblemLayout layout, int mostPoints, int mostNumbers)
    {
        _variables = layout.Names.VariableCount;
        _width = 2 + _variables + layout.StatedRowCount;

        // Halving needs an even number in each half.
        _half = 2 * Math.Max(1, Math.Min(mostPoints, mostNumbers / _width) / 4);
    }

    /// <summary>How many points it has been offered.</summary>
    public long Seen { get; private set; }

    public bool IsWhole => _stride == 1;

    /// <summary>The place of the next point that it will keep.</summary>
    private long Next => PlaceOf(_count);

    /// <summary>Offers the lanes that are answered, or those that have failed if a judge is given to say why.</summary>
    /// <param name="batch">A judged batch.</param>
    /// <param name="fate">That of the lanes.</param>
    /// <param name="count">How many such lanes there are.</param>
    /// <param name="judge">Null for lanes that have not failed.</param>
    public void Offer(Batch batch, Fate fate, int count, Judge? judge = null)
    {
        var end = Seen + count;
        for (var first = 0; Next < end;)
        {
            // The next point to keep is in this lane or a later one. Counting lanes is quicker than looking at each.
            var lane = first + (int)(Next - Seen);
            Seen += Lanes.Count(batch, fate, first..(lane + 1));
            first = lane + 1;
            if (Seen > Next)
            {
                Keep(batch, lane, judge?.FailureOf(batch, lane));
            }
        }

        Seen = end;
    }

    /// <summary>The sample as it is now. Its points are made only if they are read.</summary>
    public PointSample Snapshot()
    {
        _isShared = true;
        return (PointSample)MemberwiseClone();
    }

    public KeptPoint[] ToArray()
    {
        var points = new KeptPoint[_count];
        for (var k = 0; k < _count; k++)
        {
            var numbers = _numbers.AsSpan(k * _width, _width);
            points[k] = new(numbers.Slice(2, _variables).ToArray(), numbers[0], numbers[(2 + _variables)..].ToArray(), numbers[1])
            {
                Place = PlaceOf(k),
                Weight = Math.Min(k < _half ? 1 : _stride, Seen - PlaceOf(k)),
                Failure = _failures[k],
            };
        }

        return points;
    }

    private long PlaceOf(int index) => index < _half ? index : _half + ((index - _half) * _stride);

    private void Keep(Batch batch, int lane, string? failure)
    {
        if (_count == 2 * _half)
        {
            Halve();
        }
        else if (_count == _failures.Length)
        {
            Reallocate(Math.Min(2 * _half, Math.Max(FirstCapacity, 4 * _count)));
        }

        var numbers = _numbers.AsSpan(_count * _width, _width);
        numbers[0] = batch.Cost[lane];
        numbers[1] = batch.Violation[lane];
        batch.Read(batch.Values, lane, numbers.Slice(2, _variables));
        batch.Read(batch.Rows, lane, numbers[(2 + _variables)..]);
        _failures[_count++] = failure;
    }

    private void Halve()
    {
        if (_isShared)
        {
            Reallocate(_count);
        }

        for (var k = 1; k < _half / 2; k++)
        {
            Array.Copy(_numbers, (_half + (2 * k)) * _width, _numbers, (_half + k) * _width, _width);
            _failures[_half + k] = _failures[_half + (2 * k)];
        }

        _count = _half + (_half / 2);
        _stride *= 2;
    }

    private void Reallocate(int capacity)
    {
        var numbers = new double[capacity * _width];
        var failures = new string?[capacity];
        Array.Copy(_numbers, numbers, _count * _width);
        Array.Copy(_failures, failures, _count);
        (_numbers, _failures, _isShared) = (numbers, failures, false);
    }
}
