using Brink.Numerics;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// The elastic form of the step, for linearisations that contradict each other: violated rows may stay violated, and the
/// sum of their squared distances is minimised.
/// </summary>
internal sealed class RestorationSubproblem(ScaledProblem problem, QuadraticModel model, MeritFunction merit)
{
    private readonly int _n = problem.Box.Count;

    public TrialStep Plan(TrustRegion region)
    {
        // Each elastic row adds a variable, so of very many only the furthest are taken.
        double Distance(int j) => problem.Rows[j - 1].Violation(model.Centre.Values[j]) / merit.Norms[j];
        var sloped = model.Functions.Where(j => j > 0 && merit.Norms[j] > 0).ToLookup(j => Distance(j) > 0);
        int[] elastic = [.. sloped[true].OrderByDescending(Distance).Take(_n + 50)];
        int[] rows = [.. elastic, .. sloped[false]];

        // Levenberg and Marquardt's damping, which fades as the violation does.
        var before = merit.Infeasibility(model.Centre);
        var damping = Math.Clamp(1e-4 * before / (region.Radius * region.Radius), 1e-14, 1e-2);
        var program = QuadraticProgram.WithDiagonal(
            [.. Enumerable.Repeat(damping, _n), .. Enumerable.Repeat(1.0, elastic.Length)], rows.Length);
        region.Limit(model.Centre.X, program.Lower, program.Upper);
        for (var k = 0; k < rows.Length; k++)
        {
            AddRow(program, k, rows[k], k < elastic.Length ? k : -1);
        }

        double Value() => Remaining(program.X[.._n]) + (damping * Spans.Dot(program.X.AsSpan(0, _n), program.X));
        var isSolved = program.Solve() && (!region.MovesIntegers || new BranchAndBound(program, problem.Box, Value).Round());
        var step = isSolved ? KeepOffHardRows(program, rows, elastic.Length) : new double[_n];
        return new(step, before - Remaining(step)) { IsRestoring = true };
    }

    // A step along a hard row that curves would be turned away however short it is, so the row is moved in by its bend.
    private double[] KeepOffHardRows(QuadraticProgram program, int[] rows, int firstHeld)
    {
        var (step, hasMoved) = (program.X[.._n], false);
        for (var k = firstHeld; k < rows.Length; k++)
        {
            if (rows[k] is var j && problem.Rows[j - 1].Hard)
            {
                var bend = Math.Max(0, model.Bend(j, step)) + (model.IsFresh ? 0 : model.LastErrors[j]);
                program.Upper[program.Size + k] -= (((1.5 * bend) + model.Rounding[j]) / merit.Norms[j])
                    + (1e-6 * Spans.Norm(step));
                hasMoved = true;
            }
        }

        return hasMoved && program.Solve() ? program.X[.._n] : step;
    }

    private double Remaining(double[] step) => merit.Infeasibility(model.Centre with
    {
        Values = [.. model.Centre.Values.Select((value, j) => value + Spans.Dot(step, model.Gradients[j]))],
    });

    private void AddRow(QuadraticProgram program, int k, int function, int slack)
    {
        var (row, norm, value) = (problem.Rows[function - 1], merit.Norms[function], model.Centre.Values[function]);
        Spans.AddScaled(program.Row(k)[.._n], 1 / norm, model.Gradients[function]);
        var isEquality = row.Kind == ConstraintKind.Equality;
        var edge = slack < 0 ? row.Tolerance : isEquality ? row.Tolerance / 2 : -1e-3 * value;
        program.Upper[program.Size + k] = (edge - value) / norm;
        program.Lower[program.Size + k] = isEquality ? (-edge - value) / norm : double.NegativeInfinity;
        if (slack >= 0)
        {
            program.Row(k)[_n + slack] = 1;
        }
    }
}
