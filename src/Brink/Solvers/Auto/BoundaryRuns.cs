using Brink.Searching;
using Brink.Solvers.Boundary;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Boundaries;

namespace Brink.Solvers.Auto;

/// <summary>
/// Runs of the boundary solver, which take over when verdicts or failures stand in the local search's way. Each run keeps one
/// combination of labels: first the best point's, and then those that differ from it in one choice.
/// </summary>
internal sealed class BoundaryRuns(ScaledProblem problem, LocalSearch local) : IPart
{
    private readonly TriedLabels _tried = new(problem.Box);
    private NestedSolver? _run;
    private Evaluation? _bestAtStart;
    private bool _hasRun;
    private int _fruitlessRuns;
    private int _blindEpisodes;

    public string Name => "boundary";

    public Claim? Claim => local.Findings.IsBlocked || IsOnlyLead
        ? new(Share / (1 + FruitlessRuns), "verdicts or failures bar the way")
        : null;

    public bool IsReentrant => false;

    /// <summary>Whether descents cannot judge the other labels, and its own runs have not yet.</summary>
    public bool HasLabelsToTry => problem.Box.Choices.Length > 0 && Claim is not null && UntriedLabels() is not null;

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
            var labelled = UntriedLabels() ?? (problem.Best is { IsMeasured: true } best ? best.Coordinates : null);
            _run = new NestedSolver(problem, new BoundarySolver(problem.Context, problem.Random.NextBits()), labelled);
            _fruitlessRuns = FruitlessRuns;
            _bestAtStart = problem.Best;
        }

        _run.ShowBest();
        var found = await _run.Advance();

        // Some labels work nowhere.
        _blindEpisodes = _run.Labelled is null || found is { IsMeasured: true } ? 0 : _blindEpisodes + 1;
        if (_run.HasStopped || (_blindEpisodes >= MostBlindEpisodes && HasOtherLabels(_run)))
        {
            var hasProgressed = Portfolio.IsProgress(problem, found, over: _bestAtStart);
            _fruitlessRuns = hasProgressed ? 0 : _fruitlessRuns + (HasLabelsToTry ? 0 : 1);
            if (_run.Labelled is { } labelled)
            {
                _tried.Add(labelled);
            }

            _run = null;
            _blindEpisodes = 0;
        }

        return found;
    }

    private bool HasOtherLabels(NestedSolver run) => !problem.Box.HaveSameLabels(run.Labelled!, problem.Best!.Coordinates);

    private double[]? UntriedLabels() => problem.Box is { HasReals: true, Choices.Length: > 0 } box
        && problem.Best is { IsMeasured: true } best
        ? box.Neighbours(best.X, box.Choices).Prepend(best.X).Select(box.FromUnit).FirstOrDefault(x => !_tried.Contains(x))
        : null;
}
