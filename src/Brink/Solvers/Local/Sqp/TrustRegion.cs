using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// How far a local model is believed: a box around its centre, within the bounds and any cliffs that were found.
/// </summary>
internal sealed class TrustRegion(UnitBox box, double radius, bool movesIntegers)
{
    // The share of the way to a bound that a step may go, once the model has failed on one.
    private const double Approach = 0.9;

    // A step this long is likely to work on measured slopes, since a slightly shorter one has.
    private double _proven;

    public double Radius { get; set; } = radius;

    public bool MovesIntegers { get; private set; } = movesIntegers && box.Discrete.Length > 0;

    public bool AvoidsBounds { get; private set; }

    public double[] Lower { get; } = [.. box.Lower];

    public double[] Upper { get; } = [.. box.Upper];

    /// <summary>The least and the greatest step of each variable.</summary>
    public void Limit(double[] centre, double[] lower, double[] upper)
    {
        for (var i = 0; i < centre.Length; i++)
        {
            var grid = box.Grid[i];
            var share = AvoidsBounds && grid == 0 ? Approach : 1;
            var reach = grid == 0 ? Radius : MovesIntegers ? Math.Max(1, Math.Floor(Radius / grid)) * grid : 0;
            lower[i] = -Math.Clamp(share * (centre[i] - Lower[i]), 0, reach);
            upper[i] = Math.Clamp(share * (Upper[i] - centre[i]), 0, reach);
        }
    }

    /// <summary>Where a step ends: on a bound, if only rounding would leave it short of one.</summary>
    public double[] Landing(double[] centre, double[] step)
    {
        var x = new double[centre.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var end = centre[i] + step[i];
            x[i] = AvoidsBounds ? end : end < Lower[i] + 1e-15 ? Lower[i] : end > Upper[i] - 1e-15 ? Upper[i] : end;
        }

        return x;
    }

    public void AfterSuccess(TrialStep plan, double ratio, bool wasFresh)
    {
        _proven = wasFresh ? (ratio > 0.6 ? 1.5 * plan.Length : 0) : _proven;
        Radius = ratio > 0.6 ? Math.Max(Radius, 2.5 * plan.Length)
            : ratio < 0.1 && wasFresh ? Math.Max(0.7 * plan.Length, 0.1 * Radius)
            : Radius;
    }

    public void AfterRejection(TrialStep plan, double ratio, bool wasFresh, int earlierRejections)
    {
        if (!wasFresh)
        {
            // Stale slopes explain a miss, though not a disaster.
            Radius = ratio < -1 && plan.Length > 0.01 * Radius ? Math.Min(Radius, Math.Max(_proven, 0.3 * plan.Length)) : Radius;
        }
        else if (earlierRejections > 0 && box.Discrete.Max(i => (double?)Math.Abs(plan.Step[i]) / box.Grid[i]) is > 0.5 and < 1.5)
        {
            MovesIntegers = false;
        }
        else
        {
            Radius = Math.Min(Radius, (earlierRejections == 0 ? 0.6 : earlierRejections == 1 ? 0.4 : 0.25) * plan.Length);
        }
    }

    /// <summary>Leaves only the real variables free, and says whether that is a change.</summary>
    public bool FreezeIntegers()
    {
        (var moved, MovesIntegers) = (MovesIntegers, false);
        return moved;
    }

    /// <summary>Undoes shrinking whose cause has been removed.</summary>
    public void Reopen() => Radius = Math.Max(Radius, 0.25);

    /// <summary>
    /// Keeps later steps off the bounds if a failed point newly touched one, since logarithms and quotients often fail exactly
    /// there. False if that changes nothing.
    /// </summary>
    public bool AvoidBoundsOf(double[] centre, double[] failed)
    {
        bool Touches(int i) =>
            !box.IsDiscrete(i) && failed[i] != centre[i] && (failed[i] <= box.Lower[i] || failed[i] >= box.Upper[i]);
        return !AvoidsBounds && (AvoidsBounds = Enumerable.Range(0, centre.Length).Any(Touches));
    }
}
