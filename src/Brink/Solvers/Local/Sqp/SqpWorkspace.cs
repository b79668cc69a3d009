using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>What the local searches of one run share, so that each profits from what the earlier ones found out.</summary>
internal sealed class SqpWorkspace
{
    public SqpWorkspace(ScaledProblem problem, LocalOptima optima)
    {
        (Problem, Ripple, Cliffs, Structure) =
            (problem, new NoiseEstimator(problem), new JumpLocator(problem), new SparsityPattern(problem.FunctionCount, problem.Box.Count));
        (Differences, Planner, Optima) = (new JacobianEstimator(problem, Ripple, Structure), new SqpSubproblem(problem, Ripple), optima);
    }

    public ScaledProblem Problem { get; }

    public NoiseEstimator Ripple { get; }

    public SparsityPattern Structure { get; }

    public JumpLocator Cliffs { get; }

    public JacobianEstimator Differences { get; }

    public SqpSubproblem Planner { get; }

    public LocalOptima Optima { get; }

    public QuadraticModel NewModel(Evaluation centre) => new(Problem, Structure, centre);
}
