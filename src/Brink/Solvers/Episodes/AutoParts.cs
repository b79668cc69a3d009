namespace Brink.Solvers.Episodes;

/// <summary>The parts of the default solver, which can be switched off to measure what each contributes.</summary>
[Flags]
internal enum AutoParts
{
    None = 0,

    /// <summary>Every model-based local search.</summary>
    Local = 1 << 0,

    /// <summary>Steps on extrapolated slopes.</summary>
    CheapSteps = 1 << 1,

    /// <summary>Saving evaluations on slopes that have proved constant.</summary>
    Structure = 1 << 2,

    /// <summary>Noticing ripple and rounded outputs.</summary>
    Ripple = 1 << 3,

    /// <summary>Finding jumps in the cost.</summary>
    Cliffs = 1 << 4,

    /// <summary>Trying neighbouring integers and rounded values.</summary>
    Neighbours = 1 << 5,

    Hopping = 1 << 6,

    DifferentialEvolution = 1 << 7,

    Cma = 1 << 8,

    /// <summary>Learning a boundary from verdicts and failures.</summary>
    Boundary = 1 << 9,

    Bmo = 1 << 10,

    /// <summary>Local searches in the logarithms of wide, positive variables.</summary>
    Logarithms = 1 << 11,

    /// <summary>Following kinks by the bundle method.</summary>
    Kinks = 1 << 12,

    /// <summary>A closer look where values are tiny beside their ranges.</summary>
    Magnifying = 1 << 13,

    All = (1 << 14) - 1,
}
