using Brink.Evolution;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Cma;

/// <summary>Ranks by a constraint handler. Its schedule runs on through restarts.</summary>
internal sealed class HandlerRanking(SolverContext context, Handler handler, int offspring, int parents) : IRanking
{
    private readonly Scores _scores = new(offspring, context.Rows) { Count = offspring };
    private long _generation;

    public bool IsSettled => handler.IsSettled;

    public double Rank(Batch generation, Span<int> order)
    {
        for (var lane = 0; lane < order.Length; lane++)
        {
            _scores.Set(lane, generation, lane);
        }

        handler.Rank(_scores, order, Stage.Of(context, ++_generation, parents, offspring));
        var best = _scores.FitnessOf(order[0]);
        var isByViolation = double.IsInfinity(best.Cost) || (handler is FeasibleFirst && best.Violation > 0);
        return isByViolation ? best.Violation : best.Cost;
    }
}
