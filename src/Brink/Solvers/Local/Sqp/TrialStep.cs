using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Extrapolating;

namespace Brink.Solvers.Local;

/// <summary>The step that a subproblem recommends.</summary>
/// <param name="Move">From the model's centre.</param>
/// <param name="Gain">The predicted fall in merit.</param>
internal sealed record TrialStep(double[] Move, double Gain)
{
    /// <summary>In the maximum norm.</summary>
    public double Length { get; } = Spans.MaxNorm(Move);

    /// <summary>Whether the linearised constraints cannot be met nearby, so that it only reduces their violation.</summary>
    public bool IsRestoring { get; init; }

    /// <summary>The predicted change of cost.</summary>
    public double CostChange { get; init; }

    /// <summary>The number of directions that no constraint or bound pins down.</summary>
    public int DegreesOfFreedom { get; init; }

    /// <summary>Whether much of the gain comes from removing a violation.</summary>
    public bool IsCorrection => Gain + CostChange > CorrectionShare * Gain;

    /// <summary>What the trace says of its end.</summary>
    public string Purpose => IsRestoring ? "restoration" : "step";

    /// <summary>Where it leads.</summary>
    public double[] From(Evaluation centre) => centre.X.Map((x, i) => x + Move[i]);
}
