using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>What all descents in one box share, so that each profits from what the earlier ones found out.</summary>
internal sealed class SqpWorkspace
{
    public SqpWorkspace(ScaledProblem problem, LocalOptima optima, NearestSlopes slopes, AutoParts parts, bool isPrecise = false)
    {
        IsPrecise = isPrecise;
        Scales = parts.HasFlag(AutoParts.Scale) && !isPrecise ? new ScaleReview(problem) : null;
        Problem = problem;
        Optima = optima;
        Slopes = slopes;
        Parts = parts;
        Noise = new NoiseEstimator(problem, parts.HasFlag(AutoParts.Noise), isPrecise);
        Jumps = new JumpLocator(problem);
        Sparsity = new SparsityPattern(problem.FunctionCount, problem.Box.Count);
        Array.ForEach(problem.Scoring.Composed, composed => Sparsity.Ignore(composed.Function));
        Jacobian = new JacobianEstimator(problem, Noise, Sparsity, parts.HasFlag(AutoParts.Sparsity));
        Subproblem = new SqpSubproblem(problem, Noise);
    }

    public ScaledProblem Problem { get; }

    public LocalOptima Optima { get; }

    public NearestSlopes Slopes { get; }

    public AutoParts Parts { get; }

    /// <summary>Whether descents use central differences, and go on until only rounding is left.</summary>
    public bool IsPrecise { get; }

    /// <summary>Null where the scales are not to be changed.</summary>
    public ScaleReview? Scales { get; }

    public NoiseEstimator Noise { get; }

    public JumpLocator Jumps { get; }

    public SparsityPattern Sparsity { get; }

    public JacobianEstimator Jacobian { get; }

    public SqpSubproblem Subproblem { get; }

    public QuadraticModel NewModel(Evaluation centre) => new(Problem, Sparsity, centre, IsPrecise);
}
