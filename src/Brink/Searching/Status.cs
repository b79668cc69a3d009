namespace Brink;

/// <summary>
/// Why a run stopped. Later releases may add reasons. Whether the point is a solution is told by <see cref="Result.Feasible"/>.
/// </summary>
public enum Status
{
    /// <summary>It has not stopped yet.</summary>
    Running,

    /// <summary>A feasible point reached <see cref="SolveOptions.Target"/>.</summary>
    Target,

    /// <summary>The solver expects no further progress.</summary>
    Converged,

    /// <summary>Every point was tried.</summary>
    Exhausted,

    /// <summary>The limit on evaluations, time or generations was reached.</summary>
    Budget,

    /// <summary>Nearly every new point was rejected by a bound or a hard constraint, or was known already.</summary>
    Stalled,

    /// <summary>The caller cancelled it.</summary>
    Cancelled,

    /// <summary>The objective kept improving as a variable without a bound ran off.</summary>
    Diverging,

    /// <summary>The model threw, or an evaluation could not be stored.</summary>
    Failed,

    /// <summary>Nothing changed near the start, and no better point was found. The optimum may be far away.</summary>
    Flat,
}
