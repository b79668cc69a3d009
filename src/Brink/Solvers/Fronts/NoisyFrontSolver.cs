using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Auto;
using Brink.Solvers.Noisy;
using static Brink.Solvers.Fronts.FrontParameters.Estimating;

namespace Brink.Solvers.Fronts;

/// <summary>
/// A front of a random model. Searches under noise go to its ends and then into its largest gaps. Each begins with the draws of
/// the others, and ends by confirming one point.
/// </summary>
internal sealed class NoisyFrontSolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly SolverContext _context;
    private readonly WorkingFront _front;
    private readonly GapChooser _gaps;
    private readonly long _defaultEnd;
    private readonly int _size;
    private Evaluation[] _first = [];
    private int _endVisits;
    private Site? _confirming;
    private Work? _work;
    private Status? _ending;

    /// <param name="context">With an archive that holds every replicate.</param>
    public NoisyFrontSolver(SolverContext context)
    {
        _context = context;
        _problem = new ScaledProblem(context);
        _front = new WorkingFront(_problem);
        _gaps = new(_front, _problem.Random);
        _defaultEnd = context.Evaluations + Limits.NoisyBudget(context.Dimensions.Length);
        _size = context.Dimensions.Length + 2;
    }

    public Status? Stop => _work is { IsCompleted: true } ? _ending : null;

    private long Budget => Math.Min(_context.MaxEvaluations, _context.HasDefaultBudget ? _defaultEnd : long.MaxValue);

    /// <summary>The archive has these points already.</summary>
    public void Learn(Batch batch)
    {
    }

    public Batch? Ask()
    {
        _work ??= Run();
        _work.GetResult();
        return _problem.Requests.HasNext ? _problem.Requests.Next() : null;
    }

    public void Tell(Batch batch)
    {
        for (var lane = 0; lane < batch.Count && batch.Purpose == Replication.Confirm; lane++)
        {
            var replicate = Evaluation.Of(batch, lane);
            _confirming = _confirming?.Coordinates.SequenceEqual(replicate.X) == true ? _confirming
                : Site.At(replicate.X, _problem.Rows.Length);
            _confirming.Add(replicate);
        }

        _problem.Requests.Answer();
    }

    private async Work Run()
    {
        var phases = new Phases(_problem);
        try
        {
            phases.Begin("random", $"random points show the sizes of the objectives");
            var count = (int)Math.Clamp((Budget - _context.Evaluations) / (2 * _front.Objectives), 1, FirstDraws * _size);
            double[][] points = [.. Enumerable.Range(0, count).Select(_ => _problem.Box.Random(_problem.Random))];
            _first = Array.FindAll(await _problem.Evaluate(points, purpose: null), point => point.IsMeasured);
            var read = 0L;
            for (var number = 0; _context.Evaluations < Budget; number++)
            {
                foreach (var draw in _context.Archive.Since(read))
                {
                    _front.Measure(draw);
                }

                read = _context.Archive.Written;
                var before = _context.Evaluations;
                await Search(number, phases);
                if (_context.Evaluations == before)
                {
                    throw new EpisodeStalledException();
                }
            }

            _ending = Status.Budget;
        }
        catch (EpisodeStalledException)
        {
            _ending = Status.Stalled;
        }
    }

    private async Work Search(int number, Phases phases)
    {
        // Rounds of the ends come ever more seldom.
        var round = _endVisits / _front.Objectives;
        var isEnd = number >= EndSpacing * _front.Objectives * round * (round + 1) || _front.Points.Count < 2;
        var gap = isEnd ? null : _gaps.Draw(FrontParameters.Descending.Draws, fewestNeighbours: 1).FirstOrDefault();
        var goal = gap is null ? End(_endVisits++ % _front.Objectives)
            : Scalarisation.Into(_front, gap, number % _front.Objectives, SideWeight);
        var start = gap is null || (number + 1 - _front.Objectives) % ExploringPeriod == 0 ? null
            : Interpolation.Between(_problem, gap.Neighbours);
        var archive = _context.Archive;
        var draws = start is null ? archive.Since(Math.Max(0, archive.Written - SharedDraws))
            : archive.Nearest(start, SharedDraws);
        var length = LengthOf(gap is null ? EndLength : 1);
        if (gap is not null)
        {
            _gaps.Attempt(gap);
        }

        phases.Begin(gap is null ? "end" : "gap", $"a search of {length} evaluations, for one more point on the front");
        _confirming = null;
        await new Subproblem(_problem, goal.Apply, draws, context => new NoisySolver(context, () => { }, start), length)
            .Advance(() => true);
        if (_confirming is { Draws: [{ Count: > 0 }, ..] } site)
        {
            _front.Take(MeanOf(site));
        }
    }

    // Until there is a front, the better half of the random points gives the ranges, since the worst can be vast.
    private Scalarisation End(int k)
    {
        var goal = Scalarisation.Toward(_front, k, EndSideWeight);
        double RangeOf(double range, int j) => _first.Select(point => point.Values[j + 1]).Order().ToArray() is [_, ..] costs
            && costs[costs.Length / 2] > costs[0] ? costs[costs.Length / 2] - costs[0] : range;
        return _front.Points.Count > 1 ? goal
            : goal with { Scale = goal.Scale with { Ranges = [.. goal.Scale.Ranges.Select(RangeOf)] } };
    }

    // A larger budget buys more points and more precise ones, in equal measure.
    private long LengthOf(double factor)
    {
        var planned = Budget < long.MaxValue ? Budget : Math.Max(_defaultEnd, Foresight * _context.Evaluations);
        var length = factor * Math.Sqrt(planned * _size);
        var left = Budget - _context.Evaluations;
        length = Math.Max(Math.Min(length, planned / (_front.Objectives + 1)), 2 * Replication.Fewest);
        return left < LongestLast * length ? left : (long)length;
    }

    private Evaluation MeanOf(Site site)
    {
        var means = Array.ConvertAll(site.Draws[..^1], draws => draws.Mean);
        var violation = _problem.Rows.Select((row, j) => row.Kind == ConstraintKind.PassFail
            ? Math.Max(0, means[j + 1] - Replication.MostFalseRate)
            : row.Violation(means[j + 1])).Sum();
        return new(site.Coordinates, means, new(Tier.Measured, violation, means[0]));
    }
}
