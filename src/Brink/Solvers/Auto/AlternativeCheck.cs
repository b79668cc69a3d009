using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Checks;

namespace Brink.Solvers.Auto;

/// <summary>
/// The part of the last check that descends from the best point's alternatives: its other labels, and other holders of an amount
/// that an array shares. No slope leads to those, and random hops may have missed them.
/// </summary>
internal sealed class AlternativeCheck(ScaledProblem problem, LocalSearch local)
{
    private readonly UnitBox _box = problem.Box;
    private readonly ArrayMoves _arrays = new(problem.Context, problem.Random);

    /// <summary>Whether each choice had another label that left the last point's rank exactly as it was.</summary>
    public bool IsFlat { get; private set; }

    /// <summary>Gives the best point that it met.</summary>
    public async Work<Evaluation> Run(Evaluation centre) => await TryTrades(await TryLabels(centre));

    // Every other label of every choice gets a descent, whatever earlier descents have said of it.
    private async Work<Evaluation> TryLabels(Evaluation best)
    {
        IsFlat = _box.Labelled.Length == _box.Choices.Length;
        foreach (var i in _box.Choices)
        {
            var others = await problem.Evaluate([.. _box.Neighbours(best.X, [i])], "neighbour");
            IsFlat &= Array.Exists(others, other => other.Fitness == best.Fitness);
            foreach (var other in others)
            {
                best = Evaluation.Better(best, _box.Labelled.Length < _box.Count ? await Descend(await Usable(other)) : other);
            }
        }

        return best;
    }

    // A label may fail at the values that suit another, so the rest is drawn anew a few times.
    private async Work<Evaluation> Usable(Evaluation start)
    {
        for (var draws = 0; draws < MostLabelDraws && !start.IsUsable; draws++)
        {
            var x = _box.Random(problem.Random);
            Array.ForEach(_box.Labelled, i => x[i] = start.X[i]);
            start = Evaluation.Better(start, await problem.Evaluate(x, "start"));
        }

        return start;
    }

    // Where small shares pay little, each set of holders has an optimum of its own. A trade that breaks a limit shows that the
    // limits ask for more than a sum.
    private async Work<Evaluation> TryTrades(Evaluation centre)
    {
        if (!centre.IsFeasible || problem.Context.Rows.Length == 0)
        {
            return centre;
        }

        List<Evaluation> allowed = [];
        var refused = 0;
        foreach (var x in _arrays.WholeTrades(centre.Coordinates).Take(TradesADimension * _box.Count))
        {
            var point = await problem.Evaluate(_box.ToUnit(x), "exchange");
            if (point.IsUsable && point.Violation <= TradeRounding * Spans.MaxNorm(x))
            {
                allowed.Add(point);
            }
            else if (++refused > allowed.Count + MostRefusedTrades)
            {
                break;
            }
        }

        var best = centre;
        var descents = Math.Min(TradeDescentsADimension * _box.Count, MostTradeDescents);
        foreach (var point in allowed.OrderBy(point => point.Cost).Take(descents))
        {
            best = Evaluation.Better(best, await Descend(point));
        }

        return best;
    }

    private Work<Evaluation> Descend(Evaluation start) => local.From(start, AlternativeRadius, new() { ChangesLabels = false });
}
