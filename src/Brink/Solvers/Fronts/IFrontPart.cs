using Brink.Searching;

namespace Brink.Solvers.Fronts;

/// <summary>One way of growing a front, which works in episodes between which the budget can move elsewhere.</summary>
internal interface IFrontPart
{
    /// <summary>What the trace and the log call it.</summary>
    string Name { get; }

    /// <summary>Its share while it gains nothing, where the part that gains fastest has 1 more; 0 while it cannot help.</summary>
    double LeastShare { get; }

    /// <summary>The evaluations that it must earn before its first episode.</summary>
    double FirstDebt => 0;

    /// <summary>Whether several of its episodes can be under way at once.</summary>
    bool IsReentrant { get; }

    Work RunEpisode();
}
