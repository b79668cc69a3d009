using Brink.Searching;

namespace Brink.Solvers.Auto;

/// <summary>One way of searching, which works in episodes between which the budget can move elsewhere.</summary>
internal interface IPart
{
    /// <summary>What the trace and the log call it.</summary>
    string Name { get; }

    /// <summary>Null while it cannot help.</summary>
    Claim? Claim { get; }

    /// <summary>Whether several of its episodes can be under way at once.</summary>
    bool IsReentrant { get; }

    /// <summary>Searches for a while, and gives the best point that it met, in the unit box.</summary>
    Work<Evaluation?> RunEpisode();
}

/// <summary>A part's claim on the budget, before its record is considered.</summary>
/// <param name="Share">Above 0, and relative to the other parts'.</param>
/// <param name="Reason">Why it can help now, in words for the log.</param>
internal readonly record struct Claim(double Share, string Reason);
