namespace Brink.Modeling.Formulas.Structures;

/// <summary>
/// Bounds the search for structure, which visits a shared node once for each use. What lies beyond it is taken as a whole.
/// </summary>
internal sealed class Allowance
{
    /// <summary>Levels of nesting.</summary>
    public const int DeepestPiece = 24;

    private long _visitsLeft = 1_000_000;

    public bool IsSpent => _visitsLeft < 0;

    public bool Spend(int visits) => (_visitsLeft -= visits) >= 0;
}
