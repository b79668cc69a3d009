using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Boundary;

/// <summary>A method that proposes one point at a time, and can propose more before it has their answers.</summary>
internal abstract class PointwiseSolver(SolverContext context, string purpose) : ISolver
{
    private readonly Stack<Batch> _spare = new();
    private readonly double[] _x = new double[context.Dimensions.Length];

    public Status? Stop { get; protected set; }

    protected SolverContext Context => context;

    /// <summary>How many of its points are still to be answered.</summary>
    protected int Pending { get; private set; }

    public virtual void Learn(Batch batch)
    {
    }

    public Batch? Ask()
    {
        var batch = _spare.TryPop(out var spare) ? spare : context.NewBatch(1);
        Propose(_x);
        for (var i = 0; i < _x.Length; i++)
        {
            _x[i] = Math.Clamp(_x[i], context.Dimensions[i].Lower, context.Dimensions[i].Upper);
        }

        batch.Count = 1;
        batch.Purpose = purpose;
        batch.Write(batch.X, 0, _x);
        Pending++;
        return batch;
    }

    public void Tell(Batch batch)
    {
        Pending--;
        Take(Evaluation.Of(batch, 0), batch.Fates[0] == Fate.Known);
        _spare.Push(batch);
    }

    /// <summary>The point is clipped to the bounds afterwards.</summary>
    protected abstract void Propose(Span<double> x);

    /// <summary>Takes the answer to the oldest proposal.</summary>
    protected abstract void Take(Evaluation point, bool wasKnown);
}
