namespace Brink.Results;

/// <summary>What a result says about a sum of squares. Run files store it, so no member may be renamed.</summary>
internal sealed record Fit
{
    /// <summary>How many residuals there are.</summary>
    public required int Count { get; init; }

    /// <summary>The residuals less the parameters that were fitted to them.</summary>
    public required int DegreesOfFreedom { get; init; }

    /// <summary>That of a residual of average weight; NaN without degrees of freedom.</summary>
    public required double Deviation { get; init; }

    /// <summary>One for each variable, with NaN where there is none; null if the gradients at the point are unknown.</summary>
    public double[]? StandardErrors { get; init; }

    public string[] Warnings { get; init; } = [];

    /// <summary>The name of the column that gives each point's place; null if that is its number.</summary>
    public string? Abscissa { get; init; }

    /// <summary>For plots, so thinned where there are very many.</summary>
    public FitPoint[] Points { get; init; } = [];
}

/// <summary>One residual, and the two values whose difference it is. Those are NaN where the formulas do not show them.</summary>
internal sealed record FitPoint(double Place, double Residual, double Measured, double Fitted);
