using Brink.Searching;
using Brink.Solvers.Boundary;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Boundaries;

namespace Brink.Solvers.Auto;

/// <summary>Runs of the boundary solver, which take over when verdicts or failures stand in the local search's way.</summary>
internal sealed class BoundaryRuns(ScaledProblem problem, LocalSearch local) : IPart
{
    private NestedSolver? _run;
    private Evaluation? _bestAtStart;
    private bool _hasRun;
    private int _fruitlessRuns;

    public string Name => "boundary";

    public Claim? Claim => local.Findings.IsBlocked || IsOnlyLead
        ? new(Share / (1 + FruitlessRuns), "verdicts or failures bar the way")
        : null;

    public bool IsReentrant => false;

    // Where it was called in because no point worked, the local search may never get a start from which to be blocked.
    private bool IsOnlyLead => local.Findings.EndingAtBest is null && _hasRun;

    // Runs that had no point to start from say nothing against one that has.
    private int FruitlessRuns =>
        _bestAtStart is not { IsUsable: true } && problem.Best is { IsUsable: true } ? 0 : _fruitlessRuns;

    public async Work<Evaluation?> RunEpisode()
    {
        _hasRun = true;
        if (_run is null)
        {
            _run = new NestedSolver(problem, new BoundarySolver(problem.Context, problem.Random.NextBits()));
            _fruitlessRuns = FruitlessRuns;
            _bestAtStart = problem.Best;
        }

        _run.ShowBest();
        var found = await _run.Advance();
        if (_run.HasStopped)
        {
            _run = null;
            _fruitlessRuns = Portfolio.IsProgress(problem, found, over: _bestAtStart) ? 0 : _fruitlessRuns + 1;
        }

        return found;
    }
}
