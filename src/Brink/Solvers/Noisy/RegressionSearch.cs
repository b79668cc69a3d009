using Brink.Numerics;
using Brink.Searching;
using Brink.Surrogates;
using static Brink.Solvers.Noisy.NoiseParameters.Regressing;

namespace Brink.Solvers.Noisy;

/// <summary>
/// A descent by response surfaces (Box and Wilson, 1951). Each round replicates the centre, samples a region around it, fits a
/// quadratic to each function and moves. The region is as wide as quadratics fit within the noise, so the signal shows.
/// </summary>
internal sealed class RegressionSearch : IContender
{
    private readonly ScaledProblem _problem;
    private readonly SolverContext _context;
    private readonly DesignRegion _region;
    private readonly PolynomialBasis _basis;
    private readonly Sites _sites;
    private double[] _prices;
    private double _shortfall = double.PositiveInfinity;
    private long _spent;

    // The latest step, until its end has been evaluated.
    private StepTest? _untested;

    // The share of the last step's promised changes that came true.
    private double _fidelity = 1;
    private bool _fitsWithinNoise;

    public RegressionSearch(ScaledProblem problem, double[] start)
    {
        _problem = problem;
        _context = problem.Context;
        _region = new(new UnitBox(_context, takesLogs: true), start);
        _basis = new(_region.Count, hasProducts: _region.Count <= MostDimensionsWithProducts);
        _sites = new(problem.Rows.Length);
        _sites.Add(_context.Archive.Nearest(start, MostSites).Where(point => _region.HasLabelsOf(point.Coordinates)));
        _prices = new double[problem.FunctionCount + 1];
    }

    public double[] Coordinates => _region.Centre;

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Doubt(long replicates) => _shortfall;

    public async Work Advance(long until, Stage stage)
    {
        var least = Math.Max(2 * Math.Max(LeastPairs, _region.Count) / (1 - CentreShare), _context.PointsInFlight);
        while (Math.Min(until, stage.SearchEnd) - _context.Evaluations is > 0 and var left)
        {
            var isLate = stage.SearchEnd - _context.Evaluations < LateShare * stage.SearchLength;
            var size = (long)Math.Max(least, RoundGrowth * _spent);
            var before = _context.Evaluations;
            var centreShare = isLate && _fitsWithinNoise ? LateCentreShare : CentreShare;
            await Sample(left < LongestLastRound * size ? left : size, centreShare);
            _spent += _context.Evaluations - before;
            Move(new(stage.Replicates, isLate, isLate ? LateReach : 1));
        }
    }

    public void Learn(Evaluation[] replicates) => _sites.Add(replicates);

    // A row without noise is met or not, and one evaluation tells. No hard one may turn the replicates away.
    public async Work Settle(long replicates)
    {
        var lastTest = _context.Evaluations + replicates - Replication.Fewest;
        var aim = new Aim(replicates, IsLate: true, LateReach) { OnlyRestores = true };
        int[] exact = [];
        bool Meets(Site site) => site.Replicates > 0 && !exact.Any(j => _problem.RowOf(j).Violation(site.Draws[j].Mean) > 0);
        for (var attempt = 0; attempt < MostRestorations; attempt++)
        {
            exact = Move(aim);
            if (exact is [] && !_problem.Rows.Any(row => row.Hard))
            {
                return;
            }

            if (_context.Evaluations >= lastTest)
            {
                break;
            }

            var point = await _problem.EvaluateAt(Coordinates, Replication.Centre);
            _sites.Add([point]);
            if (Meets(_sites[point.Coordinates]))
            {
                return;
            }
        }

        _region.Centre = _sites.All.Where(site => site.Replicates > 0)
            .MinBy(site => (!Meets(site), Spans.Norm(_region.ToLocal(site.Coordinates))))?.Coordinates ?? Coordinates;
    }

    private async Work Sample(long count, double centreShare)
    {
        var pairs = (int)Math.Max(0, (count - Math.Max(2, centreShare * count)) / 2);
        var centre = _problem.Replicate(Coordinates, count - (2 * pairs), Replication.Centre);

        // One worker does better to see first whether the step has gone wrong.
        var around = _context.PointsInFlight > 1 ? Design(pairs) : null;
        var replicates = await centre;
        _sites.Add(replicates);
        _region.Centre = replicates[0].Coordinates;
        var isKept = TestStep();
        await (around ?? Design(isKept ? pairs : pairs / 2));
    }

    // The two of a pair share their random numbers, so that less noise is left in their difference.
    private async Work Design(int pairs)
    {
        var distinct = Math.Min(pairs, MostPairs + _region.Count);
        double[][][] design = [.. Enumerable.Range(0, distinct).Select(_ => _region.Pair(_problem.Random))];
        double[][] points = [.. Enumerable.Range(0, pairs).SelectMany(k => design[k % distinct])];
        _sites.Add(points is [] ? [] : await _problem.EvaluateAt(points, "design", sharing: 2));
    }

    // Goes back if the step has gone wrong.
    private bool TestStep()
    {
        if (_untested is not { } test)
        {
            return true;
        }

        _untested = null;
        var end = _sites[Coordinates];
        _fidelity = test.Fidelity(end, _prices);
        if (test.Accepts(end))
        {
            return true;
        }

        _region.Centre = test.Start.Coordinates;
        _region.Resize(LeastResizing, curvatures: new double[_region.Count]);
        return false;
    }

    // Gives the rows that have no noise and may be broken.
    private int[] Move(Aim aim)
    {
        var surfaces = Surfaces.Fit(_sites, _region, _basis, _problem.Rows, _context.Effort);
        var step = new CautiousStep(_problem.Rows, surfaces, _basis, _region, aim, _context.Effort);
        Cost = surfaces[0]?.Coefficients[0] ?? double.PositiveInfinity;
        _untested = new(_problem.Rows, _sites[Coordinates], step.U, surfaces);
        _shortfall = step.Shortfall;
        _region.Centre = _region.Coordinates(step.U);
        if (!aim.OnlyRestores)
        {
            Resize(surfaces, step);
        }

        return step.ExactRows;
    }

    // Each function counts by its price, which is what its errors cost.
    private void Resize(ResponseSurface?[] surfaces, CautiousStep step)
    {
        _prices = [.. _prices.Zip(step.Prices, (before, now) => Math.Max(PriceMemory * before, now))];
        double Total(Func<ResponseSurface, double> amount) =>
            Spans.Norm([.. surfaces.Select((surface, j) => surface is null ? 0 : _prices[j] * amount(surface))]);
        var allowed = (MisfitInNoises * Total(surface => surface.Noise))
            + (_fidelity * MisfitInGains * Total(surface => surface.Bound(step.U, errors: 0) - surface.Coefficients[0]));
        var ratio = allowed / Total(surface => surface.Misfit);
        _fitsWithinNoise = Total(surface => surface.Misfit) <= FittingNoises * Total(surface => surface.Noise);

        // What a quadratic leaves out grows with the cube of the radius.
        _region.Resize(Math.Clamp(double.IsNaN(ratio) ? MostResizing : Math.Cbrt(ratio), LeastResizing, MostResizing),
            [.. Enumerable.Range(1 + _region.Count, _region.Count).Select(k => Total(surface => surface.Coefficients[k]))]);
    }
}
