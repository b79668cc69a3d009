using Brink.Numerics;
using static Brink.Solvers.Auto.AutoParameters.Moves;

namespace Brink.Solvers.Auto;

/// <summary>Draws kinds of move in proportion to how often each has worked, which is known as probability matching.</summary>
internal sealed class MoveWheel(RandomSource random, IEnumerable<Action<double[]>> kinds)
{
    private readonly Move[] _moves = [.. kinds.Select(apply => new Move(apply))];

    /// <param name="evenShare">The share of draws in which all kinds have the same chance.</param>
    public Move Draw(double evenShare = 0)
    {
        var total = 0.0;
        foreach (var move in _moves)
        {
            total += move.SuccessRate;
        }

        var left = random.Uniform() * total;
        foreach (var move in _moves)
        {
            left -= ((1 - evenShare) * move.SuccessRate) + (evenShare * total / _moves.Length);
            if (left <= 0)
            {
                return move;
            }
        }

        return _moves[0];
    }
}

/// <summary>A kind of move, which changes a point in place, and its record.</summary>
internal sealed class Move(Action<double[]> apply)
{
    private double _successes = PriorSuccesses;
    private double _tries = PriorTries;

    public Action<double[]> Apply => apply;

    public double SuccessRate => _successes / _tries;

    public void Record(bool hasWorked)
    {
        _successes += hasWorked ? 1 : 0;
        _tries++;
    }
}
