using System.Diagnostics.CodeAnalysis;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Custom;

/// <summary>Carries points and answers between a user's solver and the batches of a run.</summary>
[Experimental("BRINK001")]
internal sealed class CustomSolver(string name, SolverContext context, Func<SearchSetup, ICustomSolver> create) : ISolver
{
    private readonly ICustomSolver _solver = create(new(
        [.. context.Dimensions.Select(d =>
            new SearchRange(d.Lower, d.Upper, d.IsDiscrete, d.Start, d.Step) { IsUnordered = d.IsUnordered })],
        [.. context.Rows.Select(row => row.Kind)],
        (int)(context.Seed >> 33),
        context.Options.Batch)
    {
        DistinctGroups = [.. context.DistinctGroups.Select(group => group.AsReadOnly())],
    });

    private Batch _batch = context.NewBatch(1);
    private bool _isWaiting;
    private long _generations;

    public Status? Stop { get; private set; }

    public void Learn(Batch batch) => _solver.Tell([.. Enumerable.Range(0, batch.Count).Select(lane => AnswerOf(batch, lane))]);

    public Batch? Ask()
    {
        if (_isWaiting)
        {
            return null;
        }

        var points = _solver.Ask();
        if (points.Count == 0)
        {
            Stop = Status.Converged;
            return null;
        }

        _batch = _batch.Stride >= points.Count ? _batch : context.NewBatch(points.Count);
        (_batch.Count, _isWaiting) = (points.Count, true);
        for (var lane = 0; lane < points.Count; lane++)
        {
            var point = points[lane];
            _batch.Write(_batch.X, lane, point.Length == _batch.Dimensions ? point : throw new InvalidOperationException(
                $"The solver '{name}' proposed a point of {point.Length} coordinates, but the problem has {_batch.Dimensions}."));
        }

        return _batch;
    }

    public void Tell(Batch batch)
    {
        _isWaiting = false;
        Learn(batch);
        Stop = ++_generations >= context.Options.Generations ? Status.Budget : null;
    }

    private SearchAnswer AnswerOf(Batch batch, int lane)
    {
        var (violation, rows) = (batch.Violation[lane], batch.Lane(batch.Rows, lane));
        var excesses = context.Rows.Select((row, j) => double.IsFinite(violation) ? row.Excess(rows[j]) : double.NaN);
        return new(batch.Lane(batch.X, lane), batch.Cost[lane], violation, [.. excesses]) { Judged = Fitness.Of(batch, lane) };
    }
}
