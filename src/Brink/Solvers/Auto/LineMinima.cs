using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Anneals;

namespace Brink.Solvers.Auto;

/// <summary>
/// The values at which line searches along finely gridded integers have ended. The bottom of a saw-tooth is hard to hit by
/// chance, but tends to stay where it is while other variables move, and to be the same for all elements of an array.
/// </summary>
internal sealed class LineMinima(ScaledProblem problem, ArrayMoves arrays)
{
    private readonly UnitBox _box = problem.Box;
    private readonly int[] _fine = Array.FindAll(problem.Box.Discrete, i => CompoundMoves.IsFine(problem.Box, i));

    // In ascending order, by the first element of the array.
    private readonly Dictionary<int, List<double>> _minima = [];
    private int _searches;
    private int _found;

    public bool HasVariables => _fine.Length > 0;

    /// <summary>Now and then, a line search from a point along the one integer in which it differs from another.</summary>
    /// <returns>Where that ended, or else the point.</returns>
    public async Work<Evaluation> Settle(Evaluation point, Evaluation from)
    {
        // Searches grow rare as they stop finding new values.
        var chance = SettlingChance * (_found + 1) / (_searches + 1);
        if (!HasVariables || problem.Random.Uniform() >= chance || !point.IsUsable || point.Violation > from.Violation
            || SingleMove.Of(from, [point]).FirstOrDefault() is not { Variable: var i } || !CompoundMoves.IsFine(_box, i))
        {
            return point;
        }

        var neighbours = await problem.Evaluate([.. _box.Neighbours(point.X, [i])], "neighbour");
        var end = await CompoundMoves.Stride(problem, point, neighbours) ?? point;
        var minima = MinimaOf(i);
        _searches++;
        if (minima.BinarySearch(end.Coordinates[i]) is < 0 and var place)
        {
            minima.Insert(~place, end.Coordinates[i]);
            _found++;
        }

        return end;
    }

    /// <summary>Whether each fine integer that has moved is at a known minimum, or has another element's value.</summary>
    public bool IsSettled(Evaluation point, Evaluation from) => Array.TrueForAll(_fine, i =>
        point.Coordinates[i] is var x && (x == from.Coordinates[i] || MinimaOf(i).BinarySearch(x) >= 0
            || Array.Exists(arrays.ArrayOf(i), other => from.Coordinates[other] == x)));

    /// <summary>Moves one integer to a known minimum, which is a log-uniform number of them away.</summary>
    public void Recall(double[] x)
    {
        var i = _fine[problem.Random.Below(_fine.Length)];
        var minima = MinimaOf(i);
        var place = minima.BinarySearch(x[i]);
        var skipped = (int)Math.Pow(minima.Count + 1, problem.Random.Uniform()) - 1;
        var k = problem.Random.Uniform() < 0.5
            ? (place < 0 ? ~place : place) - 1 - skipped
            : (place < 0 ? ~place : place + 1) + skipped;
        if (k >= 0 && k < minima.Count)
        {
            arrays.Replace(x, i, minima[k]);
        }
    }

    private List<double> MinimaOf(int i)
    {
        var first = arrays.ArrayOf(i)[0];
        return _minima.GetValueOrDefault(first) ?? (_minima[first] = []);
    }
}
