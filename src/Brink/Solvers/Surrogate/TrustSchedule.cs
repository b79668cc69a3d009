using static Brink.Solvers.Surrogate.SurrogateParameters.Trusting;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// Alternates between steps in the whole region and steps in a trust region around the best point (Diouane and others, 2023,
/// "TREGO"). Whichever gains goes on. Without the second kind, a search spends itself in the corners.
/// </summary>
internal sealed class TrustSchedule
{
    private int _localMisses;
    private int _rest;

    public bool IsLocal { get; private set; }

    public double Radius { get; private set; } = FirstRadius;

    public void AfterLocalStep(bool hasGained)
    {
        Radius = Math.Min(MostRadius, Radius * (hasGained ? Growth : Shrinking));
        Radius = Radius < LeastRadius ? FirstRadius : Radius;
        _localMisses = hasGained ? 0 : _localMisses + 1;
        IsLocal = hasGained || _localMisses % LocalTries != 0;
    }

    public void AfterGlobalStep(bool hasGained)
    {
        Radius = hasGained ? FirstRadius : Radius;
        _rest = hasGained ? 0 : Math.Max(0, _rest - 1);
        IsLocal = !hasGained && _rest == 0;
    }

    public void AfterNoLocalPromise() => _rest = Rest;
}
