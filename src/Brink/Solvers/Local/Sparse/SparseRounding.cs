using Brink.Searching;
using static Brink.Solvers.Local.SparseParameters.Solving;

namespace Brink.Solvers.Local;

/// <summary>
/// Makes the integers of a <see cref="SparseProgram"/>'s solution whole. Rounding to the nearest suits rows in which real
/// variables can make up for it. For the others, integers then move by one at a time, first towards the rows and then to gain.
/// </summary>
internal sealed class SparseRounding(SparseProgram program, SparseJacobian jacobian, LimitedMemoryHessian hessian, UnitBox box)
{
    /// <summary>Takes the program solved, and leaves it solved with its integers fixed. False if some row is missed.</summary>
    public bool Solve()
    {
        double[] lower = [.. program.Lower];
        double[] upper = [.. program.Upper];
        double[] multipliers = [.. program.Multipliers];
        var step = program.X.Map((x, i) => box.IsDiscrete(i) ? Math.Round(x / box.Grid[i]) * box.Grid[i] : x);
        if (box.HasReals && Fix(step))
        {
            return true;
        }

        var changes = new double[multipliers.Length];
        jacobian.Multiply(step, changes);
        var sweeps = 0;
        while (sweeps++ < RoundingSweeps && Sweep(step, changes, lower, upper))
        {
        }

        multipliers.CopyTo(program.Multipliers, 0);
        var isSolved = Fix(step);
        if (!isSolved || !box.HasReals)
        {
            // Fixed variables leave the multipliers undetermined, so those of the relaxation must serve.
            multipliers.CopyTo(program.Multipliers, 0);
        }

        return isSolved;
    }

    private bool Fix(double[] step)
    {
        foreach (var i in box.Discrete)
        {
            program.Lower[i] = program.Upper[i] = step[i];
        }

        return program.Solve();
    }

    // Each integer's better move, cheapest first. A move is made if it still lowers the miss, or gains without raising it.
    private bool Sweep(double[] step, double[] changes, double[] lower, double[] upper)
    {
        (double Miss, double Cost) EffectOf(int i, double move)
        {
            var (functions, slopes) = jacobian.Column(i);
            var miss = functions.Select((j, k) => Miss(j, changes[j] + (slopes[k] * move)) - Miss(j, changes[j])).Sum();
            return (miss, move * (jacobian.Gradient[i] + (hessian.Diagonal[i] * (step[i] + (move / 2)))));
        }

        bool Helps(int i, double move) => Math.Abs(Math.Clamp(step[i] + move, lower[i], upper[i]) - step[i]) > box.Grid[i] / 2
            && EffectOf(i, move) is ( < 0, _) or (0, < 0);
        var moves = box.Discrete.SelectMany(i => new[] { (i, Move: -box.Grid[i]), (i, Move: box.Grid[i]) })
            .Where(each => Helps(each.i, each.Move))
            .OrderBy(each => EffectOf(each.i, each.Move) is var (miss, cost) && miss < 0 ? (0, cost / -miss) : (1, cost))
            .ToArray();
        foreach (var (i, move) in moves.Where(each => Helps(each.i, each.Move)))
        {
            var (functions, slopes) = jacobian.Column(i);
            step[i] += move;
            for (var k = 0; k < functions.Length; k++)
            {
                changes[functions[k]] += slopes[k] * move;
            }
        }

        return moves.Length > 0;
    }

    // The squared distance to a row.
    private double Miss(int j, double change) => jacobian.Norms[j] > 0
        ? Math.Pow((change - Math.Clamp(change, program.RowLower[j], program.RowUpper[j])) / jacobian.Norms[j], 2)
        : 0;
}
