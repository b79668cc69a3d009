using Brink.Searching;

namespace Brink.Solvers.Auto;

/// <summary>One way of searching, which works in episodes between which the budget can move elsewhere.</summary>
internal interface IPart
{
    /// <summary>Its claim on the budget before its record is considered; 0 when it cannot help now.</summary>
    double Claim { get; }

    /// <summary>Whether several of its episodes can be under way at once.</summary>
    bool IsReentrant { get; }

    /// <summary>Searches for a while, and gives the best point that it met.</summary>
    Work<Evaluation?> Episode();
}
