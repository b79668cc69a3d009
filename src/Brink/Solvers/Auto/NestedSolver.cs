using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Auto;

/// <summary>A whole solver that runs inside the default one, a slice of evaluations at a time.</summary>
internal sealed class NestedSolver(ScaledProblem problem, ISolver solver)
{
    private Evaluation? _shown;

    /// <summary>The best point that it has found itself.</summary>
    public Evaluation? Best { get; private set; }

    /// <summary>The widest range of any coordinate in its latest batch.</summary>
    public double Spread { get; private set; } = double.PositiveInfinity;

    public bool HasStopped { get; private set; }

    /// <summary>Shows it the best point of the whole run, if that is news to it.</summary>
    public void ShowBest()
    {
        if (problem.Best is { } best && best != _shown && best.IsBetterThan(Best))
        {
            solver.Learn(problem.ToBatch(_shown = best));
        }
    }

    public async Work<Evaluation?> RunFor(int points)
    {
        var (asked, inFlight) = (new Queue<Work<Batch>>(), 0);
        while (true)
        {
            while (points > 0 && inFlight < Math.Max(1, problem.Context.PointsInFlight) && solver.Stop is null
                && solver.Ask() is { } next)
            {
                (points, inFlight) = (points - Math.Max(1, next.Count), inFlight + Math.Max(1, next.Count));
                asked.Enqueue(problem.Requests.Add(next));
            }

            if (!asked.TryDequeue(out var answer))
            {
                HasStopped = points > 0 || solver.Stop is not null;
                return Best;
            }

            var batch = await answer;
            (inFlight, Best, Spread) = (inFlight - Math.Max(1, batch.Count), problem.BestOf(batch, Best), SpreadOf(batch));
            solver.Tell(batch);
        }
    }

    private double SpreadOf(Batch batch)
    {
        var spread = 0.0;
        for (var i = 0; i < batch.Dimensions; i++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var x in batch.Column(batch.X, i)[..batch.Count])
            {
                (least, most) = (Math.Min(least, x), Math.Max(most, x));
            }

            spread = Math.Max(spread, problem.Box.IsDiscrete(i) && problem.Box.HasReals ? 0 : (most - least) / problem.Box.WidthOf(i));
        }

        return spread;
    }
}
