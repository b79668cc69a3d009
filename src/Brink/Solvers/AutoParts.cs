namespace Brink.Solvers;

/// <summary>The parts of the default solver, which can be switched off to measure what each contributes.</summary>
[Flags]
internal enum AutoParts
{
    None = 0,

    /// <summary>Every model-based local search.</summary>
    Local = 1 << 0,

    /// <summary>Steps on gradients that were extrapolated, not measured.</summary>
    Extrapolation = 1 << 1,

    /// <summary>Saving evaluations on derivatives that have proved constant.</summary>
    Sparsity = 1 << 2,

    /// <summary>Noticing ripple and rounded outputs.</summary>
    Noise = 1 << 3,

    /// <summary>Finding jumps in the cost.</summary>
    Jumps = 1 << 4,

    /// <summary>Following kinks by the bundle method.</summary>
    Bundle = 1 << 5,

    /// <summary>Trying neighbouring integers and rounded values.</summary>
    Neighbours = 1 << 6,

    /// <summary>Local searches in the logarithms of wide, positive variables.</summary>
    Logarithms = 1 << 7,

    /// <summary>Learning each variable's scale where its window proves wrong.</summary>
    Scale = 1 << 8,

    Hopping = 1 << 9,

    Cma = 1 << 10,

    /// <summary>Learning a boundary from verdicts and failures.</summary>
    Boundary = 1 << 11,

    /// <summary>The last check of the best point.</summary>
    Check = 1 << 12,

    /// <summary>Modelling residuals and the arguments of max, min and abs, and searching the branches of an or.</summary>
    Structure = 1 << 13,

    /// <summary>Using the formulas that need no output to spare simulations.</summary>
    FreeFormulas = 1 << 14,

    /// <summary>A Gaussian process of all points, for costly models.</summary>
    Surrogate = 1 << 15,

    /// <summary>With several objectives, points between neighbours on the front.</summary>
    Interpolation = 1 << 16,

    /// <summary>With several objectives, mutating and crossing the points of the front.</summary>
    Variation = 1 << 17,

    /// <summary>With several objectives, global searches of one cost.</summary>
    Global = 1 << 18,

    /// <summary>With several objectives, global searches along one variable at a time.</summary>
    Sweeps = 1 << 19,

    All = (1 << 20) - 1,
}
