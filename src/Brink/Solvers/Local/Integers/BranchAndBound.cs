using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// Solves a quadratic program in which some steps must be whole multiples of a grid, by a short branch and bound.
/// </summary>
internal sealed class BranchAndBound(QuadraticProgram program, UnitBox box, Func<double> valueOfSolution)
{
    private readonly int _mostNodes = 20 + (3 * box.Discrete.Length);
    private double[]? _best;
    private double _bestValue = double.PositiveInfinity;
    private int _nodes;

    /// <summary>
    /// Takes the program solved, and leaves it solved with its discrete steps fixed. False if no rounding fits.
    /// </summary>
    public bool Round()
    {
        Branch();
        if (_best is null)
        {
            return false;
        }

        foreach (var i in box.Discrete)
        {
            program.Lower[i] = program.Upper[i] = Math.Round(_best[i] / box.Grid[i]) * box.Grid[i];
        }

        return program.Solve();
    }

    private void Branch()
    {
        if (_nodes++ >= _mostNodes || (_nodes > 1 && !program.Solve()) || valueOfSolution() is var value && value >= _bestValue)
        {
            return;
        }

        // Coarse grids first, since rounding them changes the most.
        var (chosen, largest) = (-1, 0.0);
        foreach (var i in box.Discrete)
        {
            var position = program.X[i] / box.Grid[i];
            var fraction = Math.Abs(position - Math.Round(position));
            (chosen, largest) =
                fraction > 1e-6 && fraction * box.Grid[i] > largest ? (i, fraction * box.Grid[i]) : (chosen, largest);
        }

        if (chosen < 0)
        {
            (_best, _bestValue) = ([.. program.X], value);
            return;
        }

        var (lower, upper, grid) = (program.Lower[chosen], program.Upper[chosen], box.Grid[chosen]);
        var below = Math.Floor(program.X[chosen] / grid);
        var downFirst = (program.X[chosen] / grid) - below < 0.5;
        foreach (var down in (ReadOnlySpan<bool>)[downFirst, !downFirst])
        {
            (program.Lower[chosen], program.Upper[chosen]) = down ? (lower, below * grid) : ((below + 1) * grid, upper);
            Branch();
        }

        (program.Lower[chosen], program.Upper[chosen]) = (lower, upper);
    }
}
