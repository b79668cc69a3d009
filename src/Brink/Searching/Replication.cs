namespace Brink.Searching;

/// <summary>
/// The purposes by which a solver tells the gate that it evaluates a point anew, and what the replicates must show. Run files
/// keep the purposes, and a stored result is rebuilt from them, so the words must not change.
/// </summary>
internal static class Replication
{
    /// <summary>One of two more evaluations of a point, which show whether the model is random.</summary>
    public const string Repeat = "repeat";

    /// <summary>A replicate of the point that the search now finds most promising.</summary>
    public const string Centre = "centre";

    /// <summary>A replicate of the point that the search has ended on.</summary>
    public const string Confirm = "confirm";

    /// <summary>A constraint is not confirmed by fewer replicates, since a few draws can easily be equal.</summary>
    public const int Fewest = 5;

    /// <summary>A verdict that has ever been false holds only if it is so at most this often, with 95% confidence.</summary>
    public const double MostFalseRate = 0.05;

    /// <summary>Where the model fails more often than this, the means describe the exception.</summary>
    public const double MostFailureRate = 0.5;
}
