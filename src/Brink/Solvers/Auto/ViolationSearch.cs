using Brink.Evolution;
using Brink.Searching;
using Brink.Solvers.Cma;
using static Brink.Solvers.Auto.AutoParameters.Cma;

namespace Brink.Solvers.Auto;

/// <summary>
/// While no point is feasible, runs CMA-ES on the summed violation. The other parts weigh each row by its own scale, so they
/// stop short of the least violating point, which is the answer if none is feasible.
/// </summary>
internal sealed class ViolationSearch(ScaledProblem problem) : IPart
{
    private NestedSolver? _run;
    private double _lastEnd = double.PositiveInfinity;

    public string Name => "violation";

    public Claim? Claim => problem.Box.HasReals && HasWork && problem.Context.Evaluations > DelayADimension * problem.Box.Count
        ? new(ViolationShare, "no point is feasible yet")
        : null;

    public bool IsReentrant => false;

    private bool HasWork => problem.Best is { IsUsable: true, IsFeasible: false } best
        && (_run is not null || best.Violation < ViolationRestartRatio * _lastEnd);

    public async Work<Evaluation?> RunEpisode()
    {
        _run ??= NewRun();
        var found = await _run.Advance();
        if (_run.HasStopped || _run.Spread < ViolationSpread)
        {
            _run = null;
            _lastEnd = problem.Best!.Violation;
            problem.Episode.Ending = "its run has converged";
        }

        return found;
    }

    private NestedSolver NewRun()
    {
        var offspring = CmaParameters.DefaultOffspring(problem.Box.Count);
        var ranking = new HandlerRanking(problem.Context, new FeasibleFirst(Admission.Measured), offspring, offspring / 2);
        return CmaRuns.Around(problem, problem.Best!.Coordinates, ViolationStep, offspring, ranking);
    }
}
