namespace Brink.Solvers.Surrogate;

/// <summary>The part of the region within a radius of a point. It holds every label, and at least the next integers.</summary>
internal sealed class TrustBox
{
    private readonly SurrogateRegion _region;

    public TrustBox(SurrogateRegion region, double[] centre, double radius)
    {
        double Reach(int i) => region.IsLabel[i] ? 1 : Math.Max(radius, region.IsDiscrete(i) ? region.Grid(i) : 0);
        _region = region;
        Centre = [.. centre.Select((unit, i) => region.Snap(i, unit))];
        Lower = [.. Centre.Select((unit, i) => region.Snap(i, unit - Reach(i)))];
        Upper = [.. Centre.Select((unit, i) => region.Snap(i, unit + Reach(i)))];
        IsWhole = radius >= 1;
    }

    public double[] Centre { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool IsWhole { get; }

    /// <summary>The nearest allowed point.</summary>
    public double[] Confine(double[] u) => [.. u.Select((unit, i) => _region.Snap(i, Math.Clamp(unit, Lower[i], Upper[i])))];
}
