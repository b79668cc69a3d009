using Brink.Searching;
using Brink.Solvers.Cma;
using Brink.Solvers.Episodes;
using Brink.Solvers.Local;

namespace Brink.Solvers.Auto;

/// <summary>
/// Runs of CMA-ES. Small ones around the best point go on where slopes mislead, as under ripple. Ever larger ones from afar
/// see the broad shape under many local optima.
/// </summary>
internal sealed class CmaRuns(ScaledProblem problem, LocalSearch local) : IPart
{
    private const int MostCovariedDimensions = 300;
    private const int LargestPopulation = 512;

    private NestedSolver? _guest;
    private Evaluation? _refined;
    private bool _isRefining;
    private int _wideRuns;

    /// <summary>Runs from afar wait until the local searches have had their chance.</summary>
    public double Claim => !problem.Uses(AutoParts.Cma) || problem.Best is not { IsUsable: true } ? 0
        : (_isRefining && _guest is not null) || NeedsRefining ? 2
        : problem.Context.Evaluations < 100 * problem.Box.Count && problem.Uses(AutoParts.Local) ? 0
        : 0.5;

    public bool IsReentrant => false;

    private bool NeedsRefining => problem.Box.HasReals && local.MayHaveStoppedShort
        && problem.Best is { } best && (_refined is null || (best.IsBetterThan(_refined) && best.DistanceTo(_refined.X) > 0.01));

    /// <summary>A run whose first steps are this share of each window, but enough to change an integer now and then.</summary>
    public static NestedSolver Around(ScaledProblem problem, double[] mean, double step, int offspring, IRanking? ranking = null)
    {
        var (box, n) = (problem.Box, problem.Box.Count);
        double[] steps = [.. Enumerable.Range(0, n).Select(i => box.WidthOf(i) * Math.Max(step, 0.2 * box.Grid[i]))];
        var parameters = new CmaParameters(n, offspring, adaptsCovariance: n <= MostCovariedDimensions);
        return new(problem, new CmaRun(problem.Context, problem.Random.NextBits(), box.FromUnit(mean), steps, parameters, ranking));
    }

    public async Work<Evaluation?> Episode()
    {
        if (_guest is null || (!_isRefining && NeedsRefining && _guest.Best?.IsBetterThan(problem.Best) != false))
        {
            _guest = NewRun();
        }

        var guest = _guest;
        var found = await guest.RunFor(20 * (problem.Box.Count + 2));
        _refined = _isRefining && found?.IsBetterThan(_refined) == true ? found : _refined;

        // Closing in is the local search's job, unless that has proved unable to.
        var isLeading = found is not null && problem.IsLeading(found);
        var handsOver = _isRefining
            ? guest.Spread < Math.Max(3 * local.Blur, isLeading ? 1e-9 : 1e-6)
            : guest.Spread < 3e-3 && problem.Uses(AutoParts.Local);
        if (!guest.HasStopped && !handsOver)
        {
            return found;
        }

        _guest = null;
        return found is null || (_isRefining && !isLeading) ? found : await local.From(found, 0.01);
    }

    private NestedSolver NewRun()
    {
        _isRefining = NeedsRefining;
        _refined = _isRefining ? problem.Best : _refined;
        var usual = CmaParameters.DefaultOffspring(problem.Box.Count);
        if (_isRefining)
        {
            return Around(problem, problem.Best!.X, step: local.IsRough ? 0.003 : 0.01, usual);
        }

        var offspring = (int)Math.Min(problem.MostSamples(LargestPopulation), usual * Math.Pow(2, ++_wideRuns));
        return Around(problem, problem.Box.Random(problem.Random), step: 0.25, offspring);
    }
}
