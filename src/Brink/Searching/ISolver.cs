using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// A deterministic ask/tell machine: given its seed and the answers so far, it offers the next points. It never calls the
/// user's code, reads a clock, touches a file or starts a thread.
/// </summary>
internal interface ISolver
{
    /// <summary>
    /// Why it has no more to offer: converged, out of generations (budget), stalled or diverging; null while it goes on.
    /// When a target is set, a converged solver is replaced by a fresh one.
    /// </summary>
    Status? Stop { get; }

    /// <summary>Whether nothing changes around the best point; null if it has not looked.</summary>
    bool? IsOnPlateau => null;

    /// <summary>Whether the model may be random, so that the run should repeat a point to find out.</summary>
    bool SuspectsNoise => false;

    /// <summary>For a fit, the gradients that it has measured nearest to the best point; null if it measures none.</summary>
    Slopes? FitSlopes => null;

    /// <summary>Where its local searches have ended; null if it makes none.</summary>
    SearchEnds? Ends => null;

    /// <summary>
    /// Shows it judged points that it did not ask for, before its first ask: known points, then the user's start. The batch is
    /// only lent.
    /// </summary>
    void Learn(Batch batch);

    /// <summary>
    /// The next points, in a batch that it owns and leaves alone until it is told. With
    /// <see cref="SolverContext.PointsInFlight"/> above 0 it is asked again while fewer than that many are being evaluated. It
    /// gives null if it needs an answer first, or has just stopped.
    /// </summary>
    Batch? Ask();

    /// <summary>Gives back the oldest batch that it asked for, with every point answered, rejected or known.</summary>
    void Tell(Batch batch);

    /// <summary>
    /// The fall in cost for each unit by which a row's limit of 0 is raised, at the given feasible point; null or NaN
    /// where unknown.
    /// </summary>
    double[]? ShadowPrices(double[] x, double cost) => null;
}
