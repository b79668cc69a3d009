using Brink.Records;

namespace Brink;

/// <summary>A result as the user's own records. Check <see cref="Feasible"/> before using it.</summary>
public sealed class Result<TDesign, TAnalysis>
{
    private readonly Binding _binding;

    internal Result(Result details, Binding binding)
    {
        Details = details;
        _binding = binding;
    }

    /// <summary>The best point. With several objectives it is a compromise from the <see cref="Front"/>.</summary>
    public TDesign Design => (TDesign)_binding.DesignAt(Details.Variables);

    /// <summary>What the model gave there. Under noise its members are means, rounded where they are not real numbers.</summary>
    public TAnalysis Analysis => (TAnalysis)_binding.AnalysisAt(Details.Variables);

    /// <inheritdoc cref="Result.Feasible"/>
    public bool Feasible => Details.Feasible;

    /// <inheritdoc cref="Result.Objective"/>
    public double Objective => Details.Objective;

    /// <inheritdoc cref="Result.Front"/>
    public IReadOnlyList<FrontPoint<TDesign, TAnalysis>> Front =>
        field ??= [.. Details.Front.Select(point => new FrontPoint<TDesign, TAnalysis>(point, _binding))];

    /// <summary>All else: the status, the constraints' margins, the counts and the warnings.</summary>
    public Result Details { get; }

    /// <inheritdoc cref="Result.ToString"/>
    public override string ToString() => Details.ToString();
}
