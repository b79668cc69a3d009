using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Neighbouring;

namespace Brink.Solvers.Local;

/// <summary>
/// Moves of several integers at once, such as one size up and two others down. On a constraint's edge no single move
/// gains, but the effects of single moves nearly add up, which shows the combinations that are worth an evaluation.
/// </summary>
internal sealed class ExchangeMoves(Row[] rows, Evaluation centre, IEnumerable<Evaluation> neighbours)
{
    private readonly Move[] _moves =
        [.. neighbours.Where(each => each.IsUsable).Select(each => Move.Of(centre, each)).OrderBy(move => move.Changes[0])];

    private readonly PriorityQueue<Move[], double> _found = new();
    private readonly Stack<Move> _chosen = new();
    private int _operationsLeft = MostOperations;

    /// <summary>The points that promise to be feasible and cheaper than the centre, best first.</summary>
    public IEnumerable<double[]> Best(int count)
    {
        // Fewer moves add up more truly, so larger combinations are searched only as far as the operations allow.
        for (var size = 2; size <= MostExchanged && _found.Count < count; size++)
        {
            Extend([.. centre.Values], from: 0, size);
        }

        for (var k = 0; k < count && _found.TryDequeue(out var moves, out _); k++)
        {
            double[] x = [.. centre.X];
            Array.ForEach(moves, move => x[move.Variable] = move.To);
            yield return x;
        }
    }

    private void Extend(double[] values, int from, int left)
    {
        if (left == 0)
        {
            Consider(values);
            return;
        }

        // The moves are in order of cost, so once one cannot pay, no later one can.
        for (var k = from; k < _moves.Length && _operationsLeft > 0 && MayPay(values[0] + (left * _moves[k].Changes[0])); k++)
        {
            if (!Changes(_moves[k].Variable))
            {
                _operationsLeft -= values.Length + OperationsANode;
                _chosen.Push(_moves[k]);
                Spans.AddScaled(values, 1, _moves[k].Changes);
                Extend(values, k + 1, left - 1);
                Spans.AddScaled(values, -1, _chosen.Pop().Changes);
            }
        }
    }

    private bool MayPay(double cost) => !centre.IsFeasible || cost < centre.Cost;

    private bool Changes(int variable)
    {
        foreach (var move in _chosen)
        {
            if (move.Variable == variable)
            {
                return true;
            }
        }

        return false;
    }

    private void Consider(double[] values)
    {
        for (var j = 0; j < rows.Length; j++)
        {
            var size = Math.Abs(centre.Values[j + 1]) + Math.Abs(values[j + 1]);
            if (rows[j].Violation(values[j + 1]) > ExchangeRounding * size)
            {
                return;
            }
        }

        _found.Enqueue([.. _chosen], values[0]);
    }

    private sealed record Move(int Variable, double To, double[] Changes)
    {
        public static Move Of(Evaluation centre, Evaluation neighbour)
        {
            var variable = Math.Min(centre.X.AsSpan().CommonPrefixLength(neighbour.X), centre.X.Length - 1);
            return new(variable, neighbour.X[variable], [.. neighbour.Values.Zip(centre.Values, (to, from) => to - from)]);
        }
    }
}
