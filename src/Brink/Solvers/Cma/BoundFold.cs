using Brink.Problems;

namespace Brink.Solvers.Cma;

/// <summary>
/// Maps the whole line onto a coordinate's range: unchanged inside, a parabola that touches each bound, and mirrored beyond.
/// An optimum on a bound so becomes a smooth minimum, and no sample is wasted however many bounds are active.
/// </summary>
internal readonly struct BoundFold(Dimension dimension, double stepSize)
{
    // The parabola begins this share of a step from the bound. A step counts as at most the range over the divisor.
    private const double BendShare = 0.15;
    private const double RangeDivisor = 3;

    private readonly double _lower = dimension.Lower;
    private readonly double _upper = dimension.Upper;
    private readonly double _bend = BendShare * Math.Min(stepSize, dimension.Width / RangeDivisor);

    public double Apply(double free)
    {
        var from = _lower - _bend;
        var to = _upper + _bend;
        if (free < from || free > to)
        {
            var beyond = Math.Max(from - free, free - to) % (2 * (to - from));
            beyond = Math.Min(beyond, (2 * (to - from)) - beyond);
            free = free < from ? from + beyond : to - beyond;
        }

        var x = free < _lower + _bend ? _lower + ((free - from) * ((free - from) / (4 * _bend)))
            : free > _upper - _bend ? _upper - ((to - free) * ((to - free) / (4 * _bend)))
            : free;
        return Math.Clamp(x, _lower, _upper);
    }

    /// <summary>The place nearest to the range that maps to x.</summary>
    public double Invert(double x) =>
        x < _lower + _bend ? _lower - _bend + (2 * Math.Sqrt(_bend * (x - _lower)))
        : x > _upper - _bend ? _upper + _bend - (2 * Math.Sqrt(_bend * (_upper - x)))
        : x;
}
