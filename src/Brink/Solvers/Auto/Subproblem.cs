using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Auto;

/// <summary>A solver at work on a rewritten problem, such as a scalarisation. Its points pass the gate like any other.</summary>
internal sealed class Subproblem
{
    private readonly ScaledProblem _problem;
    private readonly Action<Batch> _rewrite;
    private readonly Budget _budget;
    private readonly SolverContext _context;
    private readonly ISolver _solver;

    /// <param name="problem">As it is.</param>
    /// <param name="rewrite">Gives a judged batch the costs, rows and violations that the solver is to see.</param>
    /// <param name="known">The points that it starts with.</param>
    /// <param name="create">Makes the solver.</param>
    /// <param name="evaluations">Its budget; null if it is to stop by itself.</param>
    public Subproblem(
        ScaledProblem problem, Action<Batch> rewrite, IEnumerable<Evaluation> known, Func<SolverContext, ISolver> create,
        long? evaluations = null)
    {
        _problem = problem;
        _rewrite = rewrite;
        _budget = new([new(From: 0, evaluations ?? long.MaxValue, IsDefault: evaluations is null, Target: null)]);
        _context = problem.Context.Scalarised(_budget, problem.Random.NextBits());
        var batch = _context.NewBatch(1);
        batch.Count = 1;
        foreach (var point in known)
        {
            (point with { X = point.Coordinates }).WriteTo(batch, 0);
            Take(batch);
        }

        _solver = create(_context);
    }

    /// <summary>With the rewritten cost.</summary>
    public Evaluation? Best => _context.Archive.Best;

    public long Evaluations => _budget.Evaluations;

    /// <summary>The points that it has proposed, whether or not they were evaluated.</summary>
    public long Proposed { get; private set; }

    /// <summary>The least cost of its latest points, feasible or not.</summary>
    public double LatestCost { get; private set; }

    public bool HasStopped { get; private set; }

    public bool SuspectsNoise => _solver.SuspectsNoise;

    /// <summary>Runs the solver until it stops or a condition ends.</summary>
    public async Work Advance(Func<bool> goesOn)
    {
        var asked = new Queue<Work<Batch>>();
        var inFlight = 0;
        while (true)
        {
            while (inFlight < Math.Max(1, _context.PointsInFlight) && goesOn() && _solver.Stop is null
                && _solver.Ask() is { } next)
            {
                Proposed += Math.Max(1, next.Count);
                inFlight += Math.Max(1, next.Count);
                asked.Enqueue(_problem.Requests.Add(next));
            }

            if (!asked.TryDequeue(out var answer))
            {
                HasStopped = _solver.Stop is not null || goesOn();
                return;
            }

            var batch = await answer;
            inFlight -= Math.Max(1, batch.Count);
            _budget.Evaluations += batch.Admitted;
            Take(batch);
            _solver.Tell(batch);
        }
    }

    private void Take(Batch batch)
    {
        _rewrite(batch);
        _context.Archive.Append(batch);
        LatestCost = batch.Cost[..batch.Count].Aggregate(double.NaN, double.MinNumber);
    }
}
