using Brink.Problems;

namespace Brink.Searching;

/// <summary>How much an answer tells, most first.</summary>
internal enum Tier
{
    /// <summary>The model gave every number, and every verdict is true.</summary>
    Measured,

    /// <summary>A verdict is false, so the numbers may be missing.</summary>
    Refused,

    /// <summary>A hard constraint turned the point away, so only the hard rows are known.</summary>
    Forbidden,

    /// <summary>Nothing is known: the model failed, or the point is out of bounds.</summary>
    Failed,
}

/// <summary>
/// The one order of points: by tier, then by how many numbers are missing, then by summed violation, then by cost. The last two
/// are Deb's feasibility rules (2000, "An efficient constraint handling method for genetic algorithms"). No member is NaN, so
/// the order is total.
/// </summary>
/// <param name="Tier">How much the answer tells.</param>
/// <param name="Violation">0 exactly where the point is feasible, and infinite where it failed.</param>
/// <param name="Cost">Infinite where the point has none.</param>
internal readonly record struct Fitness(Tier Tier, double Violation, double Cost) : IComparable<Fitness>
{
    /// <summary>
    /// How many of the cost and the rows a refused point lacks. They add nothing to its violation, so saying less would look
    /// better.
    /// </summary>
    public int Missing { get; init; }

    public static Fitness Worst => new(Tier.Failed, double.PositiveInfinity, double.PositiveInfinity);

    public static Fitness Of(Tier tier, double violation, double cost) =>
        new(tier, violation, double.IsNaN(cost) ? double.PositiveInfinity : cost);

    /// <summary>The fitness of a judged lane.</summary>
    public static Fitness Of(Batch batch, int lane)
    {
        var fitness = Of(TierOf(batch, lane), batch.Violation[lane], batch.Cost[lane]);
        return fitness.Tier == Tier.Refused ? fitness with { Missing = MissingIn(batch, lane) } : fitness;
    }

    public bool IsBetterThan(Fitness other) => CompareTo(other) < 0;

    public int CompareTo(Fitness other)
    {
        if (Tier != other.Tier)
        {
            return Tier < other.Tier ? -1 : 1;
        }

        return Missing != other.Missing ? Missing.CompareTo(other.Missing)
            : Violation != other.Violation ? Violation.CompareTo(other.Violation)
            : Cost.CompareTo(other.Cost);
    }

    private static int MissingIn(Batch batch, int lane)
    {
        var missing = double.IsNaN(batch.Cost[lane]) ? 1 : 0;
        for (var row = 0; row < batch.StatedRowCount; row++)
        {
            missing += double.IsNaN(batch.Rows[(row * batch.Stride) + lane]) ? 1 : 0;
        }

        return missing;
    }

    private static Tier TierOf(Batch batch, int lane)
    {
        if (batch.Violation[lane] == 0)
        {
            return Tier.Measured;
        }

        if (double.IsInfinity(batch.Violation[lane]))
        {
            return Tier.Failed;
        }

        if (batch.Fates[lane] == Fate.Rejected)
        {
            return Tier.Forbidden;
        }

        foreach (var row in batch.VerdictRows)
        {
            if (batch.Rows[(row * batch.Stride) + lane] > 0)
            {
                return Tier.Refused;
            }
        }

        return Tier.Measured;
    }
}
