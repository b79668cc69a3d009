using Brink.Judging;
using static Brink.Results.ExplainingParameters.Failures;

namespace Brink.Results;

/// <summary>The one condition on one variable that best parts the failed points from the others: a decision stump.</summary>
/// <param name="Variable">The variable's place.</param>
/// <param name="Side">1 for values from <paramref name="Value"/> up, −1 for those up to it, and 0 for that label.</param>
/// <param name="Value">A value that was tried.</param>
/// <param name="RateInside">The share of the points that failed where the condition holds.</param>
/// <param name="RateOutside">The same where it does not.</param>
internal sealed record FailureRegion(int Variable, int Side, double Value, double RateInside, double RateOutside)
{
    /// <summary>Null where no condition explains much, or chance could have done as well.</summary>
    public static FailureRegion? Of(Evidence evidence)
    {
        KeptPoint[] points = [.. evidence.Failed, .. evidence.Answered];
        var whole = Tally.Of(points);
        FailureRegion? best = null;
        var leastEntropy = (1 - LeastExplained) * whole.Entropy;
        var splits = 0;
        foreach (var i in Enumerable.Range(0, evidence.Layout.Names.VariableCount))
        {
            var isLabel = evidence.Layout.Space.Axes[i].IsUnordered;
            var groups = points.GroupBy(point => point.Variables[i]).OrderBy(group => group.Key).ToArray();
            var below = default(Tally);
            for (var g = 0; g < groups.Length - (isLabel ? 0 : 1); g++, splits++)
            {
                below = isLabel ? Tally.Of(groups[g]) : below.Plus(Tally.Of(groups[g]), sign: 1);
                var rest = whole.Plus(below, sign: -1);
                if (below.Entropy + rest.Entropy < leastEntropy && (!isLabel || below.Rate > rest.Rate))
                {
                    leastEntropy = below.Entropy + rest.Entropy;
                    best = below.Rate > rest.Rate ? new(i, isLabel ? 0 : -1, groups[g].Key, below.Rate, rest.Rate)
                        : new(i, 1, groups[g + 1].Key, rest.Rate, below.Rate);
                }
            }
        }

        // The G test, on as many points as were kept.
        var statistic = 2 * (whole.Entropy - leastEntropy) * points.Length / whole.Count;
        return statistic > LeastEvidence + (2 * Math.Log(splits)) ? best : null;
    }

    private readonly record struct Tally(double Failed, double Count)
    {
        public double Rate => Failed / Count;

        /// <summary>In nats, of all the points' fates together.</summary>
        public double Entropy => Rate is > 0 and < 1 ? -(Failed * Math.Log(Rate)) - ((Count - Failed) * Math.Log(1 - Rate)) : 0;

        public static Tally Of(IEnumerable<KeptPoint> points) => points.Aggregate(default(Tally),
            (sum, point) => sum.Plus(new(point.Failure is null ? 0 : point.Weight, point.Weight), sign: 1));

        public Tally Plus(Tally other, int sign) => new(Failed + (sign * other.Failed), Count + (sign * other.Count));
    }
}
