namespace Brink.Searching;

/// <summary>Where a solver's local searches have ended. Run files store it, so no member may be renamed.</summary>
/// <param name="Starts">How many searches from independent starts were followed to their end.</param>
/// <param name="StartsAtBest">How many of those led to the best point.</param>
/// <param name="GivenUp">How many more were given up on their way, since they could not win.</param>
/// <param name="Others">The best few feasible places besides, best first.</param>
internal sealed record SearchEnds(int Starts, int StartsAtBest, int GivenUp, SearchEnd[] Others);

/// <summary>A place where local searches ended.</summary>
/// <param name="Variables">As the model saw them.</param>
/// <param name="Cost">The cost there.</param>
/// <param name="Starts">How many independent starts led there.</param>
/// <param name="IsOptimum">Whether a search converged there. If not, it only came to rest near there.</param>
internal sealed record SearchEnd(double[] Variables, double Cost, int Starts, bool IsOptimum);
