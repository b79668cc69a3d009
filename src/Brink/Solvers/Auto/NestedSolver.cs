using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Auto.AutoParameters.Scheduling;

namespace Brink.Solvers.Auto;

/// <summary>A whole solver that runs inside the default one, an episode at a time.</summary>
/// <param name="problem">The problem, in the box by which its spread is measured.</param>
/// <param name="solver">It would take labels for numbers, so it is given no say in them.</param>
/// <param name="labelled">Coordinates whose labels every point gets. If null, they are drawn until one is measured.</param>
internal sealed class NestedSolver(ScaledProblem problem, ISolver solver, double[]? labelled)
{
    private Evaluation? _found;
    private Evaluation? _shown;

    /// <summary>The best point that it has found itself, in the unit box.</summary>
    public Evaluation? Best => _found is null ? null : problem.Take(_found);

    /// <summary>The widest range of any coordinate in its latest batch, in the unit box.</summary>
    public double Spread { get; private set; } = double.PositiveInfinity;

    /// <summary>Coordinates with the labels that it keeps; null while it draws them.</summary>
    public double[]? Labelled { get; private set; } = labelled;

    public bool HasStopped { get; private set; }

    /// <summary>Shows it the best point of the whole run, if that is news to it and has its labels.</summary>
    public void ShowBest()
    {
        if (problem.Context.Archive.Best is { } best && best != _shown && best.IsBetterThan(_found)
            && (Labelled is null || problem.Box.HaveSameLabels(best.X, Labelled)))
        {
            var batch = problem.Context.NewBatch(1);
            batch.Count = 1;
            best.WriteTo(batch, 0);
            solver.Learn(batch);
            _shown = best;
            Labelled ??= best.IsMeasured ? best.X : null;
        }
    }

    /// <summary>Runs it for one episode, and gives <see cref="Best"/>.</summary>
    public async Work<Evaluation?> Advance()
    {
        var asked = new Queue<Work<Batch>>();
        var pointsLeft = NestedPointsADimension * (problem.Box.Count + 2);
        var inFlight = 0;
        while (true)
        {
            while (pointsLeft > 0 && inFlight < Math.Max(1, problem.Context.PointsInFlight) && solver.Stop is null
                && solver.Ask() is { } next)
            {
                pointsLeft -= Math.Max(1, next.Count);
                inFlight += Math.Max(1, next.Count);
                WriteLabels(next);
                asked.Enqueue(problem.Requests.Add(next));
            }

            if (!asked.TryDequeue(out var answer))
            {
                HasStopped = pointsLeft > 0 || solver.Stop is not null;
                problem.Episode.Ending = HasStopped ? "its run has converged" : "its turn is over";
                return Best;
            }

            var batch = await answer;
            inFlight -= Math.Max(1, batch.Count);
            _found = Evaluation.BestOf(batch, _found);
            Labelled ??= _found is { IsMeasured: true } ? _found.X : null;
            Spread = SpreadOf(batch);
            solver.Tell(batch);
        }
    }

    private void WriteLabels(Batch batch)
    {
        foreach (var i in problem.Box.Labelled)
        {
            foreach (ref var x in batch.Column(batch.X, i)[..batch.Count])
            {
                x = Labelled?[i] ?? problem.Context.Dimensions[i].Sample(problem.Random.Uniform());
            }
        }
    }

    // Beside real variables integers are left out, since CMA-ES keeps them changing to the end.
    private double SpreadOf(Batch batch)
    {
        var spread = 0.0;
        for (var i = 0; i < batch.Dimensions; i++)
        {
            if (problem.Box.IsDiscrete(i) && problem.Box.HasReals)
            {
                continue;
            }

            var least = double.PositiveInfinity;
            var most = double.NegativeInfinity;
            foreach (var x in batch.Column(batch.X, i)[..batch.Count])
            {
                least = Math.Min(least, x);
                most = Math.Max(most, x);
            }

            spread = Math.Max(spread, (most - least) / problem.Box.ScaleAt(i, most));
        }

        return spread;
    }
}
