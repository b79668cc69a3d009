namespace Brink.Problems;

/// <summary>The numbers by which hard equalities are held. They were tried on mixtures of 3 to 30 shares.</summary>
internal static class EqualityParameters
{
    /// <summary>The algebra is dense, so its time grows with the cube of these.</summary>
    public const int MostEquations = 1000, MostVariables = 1000;

    /// <summary>No evaluated point misses an equality by more than this share of the size of its terms.</summary>
    public const double LargestMiss = 1e-12;

    /// <summary>A sum this small beside its terms is a rounding error, and stands for 0.</summary>
    public const double RoundingShare = 1e-13;

    /// <summary>A ratio this near to a whole number is one.</summary>
    public const double WholeRatio = 1e-9;

    /// <summary>Ranges can narrow each other for ever, and each pass gains less.</summary>
    public const int NarrowingPasses = 8;

    /// <summary>A dependent variable loses its log scale, so such a range counts as this much narrower.</summary>
    public const double LogPivotShare = 0.1;

    /// <summary>The centre keeps the first of these shares of each range from its bounds that the equalities allow.</summary>
    public static readonly double[] CentreMargins = [1.0 / 4, 1.0 / 16, 1.0 / 64, 1.0 / 256, 1.0 / 4096, 1.0 / 1048576];

    /// <summary>How often a random walk moves each coordinate.</summary>
    public const int WalkSweeps = 4;

    /// <summary>First steps together move a dependent variable by this multiple of its room at the centre.</summary>
    public const double StepInRooms = 1;
}
