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

    public RegressionSearch(ScaledProblem problem, double[] start)
    {
        _problem = problem;
        _context = problem.Context;
        _region = new(new UnitBox(_context, takesLogs: K.V("logs", 1) > 0), start);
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
        var least = (2 * Math.Max(LeastPairs, _region.Count * K.V("pairs", 1))) / (1 - CentreShare);
        var size = (long)Math.Max(Math.Max(least, stage.SearchLength / RoundsASearch), _context.PointsInFlight);
        while (Math.Min(until, stage.SearchEnd) - _context.Evaluations is > 0 and var left)
        {
            var isLate = stage.SearchEnd - _context.Evaluations < LateShare * stage.SearchLength;
            await Sample(left < 1.5 * size ? left : size, isLate ? LateCentreShare : CentreShare);
            Move(new(stage.Replicates, isLate, isLate ? LateReach : 1), resizes: !isLate);
        }
    }

    public void Learn(Evaluation[] replicates) => _sites.Add(replicates);

    public async Work Settle(long replicates)
    {
        var end = _context.Evaluations + replicates;
        var aim = new Aim(replicates, IsLate: true, LateReach) { OnlyRestores = true };
        for (var attempt = 0; attempt < MostRestorations; attempt++)
        {
            var exact = Move(aim, resizes: false);
            if (exact is [] || end - _context.Evaluations <= Replication.Fewest)
            {
                return;
            }

            // A row without noise is met or not, and one evaluation tells.
            var point = await _problem.EvaluateAt(Coordinates, Replication.Centre);
            _sites.Add([point]);
            if (!point.IsForbidden && !Array.Exists(exact, j => _problem.RowOf(j).Violation(point.Values[j]) > 0))
            {
                return;
            }
        }

        // No hard constraint may turn the replicates away.
        _region.Centre = _sites.All.Where(site => site.Replicates > 0).MinBy(site => Spans.Norm(_region.ToLocal(site.Coordinates)))
            ?.Coordinates ?? Coordinates;
    }

    private async Work Sample(long count, double centreShare)
    {
        var pairs = (int)((count - Math.Max(2, centreShare * count)) / 2);
        var distinct = Math.Min(pairs, MostPairs + _region.Count);
        double[][][] design = [.. Enumerable.Range(0, distinct).Select(_ => _region.Pair(_problem.Random))];

        // The two of a pair share their random numbers, so that less noise is left in their difference.
        var around = pairs <= 0 ? null
            : _problem.EvaluateAt([.. Enumerable.Range(0, pairs).SelectMany(k => design[k % distinct])], "design", sharing: 2);
        var centre = _problem.Replicate(Coordinates, count - (2 * Math.Max(0, pairs)), Replication.Centre);
        _sites.Add(around is null ? [] : await around);
        var replicates = await centre;
        _sites.Add(replicates);
        _region.Centre = replicates[0].Coordinates;
    }

    // Gives the rows that have no noise and may be broken.
    private int[] Move(Aim aim, bool resizes)
    {
        var surfaces = Fit();
        var step = new CautiousStep(_problem.Rows, surfaces, _basis, _region, aim, _context.Effort);
        Cost = surfaces[0]?.Bound(step.U, errors: 0) ?? double.PositiveInfinity;
        _shortfall = step.Shortfall;
        _region.Centre = _region.Coordinates(step.U);
        if (resizes)
        {
            Resize(surfaces, step);
        }

        if (K.V("trace", 0) > 0) Console.WriteLine($"{_context.Evaluations} f {Cost:G5} short {_shortfall:G2} x {string.Join(" ", Coordinates.Select(x => x.ToString("G4")))} | u {string.Join(" ", step.U.Select(x => x.ToString("F1")))} | r {string.Join(" ", _region.Radii.Select(x => x.ToString("G2")))} | {string.Join(" ", surfaces.Select((s, j) => s is null || step.Prices[j] == 0 ? "" : $"[{j} λ{step.Prices[j]:G2} s{s.Noise:G2} t{s.Misfit:G2} e{s.Error(step.U):G2}]"))}");
        return step.ExactRows;
    }

    // Null for a function that has had no value nearby.
    private ResponseSurface?[] Fit()
    {
        var near = _sites.All.Select(site => (Site: site, U: _region.ToLocal(site.Coordinates)))
            .Select(each => (each.Site, each.U, Distance: 2 * Spans.Dot(each.U, each.U) / _region.Count))
            .OrderBy(each => each.Distance).Take(2 * MostSites).ToArray();
        _sites.Keep(Array.ConvertAll(near, each => each.Site));
        near = [.. near.Take(MostSites).TakeWhile(each => each.Distance <= FarthestSite)];
        var terms = Array.ConvertAll(near, _ => new double[_basis.Count]);
        for (var k = 0; k < near.Length; k++)
        {
            _basis.Fill(near[k].U, terms[k]);
        }

        Observation[] Observed(int j) => [.. near.Select((each, k) => new Observation(terms[k], each.Distance, each.Site.Draws[j]))
            .Where(each => Math.Abs(each.Draws.Mean) < Vast)];
        return [.. _prices.Select((_, j) => Observed(j) is [_, ..] known ? new ResponseSurface(_basis, known, _context.Effort) : null)];
    }

    // Each function counts by its price, which is what its errors cost.
    private void Resize(ResponseSurface?[] surfaces, CautiousStep step)
    {
        _prices = [.. _prices.Zip(step.Prices, (before, now) => Math.Max(K.V("mem", 0.5) * before, now))];
        double Total(Func<ResponseSurface, double> amount) =>
            Spans.Norm([.. surfaces.Select((surface, j) => surface is null ? 0 : _prices[j] * amount(surface))]);
        var allowed = (MisfitInNoises * Total(surface => surface.Noise))
            + (MisfitInGains * Total(surface => surface.Bound(step.U, errors: 0) - surface.Coefficients[0]));
        var ratio = allowed / Total(surface => surface.Misfit);

        // What a quadratic leaves out grows with the cube of the radius.
        _region.Resize(Math.Clamp(double.IsNaN(ratio) ? MostResizing : Math.Cbrt(ratio), LeastResizing, MostResizing),
            [.. Enumerable.Range(1 + _region.Count, _region.Count).Select(k => Total(surface => surface.Coefficients[k]))]);
    }
}
