using Brink.Searching;
using Brink.Solvers.Auto;
using static Brink.Solvers.Fronts.FrontParameters.Exploring;

namespace Brink.Solvers.Fronts;

/// <summary>
/// The whole default solver on one scalarisation after another, with its restarts, hops and populations. It looks for other
/// pieces of the front and for better local fronts, which the other parts then spread along.
/// </summary>
internal sealed class GlobalSearches(ScaledProblem problem, WorkingFront front, AutoParts parts) : IFrontPart
{
    private readonly GapChooser _gaps = new(front, problem.Random, FrontParameters.Gaps.Depth);
    private readonly Solver _solver = AutoSolver.Of(parts & ~AutoParts.Surrogate & ~AutoParts.Check);
    private readonly int _size = problem.Box.Count + 2;
    private Subproblem? _search;
    private int _searches;
    private long _progress;

    public string Name => "global";

    public double LeastShare => Share + (front.Points is [] ? Math.Pow(problem.Context.Evaluations / (Urgency * _size), 4) : 0);

    public double FirstDebt => Deposit * _size;

    public bool IsReentrant => false;

    public async Work RunEpisode()
    {
        var search = _search ??= NewSearch();
        var before = search.Best;
        var end = search.Proposed + (Turn * _size);
        await search.Advance(() => search.Proposed < end);
        if (search.Best is { } best && (before is null || best.Gains(before, FrontParameters.Descending.LeastGain)))
        {
            _progress = search.Proposed;
        }

        // Later searches are more patient.
        var hasEnded = search.HasStopped
            || (front.Points is not [] && search.Proposed >= _progress + (_searches * Patience * _size));
        _search = hasEnded ? null : search;
        problem.Episode.Ending = hasEnded ? "its search has stopped gaining" : "its turn is over";
    }

    // Ends and gaps take turns.
    private Subproblem NewSearch()
    {
        var k = _searches / 2 % front.Objectives;
        var gap = _searches++ % 2 == 1 && front.Points is not []
            ? _gaps.Draw(FrontParameters.Descending.Draws, fewestNeighbours: 2).FirstOrDefault()
            : null;
        _progress = 0;
        if (gap is not null)
        {
            _gaps.Attempt(gap);
        }

        var goal = gap is null ? Scalarisation.Toward(front, k, SideWeight) : Scalarisation.Into(front, gap, k, SideWeight);
        return new(
            problem, goal.Apply, front.Points is [] && front.Nearest is { } nearest ? [nearest] : front.Points, _solver.Create);
    }
}
