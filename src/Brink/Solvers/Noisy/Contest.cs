using Brink.Searching;
using static Brink.Solvers.Noisy.NoiseParameters.Confirming;
using static Brink.Solvers.Noisy.NoiseParameters.Selecting;

namespace Brink.Solvers.Noisy;

/// <summary>
/// Finds the best of some contenders by successive halving (Karnin, Koren and Somekh, 2013), and confirms it. Each is worth its
/// rank by cost times its chance to be confirmed.
/// </summary>
internal sealed class Contest(ScaledProblem problem, Stage stage, IReadOnlyList<IContender> contenders)
{
    private readonly SolverContext _context = problem.Context;

    // The ones that a failing confirmation can fall back on, best first.
    private IContender[] _ranked = [.. contenders];

    public IContender Winner => _ranked[0];

    private long Left => stage.End - _context.Evaluations;

    public async Work Search()
    {
        var share = Winner is FixedPoint ? 1 : MovingShare;
        var end = _context.Evaluations + (long)(share * (stage.SearchEnd - _context.Evaluations));
        for (var left = _ranked.Length; left > 1; left = (left + 1) / 2)
        {
            var each = (end - _context.Evaluations) / (long.Log2(left - 1) + 1) / left;
            foreach (var contender in _ranked[..left])
            {
                await contender.Advance(Math.Min(_context.Evaluations + each, stage.SearchEnd), stage);
            }

            _ranked = [.. Rank(_ranked[..left], stage.Replicates, left == 2 ? LastCaution : 1), .. _ranked[left..]];
        }

        // A lone point gains nothing from replicates that its confirmation cannot count.
        await (Winner is FixedPoint ? Work.Done : Winner.Advance(stage.SearchEnd, stage));
    }

    /// <summary>
    /// Spends the rest of the stage on replicates. If the first ones leave little hope, it tries one other point. Each test
    /// passes a broken row at most 2.5% of the time, so the two together keep a confidence of 95%.
    /// </summary>
    public async Work Confirm()
    {
        await Winner.Settle(Left);
        if (!await Replicate(lastRetry: stage.End - Math.Max(Replication.Fewest, (long)(LeastShareLeft * stage.Replicates))))
        {
            _ranked = Winner is FixedPoint ? Rank(_ranked, Left, LastCaution) : _ranked;
            await Winner.Settle(Left);
            await Replicate(lastRetry: 0);
        }
    }

    private static IContender[] Rank(IContender[] some, long replicates, double caution) =>
    [
        .. some.OrderBy(contender => (caution * contender.Doubt(replicates))
            - Math.Log(RankOffset + (some.Count(other => other.Cost > contender.Cost) / (double)some.Length))),
    ];

    // False if it is given up.
    private async Work<bool> Replicate(long lastRetry)
    {
        var coordinates = Winner.Coordinates;
        var site = Site.At(coordinates, problem.Rows.Length);
        var planned = Left;
        var look = Math.Max(Math.Max(Replication.Fewest, planned / Looks), _context.PointsInFlight);
        while (Left > 0)
        {
            var mayRetry = _context.Evaluations + look <= lastRetry;
            var replicates = await problem.Replicate(coordinates, mayRetry ? look : Left, Replication.Confirm);
            Array.ForEach(replicates, site.Add);
            Winner.Learn(replicates);
            if (mayRetry && Math.Exp(-Replicator.Doubt(site, problem.Rows, planned, isUnderWay: true)) < HopelessChance)
            {
                return false;
            }
        }

        return true;
    }
}
