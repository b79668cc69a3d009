using Brink.Records;

namespace Brink;

/// <summary>A point of a front, as the user's own records.</summary>
public sealed class FrontPoint<TDesign, TAnalysis>
{
    internal FrontPoint(FrontPoint details, Binding binding)
    {
        Details = details;
        Design = (TDesign)binding.DesignAt(details.Variables);
        Analysis = (TAnalysis)binding.AnalysisAt(details.Variables);
    }

    /// <summary>The point.</summary>
    public TDesign Design { get; }

    /// <inheritdoc cref="Result{TDesign, TAnalysis}.Analysis"/>
    public TAnalysis Analysis { get; }

    /// <summary>Its objectives and its constraints' margins.</summary>
    public FrontPoint Details { get; }

    /// <inheritdoc cref="FrontPoint.ToString"/>
    public override string ToString() => Details.ToString();
}
