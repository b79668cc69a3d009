using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Neighbouring;

namespace Brink.Solvers.Local;

/// <summary>
/// Solves a quadratic program in which some steps must be whole multiples of a grid, by a depth-first branch and bound
/// with limits on its nodes and its arithmetic.
/// </summary>
internal sealed class BranchAndBound(QuadraticProgram program, UnitBox box, Func<double> valueOfSolution)
{
    private readonly int _mostNodes = MostNodes + (NodesAnInteger * box.Discrete.Length);
    private readonly long _begun = program.Effort.Operations;
    private double[]? _best;
    private double _bestValue = double.PositiveInfinity;
    private int _nodes;

    private bool HasThoughtEnough =>
        program.Effort.Operations - _begun > (_best is null ? RoundingOperationsAVariable : OperationsAVariable) * box.Count;

    /// <summary>
    /// Takes the program solved, and leaves it solved with its discrete steps fixed. False if no rounding fits.
    /// </summary>
    public bool Solve()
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
        if (_nodes++ >= _mostNodes || HasThoughtEnough || (_nodes > 1 && !program.Solve())
            || valueOfSolution() is var value && value >= _bestValue)
        {
            return;
        }

        // Coarse grids first, since rounding them changes the most.
        var chosen = -1;
        var largest = 0.0;
        foreach (var i in box.Discrete)
        {
            var position = program.X[i] / box.Grid[i];
            var fraction = Math.Abs(position - Math.Round(position));
            if (fraction > Integrality && fraction * box.Grid[i] > largest)
            {
                chosen = i;
                largest = fraction * box.Grid[i];
            }
        }

        if (chosen < 0)
        {
            _best = [.. program.X];
            _bestValue = value;
            return;
        }

        var lower = program.Lower[chosen];
        var upper = program.Upper[chosen];
        var grid = box.Grid[chosen];
        var below = Math.Floor(program.X[chosen] / grid);
        var downFirst = (program.X[chosen] / grid) - below < 0.5;
        foreach (var down in (ReadOnlySpan<bool>)[downFirst, !downFirst])
        {
            program.Lower[chosen] = down ? lower : (below + 1) * grid;
            program.Upper[chosen] = down ? below * grid : upper;
            Branch();
        }

        program.Lower[chosen] = lower;
        program.Upper[chosen] = upper;
    }
}
