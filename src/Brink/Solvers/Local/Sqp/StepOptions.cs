namespace Brink.Solvers.Local;

/// <summary>What a descent has learnt about its model, or wants to try with it.</summary>
internal sealed record StepOptions
{
    /// <summary>A factor on B.</summary>
    public double CurvatureScale { get; init; } = 1;

    /// <summary>
    /// Whether B takes in the residuals' own curvature. Gauss–Newton leaves it out, which is best while the cost falls fast
    /// (Fletcher and Xu, 1987, "Hybrid methods for nonlinear least squares").
    /// </summary>
    public bool BendsResiduals { get; init; }

    /// <summary>The branches to take in place of the present ones.</summary>
    public IReadOnlyList<Branch>? Branches { get; init; }
}
