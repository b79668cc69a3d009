using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Exchanging;

namespace Brink.Solvers.Local;

/// <summary>
/// Finds the multipliers that bound a sum of single moves most tightly, by subgradient steps towards the centre's cost (Fisher,
/// 1981, "The Lagrangian relaxation method for solving integer programming problems").
/// </summary>
internal static class LagrangianDual
{
    /// <summary>1 for the cost, and then each row's multiplier. The centre is feasible.</summary>
    public static double[] Weights(Row[] rows, Evaluation centre, SingleMove[] moves, Effort effort)
    {
        SingleMove[][] byVariable = [.. moves.GroupBy(move => move.Variable).Select(group => group.ToArray())];

        // Each row is measured in its own changes, so that its units do not matter.
        var squares = centre.Values.Map((_, j) => moves.Sum(move => move.Changes[j] * move.Changes[j]));
        double[] weights = [1, .. new double[rows.Length]];
        double[] best = [.. weights];
        var bestBound = double.NegativeInfinity;
        var factor = 1.0;
        var operations = (long)moves.Length * weights.Length;
        for (var step = 0; step < MostDualSteps && step * operations < ThoroughOperations; step++)
        {
            effort.Spend(operations);
            var values = Cheapest(centre, byVariable, weights);
            var bound = Spans.Dot(weights, values);
            factor *= bound > bestBound ? 1 : DualShrinking;
            if (bound > bestBound)
            {
                bestBound = bound;
                best = [.. weights];
            }

            bool IsFree(int j) => rows[j - 1].Violation(values[j]) > 0 || weights[j] != 0;
            var ascent = values.Map((value, j) => j > 0 && squares[j] > 0 && IsFree(j) ? value / squares[j] : 0);
            var length = factor * (centre.Cost - bound) / Spans.Dot(ascent, values);
            if (!(length > 0 && double.IsFinite(length)))
            {
                break;
            }

            for (var j = 1; j < weights.Length; j++)
            {
                var least = rows[j - 1].Kind == ConstraintKind.Equality ? double.NegativeInfinity : 0;
                weights[j] = Math.Max(least, weights[j] + (length * ascent[j]));
            }
        }

        return best;
    }

    // The functions where each variable takes the move that lowers the Lagrangian most, if any does.
    private static double[] Cheapest(Evaluation centre, SingleMove[][] byVariable, double[] weights)
    {
        double[] values = [.. centre.Values];
        foreach (var moves in byVariable)
        {
            var changes = moves.MinBy(move => Spans.Dot(weights, move.Changes))!.Changes;
            Spans.AddScaled(values, Spans.Dot(weights, changes) < 0 ? 1 : 0, changes);
        }

        return values;
    }
}
