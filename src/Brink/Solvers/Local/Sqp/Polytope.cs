using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// The inequalities that have proved linear. They can leave a vanishing share of the box, as when variables must be in
/// order, and starts drawn inside them cost no evaluation.
/// </summary>
internal sealed class Polytope
{
    private const int MostOperations = 300_000;

    private readonly UnitBox _box;
    private readonly Evaluation _inside;
    private readonly (int Function, double Slope)[][] _slopesOf;

    private Polytope(UnitBox box, Evaluation inside, (int, double)[][] slopesOf) =>
        (_box, _inside, _slopesOf) = (box, inside, slopesOf);

    /// <summary>Null while no linear inequality or no feasible point is known.</summary>
    public static Polytope? Of(ScaledProblem problem, SparsityPattern structure)
    {
        var variables = Enumerable.Range(0, problem.Box.Count);
        int[] linear = [.. Enumerable.Range(1, problem.Rows.Length)
            .Where(j => problem.Rows[j - 1].Kind == ConstraintKind.Inequality && variables.All(i => structure.IsConstant(j, i)))];
        (int, double)[] SlopesOf(int i) =>
            [.. linear.Where(j => structure.Derivative(j, i) != 0).Select(j => (j, structure.Derivative(j, i)))];
        return linear.Length > 0 && problem.Best is { IsFeasible: true } best
            ? new(problem.Box, best, [.. variables.Select(SlopesOf)])
            : null;
    }

    /// <summary>
    /// A roughly uniform point, by redrawing one coordinate after another within the room that the others leave it.
    /// </summary>
    public double[] Draw(RandomSource random)
    {
        double[] x = [.. _inside.X];
        double[] values = [.. _inside.Values];
        var sweeps =
            Math.Clamp(MostOperations / (x.Length + _slopesOf.Sum(slopes => slopes.Length)), 1, 5 + (x.Length * x.Length / 2));
        for (var k = 0; k < sweeps * x.Length; k++)
        {
            var i = k % x.Length;
            var (least, most) =
                (Math.Max(_box.Lower[i], Math.Min(0, x[i])) - x[i], Math.Min(_box.Upper[i], Math.Max(1, x[i])) - x[i]);
            foreach (var (j, slope) in _slopesOf[i])
            {
                var room = Math.Max(0, -values[j]) / slope;
                (least, most) = slope > 0 ? (least, Math.Min(most, room)) : (Math.Max(least, room), most);
            }

            var move = least + (random.Uniform() * (most - least));
            x[i] += move;
            foreach (var (j, slope) in _slopesOf[i])
            {
                values[j] += slope * move;
            }
        }

        return x;
    }
}
