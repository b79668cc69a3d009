using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers;

/// <summary>Uniform sampling: the baseline that any method has to beat.</summary>
internal sealed class RandomSearch(SolverContext context) : ISolver
{
    private const int BatchSize = 64;

    private readonly RandomSource _random = new(context.Seed);
    private readonly Stack<Batch> _spare = new();

    public Status? Stop => null;

    public void Learn(Batch batch)
    {
    }

    public Batch Ask()
    {
        var batch = _spare.TryPop(out var spare) ? spare : context.NewBatch(BatchSize);
        batch.Count = BatchSize;
        for (var i = 0; i < batch.Dimensions; i++)
        {
            foreach (ref var x in batch.Column(batch.X, i))
            {
                x = context.Dimensions[i].Sample(_random.Uniform());
            }
        }

        for (var lane = 0; (context.HasHardEqualities || context.DistinctGroups.Length > 0) && lane < BatchSize; lane++)
        {
            var x = batch.Lane(batch.X, lane);
            context.Redraw(x, _random);
            context.RedrawRepeats(x, _random);
            batch.Write(batch.X, lane, x);
        }

        return batch;
    }

    public void Tell(Batch batch) => _spare.Push(batch);
}
