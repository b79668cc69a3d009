using Brink.Problems;

namespace Brink.Searching;

/// <summary>A judged point. Its arrays are never changed, so any number of solvers may keep it.</summary>
/// <param name="X">The search coordinates, or their image in a <see cref="UnitBox"/> for a method that works in one.</param>
/// <param name="Values">The functions: the cost, and then each row. NaN where unknown.</param>
/// <param name="Fitness">Its place in the order.</param>
internal sealed record Evaluation(double[] X, double[] Values, Fitness Fitness)
{
    private const double GainfulViolationRatio = 0.9;

    /// <summary>The search coordinates, in whichever box it is seen. A wide box would round small ones away.</summary>
    public double[] Coordinates { get; init; } = X;

    /// <summary>What the model gave.</summary>
    public double[] Outputs { get; init; } = [];

    public double Cost => Values[0];

    public double Violation => Fitness.Violation;

    public bool IsFeasible => Violation == 0;

    /// <summary>Whether the model gave every number, and every verdict is true.</summary>
    public bool IsMeasured => Fitness.Tier == Tier.Measured;

    /// <summary>Whether it is measured and no row is infinite, so that slopes can be taken from it.</summary>
    public bool IsUsable { get; } = Fitness.Tier == Tier.Measured && AreFinite(Values);

    public bool IsForbidden => Fitness.Tier == Tier.Forbidden;

    public bool HasFailed => Fitness.Tier == Tier.Failed;

    /// <summary>Those of so many objectives, where there are several.</summary>
    public ReadOnlySpan<double> Costs(int objectives) => Values.AsSpan(1, objectives);

    /// <summary>Copies a judged lane.</summary>
    public static Evaluation Of(Batch batch, int lane)
    {
        var fitness = Fitness.Of(batch, lane);
        var values = new double[batch.RowCount + 1];
        if (fitness.Tier == Tier.Failed)
        {
            Array.Fill(values, double.NaN);
        }
        else
        {
            values[0] = batch.Cost[lane];
            batch.Read(batch.Rows, lane, values.AsSpan(1));
        }

        var hasOutputs = batch.OutputCount > 0 && fitness.Tier <= Tier.Refused;
        return new(batch.Lane(batch.X, lane), values, fitness) { Outputs = hasOutputs ? batch.Lane(batch.Outputs, lane) : [] };
    }

    /// <summary>The best of a judged batch and an earlier best. A point that failed is never taken.</summary>
    public static Evaluation? BestOf(Batch batch, Evaluation? best)
    {
        var bar = best?.Fitness ?? Fitness.Worst;
        var bestLane = -1;
        for (var lane = 0; lane < batch.Count; lane++)
        {
            var fitness = Fitness.Of(batch, lane);
            if (fitness.Tier != Tier.Failed && fitness.IsBetterThan(bar))
            {
                bar = fitness;
                bestLane = lane;
            }
        }

        return bestLane < 0 ? best : Of(batch, bestLane);
    }

    /// <summary>The better of two, and the first of equals.</summary>
    public static Evaluation Better(Evaluation? first, Evaluation second) => second.IsBetterThan(first) ? second : first!;

    public bool IsBetterThan(Evaluation? other) => other is null || Fitness.IsBetterThan(other.Fitness);

    /// <summary>
    /// Whether it is better by more than polish: by this share of the cost or, where the other is infeasible, by a tenth of the
    /// violation.
    /// </summary>
    public bool Gains(Evaluation over, double share) => IsBetterThan(over) && (over.IsFeasible
        ? over.Cost - Cost > share * Math.Abs(over.Cost)
        : Violation < GainfulViolationRatio * over.Violation);

    /// <summary>The distance in the maximum norm.</summary>
    public double DistanceTo(ReadOnlySpan<double> x)
    {
        var distance = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(x[i] - X[i]));
        }

        return distance;
    }

    /// <summary>Puts it into a lane as a judged point, to show to <see cref="ISolver.Learn"/>.</summary>
    public void WriteTo(Batch batch, int lane)
    {
        batch.Write(batch.X, lane, X);
        batch.Write(batch.Rows, lane, Values.AsSpan(1));
        batch.Write(batch.Outputs, lane, Outputs);
        batch.Cost[lane] = Cost;
        batch.Violation[lane] = Violation;
        batch.Fates[lane] = IsForbidden ? Fate.Rejected : Fate.Known;
    }

    private static bool AreFinite(double[] values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }
}
