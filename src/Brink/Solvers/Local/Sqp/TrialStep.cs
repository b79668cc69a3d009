using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>The step that a local model recommends.</summary>
/// <param name="Step">The move from the model's centre.</param>
/// <param name="Gain">The fall in merit that it promises.</param>
internal sealed record TrialStep(double[] Step, double Gain)
{
    public double Length { get; } = Step.Max(Math.Abs);

    /// <summary>Whether the linearised constraints cannot be met nearby, so that it only reduces their violation.</summary>
    public bool IsRestoring { get; init; }

    /// <summary>The predicted change of cost.</summary>
    public double CostChange { get; init; }

    /// <summary>The number of directions that no constraint or bound pins down.</summary>
    public int Freedom { get; init; }

    /// <summary>Whether much of the gain comes from removing a violation.</summary>
    public bool IsCorrection => Gain + CostChange > 0.3 * Gain;

    /// <summary>Where it leads.</summary>
    public double[] From(Evaluation centre) => [.. centre.X.Select((x, i) => x + Step[i])];
}
