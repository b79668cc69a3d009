using Brink.Problems;

namespace Brink.Searching;

/// <summary>One turn of one part: what it has cost, and why it ended.</summary>
/// <param name="number">From 1, in the order of beginning.</param>
/// <param name="part">The part's name, which its evaluations carry.</param>
internal sealed class Episode(int number, string part)
{
    // Points that are rejected or known cost no evaluation, but a part that proposes nothing else must still use up its share.
    private const double IdlePointCost = 0.2;

    public int Number => number;

    public string Part => part;

    public long Evaluations { get; private set; }

    /// <summary>The evaluations, and a little for each point that was rejected or known.</summary>
    public double Spent { get; private set; }

    /// <summary>The points that were rejected or known since its last evaluation.</summary>
    public long IdleInARow { get; private set; }

    /// <summary>Why its latest search ended, in words for the log.</summary>
    public string Ending { get; set; } = "its points are evaluated";

    /// <summary>What a judged batch adds to <see cref="Spent"/>.</summary>
    public static double CostOf(Batch batch) => batch.Admitted + (IdlePointCost * (batch.Count - batch.Admitted));

    public void Charge(Batch batch)
    {
        var idle = batch.Count - batch.Admitted;
        Evaluations += batch.Admitted;
        Spent += CostOf(batch);
        IdleInARow = batch.Admitted > 0 ? 0 : IdleInARow + idle;
    }

    public override string ToString() => FormattableString.Invariant($"episode {number} ({part})");
}

/// <summary>Unwinds an episode that has long proposed only points that are known or rejected.</summary>
internal sealed class EpisodeStalledException() : Exception("The episode proposes no new points.");
