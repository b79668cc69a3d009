using Brink.Searching;
using Brink.Solvers.Episodes;
using Brink.Solvers.Local;

namespace Brink.Solvers.Auto;

/// <summary>
/// A solver for limits that give no amounts, which takes over when verdicts or failures stand in the local search's way.
/// It is started afresh whenever it stops.
/// </summary>
internal sealed class BoundaryRuns(ScaledProblem problem, LocalSearch local, AutoParts part, double claim, Func<ulong, ISolver> create)
    : IPart
{
    private NestedSolver? _guest;
    private bool _hasRun;
    private int _fruitlessRuns;
    private Evaluation? _bestAtStart;

    public double Claim => problem.Uses(part) && (local.IsBlocked || IsOnlyLead) ? claim / (1 + FruitlessRuns) : 0;

    public bool IsReentrant => false;

    // Where it was called in because no point worked, the local search may never get a start from which to be blocked.
    private bool IsOnlyLead => local.EndingAtBest is null && _hasRun;

    // Runs that had no point to start from say nothing against one that has.
    private int FruitlessRuns => _bestAtStart is not { IsUsable: true } && problem.Best is { IsUsable: true } ? 0 : _fruitlessRuns;

    public async Work<Evaluation?> Episode()
    {
        _hasRun = true;
        if (_guest is null)
        {
            _guest = new NestedSolver(problem, create(problem.Random.NextBits()));
            (_fruitlessRuns, _bestAtStart) = (FruitlessRuns, problem.Best);
        }

        var guest = _guest;
        guest.ShowBest();
        var found = await guest.RunFor(20 * (problem.Box.Count + 2));
        if (guest.HasStopped)
        {
            (_guest, _fruitlessRuns) = (null, found?.IsProgressOver(_bestAtStart) == true ? 0 : _fruitlessRuns + 1);
        }

        return found;
    }
}
