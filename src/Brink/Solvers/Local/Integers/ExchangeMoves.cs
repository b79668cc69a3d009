using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Exchanging;

namespace Brink.Solvers.Local;

/// <summary>
/// Moves of several integers at once, such as one size up and two others down. On a constraint's edge no single move gains, but
/// the effects of single moves nearly add up. A branch and bound over their sums shows the combinations that are worth an
/// evaluation. It prunes by what each row can still reach, and by the Lagrangian f + Σ λⱼgⱼ, which no feasible cost is under.
/// </summary>
internal sealed class ExchangeMoves
{
    private readonly Row[] _rows;
    private readonly Evaluation _centre;
    private readonly double[] _weights;

    // Each variable's moves, and the variables too, in order of their effect on the Lagrangian.
    private readonly SingleMove[][] _moves;
    private readonly double[][] _prices;

    // The least and the greatest change of each function that the variables from each one on can make.
    private readonly double[][] _lowest;
    private readonly double[][] _highest;

    private readonly List<(double Cost, SingleMove[] Moves)> _found = [];
    private readonly Stack<SingleMove> _chosen = new();
    private int _wanted;
    private long _operationsLeft;

    /// <param name="rows">Those of the centre's values.</param>
    /// <param name="centre">Where the moves start.</param>
    /// <param name="moves">At most one of each variable is taken.</param>
    /// <param name="weights">1 for the cost and then each row's λ, which for an inequality is not negative; 0 if null.</param>
    public ExchangeMoves(Row[] rows, Evaluation centre, IEnumerable<SingleMove> moves, double[]? weights = null)
    {
        _rows = rows;
        _centre = centre;
        _weights = weights ?? [1, .. new double[rows.Length]];
        double PriceOf(SingleMove move) => Spans.Dot(_weights, move.Changes);
        _moves = [.. moves.OrderBy(PriceOf).GroupBy(move => move.Variable).Select(group => group.ToArray())];
        _prices = Array.ConvertAll(_moves, each => Array.ConvertAll(each, PriceOf));
        _lowest = Reaches(Math.Min);
        _highest = Reaches(Math.Max);
    }

    // What a sum has to cost less than.
    private double Bar => _found.Count == _wanted ? _found[^1].Cost : _centre.IsFeasible ? _centre.Cost : double.PositiveInfinity;

    /// <summary>The points that promise to be feasible and cheaper than the centre, best first.</summary>
    /// <param name="count">How many are wanted.</param>
    /// <param name="isThorough">Whether it goes on to any number of variables, for much more arithmetic.</param>
    /// <param name="effort">It pays for that.</param>
    public double[][] Best(int count, bool isThorough, Effort effort)
    {
        var operations = isThorough ? ThoroughOperations : MostOperations;
        _operationsLeft = operations;
        _wanted = count;
        var tolerated = _rows.Select((row, j) => _weights[j + 1] == 0 ? 0 : Math.Abs(_weights[j + 1]) * row.Tolerance).Sum();
        var lagrangian = Spans.Dot(_weights, _centre.Values) - tolerated;

        // Fewer moves add up more truly, so larger combinations are searched only as far as the operations allow.
        for (var size = 1; size <= _moves.Length && (isThorough || (size <= MostExchanged && _found.Count < count)); size++)
        {
            Extend([.. _centre.Values], lagrangian, from: 0, size);
        }

        effort.Spend(operations - _operationsLeft);
        return _found.Map(found =>
        {
            double[] x = [.. _centre.X];
            Array.ForEach(found.Moves, move => x[move.Variable] = move.To);
            return x;
        });
    }

    private double[][] Reaches(Func<double, double, double> extreme)
    {
        var reaches = new double[_moves.Length + 1][];
        reaches[^1] = new double[_weights.Length];
        for (var v = _moves.Length - 1; v >= 0; v--)
        {
            reaches[v] = new double[_weights.Length];
            for (var j = 0; j < _weights.Length; j++)
            {
                var own = 0.0;
                foreach (var move in _moves[v])
                {
                    own = extreme(own, move.Changes[j]);
                }

                reaches[v][j] = reaches[v + 1][j] + own;
            }
        }

        return reaches;
    }

    private void Extend(double[] values, double lagrangian, int from, int left)
    {
        if (left == 0)
        {
            Consider(values);
            return;
        }

        for (var v = from; v + left <= _moves.Length && _operationsLeft > 0 && CanMeetRows(values, v); v++)
        {
            var rest = lagrangian;
            for (var later = v + 1; later < v + left; later++)
            {
                rest += _prices[later][0];
            }

            // Once a variable or a move cannot pay, no later one can.
            if (rest + _prices[v][0] >= Bar)
            {
                return;
            }

            for (var k = 0; k < _moves[v].Length && rest + _prices[v][k] < Bar; k++)
            {
                _operationsLeft -= values.Length + OperationsANode;
                _chosen.Push(_moves[v][k]);
                Spans.AddScaled(values, 1, _moves[v][k].Changes);
                Extend(values, lagrangian + _prices[v][k], v + 1, left - 1);
                Spans.AddScaled(values, -1, _chosen.Pop().Changes);
            }
        }
    }

    private bool CanMeetRows(double[] values, int from)
    {
        for (var j = 1; j < values.Length; j++)
        {
            var least = values[j] + _lowest[from][j];
            var nearestZero = Math.Max(least, Math.Min(0, values[j] + _highest[from][j]));
            if (_rows[j - 1].Violation(nearestZero) > Rounding * (Math.Abs(_centre.Values[j]) + _highest[0][j] - _lowest[0][j]))
            {
                return false;
            }
        }

        return true;
    }

    private void Consider(double[] values)
    {
        if (values[0] < Bar && CanMeetRows(values, _moves.Length))
        {
            var place = _found.FindLastIndex(found => found.Cost <= values[0]) + 1;
            _found.Insert(place, (values[0], [.. _chosen]));
            _found.RemoveRange(Math.Min(_wanted, _found.Count), Math.Max(0, _found.Count - _wanted));
        }
    }
}
