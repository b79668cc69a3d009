using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Restoring;

namespace Brink.Solvers.Local;

/// <summary>
/// The elastic form of the step, for linearisations that contradict each other: minimise Σ sⱼ² + μ‖d‖², where sⱼ is the distance
/// by which a violated row stays violated. Rows that hold must keep holding.
/// </summary>
internal sealed class RestorationSubproblem(ScaledProblem problem, QuadraticModel model, MeritFunction merit)
{
    private readonly int _n = problem.Box.Count;

    public TrialStep Solve(TrustRegion region)
    {
        // Each elastic row adds a variable, so of very many only the furthest are taken.
        double Distance(int j) => problem.RowOf(j).Violation(model.Centre.Values[j]) / merit.Norms[j];
        var sloped = Array.FindAll(model.Limits, j => merit.Norms[j] > 0);
        var elastic = Array.FindAll(sloped, j => Distance(j) > 0);
        Array.Sort(elastic, (j, k) => Distance(k).CompareTo(Distance(j)) is not 0 and var order ? order : j - k);
        elastic = elastic[..Math.Min(elastic.Length, _n + ExtraElasticRows)];
        int[] rows = [.. elastic, .. Array.FindAll(sloped, j => !(Distance(j) > 0))];

        // μ is Levenberg and Marquardt's damping, which fades as the violation does.
        var before = merit.Infeasibility(model.Centre);
        var damping = Math.Clamp(DampingFactor * before / (region.Radius * region.Radius), LeastDamping, MostDamping);

        // Newton's term Σ sⱼ ∇²sⱼ holds back the variables along which the violated rows bend away, and leaves the others free.
        double Bend(int i) => Arrays.Sum(elastic, j =>
            Math.Sign(model.Centre.Values[j]) * Distance(j) * model.SecondDerivative(j, i) / merit.Norms[j]);
        var dampings = Arrays.Of(_n, i => damping + Math.Max(0, Bend(i)));
        var program = QuadraticProgram.WithDiagonal(
            [.. dampings, .. Arrays.Filled(elastic.Length, 1.0)], rows.Length, problem.Context.Effort);
        region.Limit(model.Centre.X, program.Lower, program.Upper);
        for (var k = 0; k < rows.Length; k++)
        {
            AddRow(program, k, rows[k], k < elastic.Length ? k : -1);
        }

        double Value() => Remaining(program.X[.._n]) + (damping * Spans.Dot(program.X.AsSpan(0, _n), program.X));
        var isSolved = program.Solve() && (!region.MovesIntegers || new BranchAndBound(program, problem.Box, Value).Solve());
        var step = isSolved ? KeepOffHardRows(program, rows, elastic.Length) : new double[_n];
        return new(isSolved ? Correct(program, rows, step) : step, before - Remaining(step)) { IsRestoring = true };
    }

    // A second-order correction: it solves again with each row shifted by ½ dᵀHⱼd. Without it, curved equalities allow only
    // tiny steps.
    private double[] Correct(QuadraticProgram program, int[] rows, double[] linear)
    {
        var step = linear;
        var shifts = new double[rows.Length];
        for (var pass = 0; pass < Corrections; pass++)
        {
            var change = 0.0;
            for (var k = 0; k < rows.Length; k++)
            {
                var j = rows[k];
                var more = (problem.RowOf(j).Hard ? 0 : model.QuadraticTerm(j, step) / merit.Norms[j]) - shifts[k];
                shifts[k] += more;
                program.Lower[program.Size + k] -= more;
                program.Upper[program.Size + k] -= more;
                change = Math.Max(change, Math.Abs(more));
            }

            if (change == 0 || !program.Solve()
                || Spans.MaxNorm(linear.Map((x, i) => program.X[i] - x)) > Spans.MaxNorm(linear))
            {
                break;
            }

            step = program.X[.._n];
        }

        return step;
    }

    // A step along a hard row that curves would be turned away however short it is, so the row is moved in by its curvature.
    private double[] KeepOffHardRows(QuadraticProgram program, int[] rows, int firstHeld)
    {
        var step = program.X[.._n];
        var hasMoved = false;
        for (var k = firstHeld; k < rows.Length; k++)
        {
            if (rows[k] is var j && problem.RowOf(j).Hard)
            {
                var error = Math.Max(0, model.QuadraticTerm(j, step)) + (model.IsFresh ? 0 : model.LastErrors[j]);
                program.Upper[program.Size + k] -= (((HardCurvatureFactor * error) + model.RoundingErrors[j]) / merit.Norms[j])
                    + (HardMarginShare * Spans.Norm(step));
                hasMoved = true;
            }
        }

        return hasMoved && program.Solve() ? program.X[.._n] : step;
    }

    private double Remaining(double[] step) => merit.Infeasibility(model.Centre with
    {
        Values = model.Centre.Values.Map((value, j) => value + Spans.Dot(step, model.Gradients[j])),
    });

    private void AddRow(QuadraticProgram program, int k, int function, int slack)
    {
        var row = problem.RowOf(function);
        var norm = merit.Norms[function];
        var value = model.Centre.Values[function];
        Spans.AddScaled(program.Row(k)[.._n], 1 / norm, model.Gradients[function]);
        var isEquality = row.Kind == ConstraintKind.Equality;
        var edge = slack < 0 ? row.Tolerance : isEquality ? row.Tolerance / 2 : -Overshoot * value;
        program.Upper[program.Size + k] = (edge - value) / norm;
        program.Lower[program.Size + k] = isEquality ? (-edge - value) / norm : double.NegativeInfinity;
        if (slack >= 0)
        {
            program.Row(k)[_n + slack] = 1;
        }
    }
}
