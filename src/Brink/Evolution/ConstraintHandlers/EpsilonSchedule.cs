using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// The ε-level comparison of Takahama and Sakai (2006, "Constrained optimization by the ε constrained differential evolution
/// with gradient-based mutation and feasible elites"): violations up to ε count as none. ε(t) = ε(0) (1 − t/T)⁵, and ε(0) is the
/// first population's 20th percentile.
/// </summary>
internal sealed class EpsilonSchedule
{
    private const double Percentile = 0.2;

    private readonly double _first;

    public EpsilonSchedule(IEnumerable<Fitness> firstPopulation)
    {
        double[] violations =
            [.. firstPopulation.Where(each => each.Tier == Tier.Measured).Select(each => each.Violation).Order()];
        _first = violations.Length == 0 ? 0 : violations[(int)(Percentile * violations.Length)];
        Level = _first;
    }

    /// <summary>ε.</summary>
    public double Level { get; private set; }

    /// <summary>Sets ε for t/T.</summary>
    public void MoveTo(double progress)
    {
        var left = Math.Max(0, 1 - progress);
        Level = _first * left * left * left * left * left;
    }

    public Fitness Relax(Fitness fitness) =>
        fitness.Tier == Tier.Measured && fitness.Violation <= Level ? fitness with { Violation = 0 } : fitness;
}
