using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Noisy.NoiseParameters.Planning;

namespace Brink.Solvers.Noisy;

/// <summary>The user's solver as it is, taking each draw for the truth. Its best draws become the contenders.</summary>
internal sealed class DrawSearch(ScaledProblem problem)
{
    private readonly SolverContext _context = problem.Context;
    private ISolver _solver = problem.Context.Options.ChosenSolver.Create(problem.Context);
    private long _evaluationsAtRestart = -1;
    private int _restarts;

    // Asked for, but too large for what was left of a stage.
    private Batch? _held;

    public Status? Stop { get; private set; }

    public void Learn(Batch batch) => _solver.Learn(batch);

    public async Work<IContender[]> Contenders(Stage stage, IContender? winner, Phases phases)
    {
        phases.Begin(_context.Options.ChosenSolver.Name, $"it searches on single draws");
        await Search(stage.SearchEnd - (long)(SelectingShare * stage.SearchLength));
        if (Stop is not null)
        {
            stage.Shorten();
        }

        phases.Begin("selection", $"the best draws are replicated");
        var shortlist = await Shortlist.Of(problem, stage.SearchEnd - _context.Evaluations);
        if (shortlist is [])
        {
            await Search(stage.End);
        }

        return winner is null ? [.. shortlist] : [winner, .. shortlist];
    }

    private async Work Search(long until)
    {
        var asked = new Queue<Work<Batch>>();
        var inFlight = 0;
        while (true)
        {
            while (inFlight < Math.Max(1, _context.PointsInFlight) && (_held ??= Ask(inFlight == 0)) is { } next
                && _context.Evaluations + inFlight + next.Count <= until)
            {
                _held = null;
                inFlight += Math.Max(1, next.Count);
                asked.Enqueue(problem.Requests.Add(next));
            }

            if (!asked.TryDequeue(out var answer))
            {
                break;
            }

            var batch = await answer;
            inFlight -= Math.Max(1, batch.Count);
            _solver.Tell(batch);
        }

        // The solver cannot use a part of its batch, but the contest can.
        if (_held is { } held && until - _context.Evaluations is > 0 and var left)
        {
            double[][] points = [.. Enumerable.Range(0, held.Count).OrderBy(_ => problem.Random.Uniform())
                .Take((int)Math.Min(left, held.Count)).Select(lane => held.Lane(held.X, lane))];
            await problem.EvaluateAt(points, "part");
        }
    }

    // Noise makes steps collapse anywhere, so a solver that has converged begins again.
    private Batch? Ask(bool isIdle)
    {
        var batch = _solver.Stop is null ? _solver.Ask() : null;
        if (batch is not null || !isIdle || _solver.Stop is not { } stop)
        {
            return batch;
        }

        if (stop != Status.Converged || _context.Evaluations == _evaluationsAtRestart)
        {
            Stop = stop == Status.Converged ? Status.Stalled : stop;
            return null;
        }

        _evaluationsAtRestart = _context.Evaluations;
        _solver = _context.Options.ChosenSolver.Create(_context.Restarted(++_restarts));
        if (_context.Archive.Best is { } best)
        {
            var shown = _context.NewBatch(1);
            shown.Count = 1;
            best.WriteTo(shown, 0);
            _solver.Learn(shown);
        }

        return Ask(isIdle);
    }
}
