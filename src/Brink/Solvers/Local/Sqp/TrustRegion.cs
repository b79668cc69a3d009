using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Radii;

namespace Brink.Solvers.Local;

/// <summary>
/// How far a local model is believed: a box around its centre, within the bounds and any jumps that were found.
/// </summary>
internal sealed class TrustRegion(UnitBox box, double radius, bool movesIntegers)
{
    // A step this long is likely to work on measured gradients, since a slightly shorter one has.
    private double _proven;

    public double Radius { get; set; } = radius;

    public bool MovesIntegers { get; private set; } = movesIntegers && Array.Exists(box.Discrete, box.HasOrder);

    /// <summary>Whether steps go only part of the way to a bound.</summary>
    public bool AvoidsBounds { get; private set; }

    public double[] Lower { get; } = [.. box.Lower];

    public double[] Upper { get; } = [.. box.Upper];

    /// <summary>Whether a step may change this variable. A label has no slope, so only its neighbours are tried.</summary>
    public bool Moves(int i) => !box.IsDiscrete(i) || (MovesIntegers && box.HasOrder(i));

    /// <summary>Writes the least and the greatest step of each variable. An integer may always move by one.</summary>
    public void Limit(double[] centre, double[] lower, double[] upper)
    {
        Assertions.Require(!(Radius < 0), "A trust radius is not negative.");
        for (var i = 0; i < centre.Length; i++)
        {
            var grid = box.Grid[i];
            var share = AvoidsBounds && grid == 0 ? FractionToBoundary : 1;
            var reach = grid == 0 ? Radius : Moves(i) ? Math.Max(1, Math.Floor(Radius / grid)) * grid : 0;
            lower[i] = -Math.Clamp(share * (centre[i] - Lower[i]), 0, reach);
            upper[i] = Math.Clamp(share * (Upper[i] - centre[i]), 0, reach);
        }
    }

    /// <summary>Where a move ends: on a bound, if only rounding would leave it short of one.</summary>
    public double[] EndOf(double[] centre, double[] move, double rounding = BoundRounding)
    {
        var x = new double[centre.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var end = centre[i] + move[i];
            x[i] = AvoidsBounds ? end
                : end < Lower[i] + rounding ? Lower[i]
                : end > Upper[i] - rounding ? Upper[i]
                : end;
        }

        return x;
    }

    public void AfterAcceptance(TrialStep step, double ratio, bool wasFresh)
    {
        if (wasFresh)
        {
            _proven = ratio > GoodRatio ? ProvenSteps * step.Length : 0;
        }

        if (ratio > GoodRatio)
        {
            Radius = Math.Max(Radius, GrowthInSteps * step.Length);
        }
        else if (ratio < PoorRatio && wasFresh)
        {
            Radius = Math.Max(PoorSteps * step.Length, MostShrinking * Radius);
        }
    }

    public void AfterRejection(TrialStep step, double ratio, bool wasFresh, int earlierRejections)
    {
        if (!wasFresh)
        {
            // The error of extrapolated gradients explains a small loss. Only a large one shows that the radius is too long.
            if (ratio < BadRatio && step.Length > LeastTellingShare * Radius)
            {
                Radius = Math.Min(Radius, Math.Max(_proven, BadSteps * step.Length));
            }
        }
        else if (earlierRejections > 0 && IsShortestIntegerMove(step))
        {
            FreezeIntegers();
        }
        else
        {
            var steps = StepsAfterRejection[Math.Min(earlierRejections, StepsAfterRejection.Length - 1)];

            // An integer's step may be longer than the radius, which must still shrink.
            var length = MovesIntegers && earlierRejections > 0 ? Math.Min(Radius, step.Length) : step.Length;
            Radius = Math.Min(Radius, steps * length);
        }
    }

    public void AfterForbidden(TrialStep step, int earlierRejections) =>
        Radius = (earlierRejections < FreeCorrections ? 1 : StepsAfterForbidden) * step.Length;

    public void AfterFailure(TrialStep step) => Radius = StepsAfterFailure * step.Length;

    public void AfterHopeless(TrialStep step)
    {
        MovesIntegers &= !IsShortestIntegerMove(step);
        Radius = StepsAfterHopeless * Math.Min(Radius, step.Length);
    }

    public void FreezeIntegers() => MovesIntegers = false;

    /// <summary>Undoes shrinking whose cause has been removed.</summary>
    public void Reopen() => Radius = Math.Max(Radius, ReopenedRadius);

    /// <summary>
    /// Keeps later steps off the bounds if a failed point newly touched one, since logarithms and quotients often fail exactly
    /// there. False if that changes nothing.
    /// </summary>
    public bool TryAvoidingBounds(double[] centre, double[] failed)
    {
        bool Touches(int i) =>
            !box.IsDiscrete(i) && failed[i] != centre[i] && (failed[i] <= box.Lower[i] || failed[i] >= box.Upper[i]);
        if (AvoidsBounds)
        {
            return false;
        }

        AvoidsBounds = Arrays.AnyIndex(centre.Length, Touches);
        return AvoidsBounds;
    }

    // No smaller radius would shorten such a move.
    private bool IsShortestIntegerMove(TrialStep step) =>
        Spans.MaxNorm(box.Discrete.Map(i => Math.Round(step.Move[i] / box.Grid[i]))) == 1;
}
