namespace Brink.Searching;

/// <summary>What a run has spent, and the limits in force. The gate advances it.</summary>
/// <param name="limits">Every change of limits, oldest first.</param>
/// <param name="spent">The evaluations that were paid for before this run's first.</param>
internal sealed class Budget(IReadOnlyList<Limits> limits, long spent = 0)
{
    /// <summary>The evaluations judged so far.</summary>
    public long Evaluations { get; set; } = spent;

    /// <summary>The limits that can end the run. It went on past the earlier ones.</summary>
    public Limits Latest => limits[^1];

    /// <summary>The limits that were in force at this count, which is what a solver must see in a replay.</summary>
    public Limits Current
    {
        get
        {
            var index = limits.Count - 1;
            while (index > 0 && limits[index].From > Evaluations)
            {
                index--;
            }

            return limits[index];
        }
    }
}
