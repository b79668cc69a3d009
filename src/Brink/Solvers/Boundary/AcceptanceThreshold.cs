using Brink.Searching;
using static Brink.Solvers.Boundary.BoundaryParameters.Adapting;

namespace Brink.Solvers.Boundary;

/// <summary>
/// The threshold that a point must be under to be a hit. It sinks a little towards each hit. It is on the violation until there
/// is a feasible hit, and on the cost from then on.
/// </summary>
/// <param name="start">A measured point.</param>
/// <param name="span">About how many hits it takes to sink to their average.</param>
/// <param name="freeHits">How many points clear it whatever their value, and lift it to that, before it starts to sink.</param>
internal sealed class AcceptanceThreshold(Evaluation start, double span, int freeHits)
{
    private double _value = start.Violation > 0 ? start.Violation : start.Cost;
    private bool _isOnCost = start.Violation == 0;
    private double _usualGap;
    private double _widestGap;
    private long _hits;

    /// <summary>The cost above which no point can be a hit.</summary>
    public double MostCost => _isOnCost && _hits >= freeHits ? _value : double.PositiveInfinity;

    /// <summary>Whether the hits all have about the same value, so that it has stopped sinking.</summary>
    public bool HasSettled => _hits > freeHits + (SpansToSettle * span)
        && _usualGap <= Math.Max(SettledGap * Math.Abs(_value), SettledGapRatio * _widestGap);

    /// <summary>Says whether the point is a hit, and moves if so.</summary>
    public bool Admits(Evaluation point)
    {
        if (!point.IsMeasured || (_isOnCost && point.Violation > 0))
        {
            return false;
        }

        if (!_isOnCost && point.Violation == 0)
        {
            _isOnCost = true;
            _value = point.Cost;
            _hits = 0;
            _usualGap = 0;
            _widestGap = 0;
        }

        var gap = _value - (_isOnCost ? point.Cost : point.Violation);
        if (gap < 0 && _hits >= freeHits)
        {
            return false;
        }

        _value -= _hits++ < freeHits ? Math.Min(gap, 0) : gap / span;
        _usualGap += (Math.Abs(gap) - _usualGap) / span;
        _widestGap = Math.Max(_widestGap, _usualGap);
        return true;
    }
}
