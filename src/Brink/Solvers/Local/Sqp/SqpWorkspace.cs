using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>What all descents in one box share, so that each profits from what the earlier ones found out.</summary>
internal sealed class SqpWorkspace
{
    public SqpWorkspace(ScaledProblem problem, LocalOptima optima)
    {
        Problem = problem;
        Optima = optima;
        Noise = new NoiseEstimator(problem);
        Jumps = new JumpLocator(problem);
        Sparsity = new SparsityPattern(problem.FunctionCount, problem.Box.Count);
        Jacobian = new JacobianEstimator(problem, Noise, Sparsity);
        Subproblem = new SqpSubproblem(problem, Noise);
    }

    public ScaledProblem Problem { get; }

    public LocalOptima Optima { get; }

    public NoiseEstimator Noise { get; }

    public JumpLocator Jumps { get; }

    public SparsityPattern Sparsity { get; }

    public JacobianEstimator Jacobian { get; }

    public SqpSubproblem Subproblem { get; }

    public QuadraticModel NewModel(Evaluation centre) => new(Problem, Sparsity, centre);
}
