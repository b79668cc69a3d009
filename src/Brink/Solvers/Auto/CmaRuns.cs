using Brink.Searching;
using Brink.Solvers.Cma;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Cma;

namespace Brink.Solvers.Auto;

/// <summary>
/// Runs of CMA-ES. Small ones refine the best point where gradients mislead, as under ripple. Global ones double their population
/// each time (Auger and Hansen, 2005), and so see the broad shape under many local optima.
/// </summary>
internal sealed class CmaRuns(ScaledProblem problem, LocalSearch local, LastCheck? check) : IPart
{
    private NestedSolver? _run;
    private Evaluation? _refined;
    private bool _isRefining;
    private int _globalRuns;

    public string Name => "cma";

    public Claim? Claim
    {
        get
        {
            if (problem.Best is not { IsUsable: true } || problem.Box.Labelled.Length == problem.Box.Count)
            {
                return null;
            }

            if (IsRefining)
            {
                return new(RefiningShare, "descents may have stopped short of the optimum");
            }

            var isEarly = problem.Context.Evaluations < DelayADimension * problem.Box.Count && local.Uses(AutoParts.Local);
            return isEarly ? null : new(GlobalShare, "a population may see a broad trend that descents miss");
        }
    }

    public bool IsReentrant => false;

    /// <summary>Whether a run around the best point is under way or due.</summary>
    public bool IsRefining => (_isRefining && _run is not null) || NeedsRefining;

    private bool NeedsRefining => problem.Box.HasReals && (local.Findings.MayHaveStoppedShort || check?.IsUneven == true)
        && problem.Best is { IsUsable: true } best
        && (_refined is null || (best.IsBetterThan(_refined) && problem.Scale.Distance(best, _refined) > RefinedDistance));

    /// <summary>A run whose first step sizes are this share of each scale in the problem's box.</summary>
    public static NestedSolver Around(ScaledProblem problem, double[] mean, double step, int offspring, IRanking? ranking = null)
    {
        var box = problem.Box;
        var steps = mean.Map((x, i) => box.ScaleAt(i, x) * Math.Max(step, LeastGridStep * box.Grid[i]));
        var parameters = new CmaParameters(box.Count, offspring, adaptsCovariance: box.Count <= MostCovariedDimensions);
        var seed = problem.Random.NextBits();
        return new(problem, new CmaRun(problem.Context, seed, mean, steps, parameters, ranking), labelled: mean);
    }

    public async Work<Evaluation?> RunEpisode()
    {
        _run = _run is null || (NeedsRefining && !_isRefining && check?.IsUneven == true) ? NewRun() : _run;
        var found = await _run.Advance() is { } point ? problem.Take(point) : null;
        if (_isRefining && found?.IsBetterThan(_refined) == true)
        {
            _refined = found;
        }

        // Closing in is the local search's job, unless that has proved unable to.
        var isLeading = found is not null && problem.IsLeading(found);
        var noise = HandOverInNoiseLengths * local.Findings.NoiseLength;
        var handsOver = _isRefining
            ? _run.Spread < Math.Max(noise, isLeading ? LeadingHandOver : LaggingHandOver)
            : _run.Spread < GlobalHandOver && local.Uses(AutoParts.Local);
        if (!_run.HasStopped && !handsOver)
        {
            return found;
        }

        _run = null;
        problem.Episode.Ending = "its run has converged";
        return found is null || (_isRefining && !isLeading) ? found : await local.From(found, PolishRadius);
    }

    private NestedSolver NewRun()
    {
        var usual = CmaParameters.DefaultOffspring(problem.Box.Count);
        _isRefining = NeedsRefining;
        if (_isRefining)
        {
            _refined = problem.Best!;
            var box = local.Findings.BoxAtBest.HasLogs ? problem.Box : local.Findings.BoxAtBest;
            var step = local.Findings.IsNoisy ? RefiningStepUnderNoise : RefiningStep;
            return Around(problem.In(box), _refined.Coordinates, step, check?.IsUneven == true ? UnevenFactor * usual : usual);
        }

        var offspring = (int)Math.Min(problem.MostHeld(LargestPopulation), usual * Math.Pow(2, ++_globalRuns));
        var mean = problem.Box.FromUnit(problem.Box.Random(problem.Random));

        // A run keeps its labels, and every second one those of the best point.
        Array.ForEach(_globalRuns % 2 == 1 ? problem.Box.Labelled : [], i => mean[i] = problem.Best!.Coordinates[i]);
        return Around(problem, mean, GlobalStep, offspring);
    }
}
