namespace Brink.Searching;

/// <summary>A point in the unit box, and what the model said there.</summary>
/// <param name="X">The coordinates, scaled so that each window runs from 0 to 1.</param>
/// <param name="Values">The cost, and then each row. NaN where unknown.</param>
/// <param name="Violation">The gate's summed violation: 0 if feasible, infinite if the point failed.</param>
/// <param name="IsUsable">Whether every value is finite and every verdict true, so that a model can be built on it.</param>
/// <param name="IsForbidden">Whether a hard constraint turned it away, so that only hard rows are known.</param>
internal sealed record Evaluation(double[] X, double[] Values, double Violation, bool IsUsable, bool IsForbidden)
{
    public double Cost => Values[0];

    public bool IsFeasible => Violation == 0;

    /// <summary>
    /// The less violating point is better, and then the cheaper one. One that was evaluated beats one that was not.
    /// </summary>
    public bool IsBetterThan(Evaluation? other) => other is null
        || (IsUsable != other.IsUsable && !IsFeasible && !other.IsFeasible ? IsUsable
            : Violation < other.Violation || (Violation == other.Violation && Cost < other.Cost));

    /// <summary>Whether it is better by more than polish.</summary>
    public bool IsProgressOver(Evaluation? other) => other is null || (IsBetterThan(other) && (other.IsFeasible
        ? other.Cost - Cost > 1e-6 * Math.Abs(other.Cost) && DistanceTo(other.X) > 1e-4
        : Violation < 0.9 * other.Violation));

    /// <summary>The largest difference in any coordinate.</summary>
    public double DistanceTo(ReadOnlySpan<double> x)
    {
        var distance = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(x[i] - X[i]));
        }

        return distance;
    }
}
