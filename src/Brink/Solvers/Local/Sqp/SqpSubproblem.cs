using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>Turns a local model into a step within a trust region, by sequential quadratic programming.</summary>
internal sealed class SqpSubproblem(ScaledProblem problem, NoiseEstimator ripple)
{
    private readonly UnitBox _box = problem.Box;
    private readonly int _n = problem.Box.Count;
    private readonly QuadraticProgram _program = new(problem.Box.Count, problem.Rows.Length);
    private readonly LagrangianHessian _hessian = new(problem.Box.Count);
    private readonly double[] _shifts = new double[problem.FunctionCount];
    private readonly double[] _margins = new double[problem.FunctionCount];

    /// <summary>Plans a step, and leaves its multipliers in the merit function.</summary>
    public TrialStep Plan(QuadraticModel model, TrustRegion region, MeritFunction merit, double stiffness = 1)
    {
        merit.Rescale(model);
        return (model.Centre.IsUsable ? Improve(model, region, merit, stiffness) : null)
            ?? new RestorationSubproblem(problem, model, merit).Plan(region);
    }

    private TrialStep? Improve(QuadraticModel model, TrustRegion region, MeritFunction merit, double stiffness)
    {
        var slope = merit.Norms[0] > 0 ? merit.Norms[0] : 1;
        for (var j = 1; j < problem.FunctionCount; j++)
        {
            var row = _program.Row(j - 1);
            row.Clear();
            Spans.AddScaled(row, merit.Norms[j] > 0 ? 1 / merit.Norms[j] : 0, model.Gradients[j]);
        }

        model.Gradients[0].CopyTo(_program.Linear, 0);
        Array.Clear(_shifts);
        Array.Clear(_margins);
        if (!SetRowLimits(model, merit))
        {
            return null;
        }

        // The curvature depends on the multipliers, so a great change of them calls for a second pass.
        for (var pass = 0; pass < 2; pass++)
        {
            _hessian.Build([.. model.SecantsOf(merit.Multipliers)], model.TriedOf(merit.Multipliers),
                first: 0.1 * slope / region.Radius, floor: 1e-6 * slope / Math.Max(1, region.Radius), stiffness);
            _program.SetHessian(_hessian.Factor);
            region.Limit(model.Centre.X, _program.Lower, _program.Upper);
            if (SolveForMultipliers(region, merit) is not { } shift)
            {
                return null;
            }

            if (shift < 0.5)
            {
                break;
            }
        }

        merit.Reweigh();
        var (change, freedom) = (CostChange(), _n - _program.ActiveCount);
        if (region.MovesIntegers)
        {
            merit.Outweigh(model.Centre, change);
        }

        var straight = new TrialStep([.. _program.X], merit.Penalty(model.Centre) - change);
        return new(Correct(model, merit, straight), straight.Gain) { CostChange = change, Freedom = freedom };
    }

    // Gives the multipliers' relative change, or null if the rows contradict each other.
    private double? SolveForMultipliers(TrustRegion region, MeritFunction merit)
    {
        double Take() => merit.TakeMultipliers(j => _program.Multiplier(_n + j - 1));
        if (!_program.Solve())
        {
            return null;
        }

        // Once every variable is fixed at an integer, no multipliers are left, so those from before rounding must serve.
        var shift = _box.HasReals || !region.MovesIntegers ? (double?)null : Take();
        return region.MovesIntegers && !new BranchAndBound(_program, _box, CostChange).Round() ? null : shift ?? Take();
    }

    private double CostChange() => Spans.Dot(_program.X, _program.Linear) + _hessian.Along(_program.X);

    // Solves again with each row moved by its curvature over the step, and tightened by the error to be expected of it.
    private double[] Correct(QuadraticModel model, MeritFunction merit, TrialStep plan)
    {
        var step = plan.Step;
        ChooseMargins(model, merit, plan);
        for (var pass = 0; pass < 3; pass++)
        {
            var change = 0.0;
            foreach (var j in model.Functions.AsSpan(1))
            {
                var bend = model.Bend(j, step);
                change = Math.Max(change, merit.Norms[j] > 0 ? Math.Abs(bend - _shifts[j]) / merit.Norms[j] : 0);
                _shifts[j] = bend;
            }

            if (pass > 0 && change <= 1e-3 * plan.Length * plan.Length)
            {
                break;
            }

            // A correction as long as the step itself says that the curvature is not to be trusted that far.
            var furthest = plan.Length + (10 * ripple.Blur) + 1e-9;
            if (!SolveWithMargins(model, merit)
                || Enumerable.Range(0, _n).Any(i => Math.Abs(_program.X[i] - plan.Step[i]) > furthest))
            {
                break;
            }

            step = [.. _program.X];
        }

        return step;
    }

    // Some rows can be met only exactly, as where a limit coincides with a bound. They alone give up their margins.
    private bool SolveWithMargins(QuadraticModel model, MeritFunction merit)
    {
        while (!SetRowLimits(model, merit) || !_program.Solve())
        {
            int[] tight = [.. _program.Conflict().Select(limit => limit - _n + 1).Where(j => j > 0 && _margins[j] > 0)];
            if (tight.Length == 0)
            {
                return false;
            }

            Array.ForEach(tight, j => _margins[j] = 0);
        }

        return true;
    }

    // Aiming inside by the expected error makes points feasible as soon as they are close, at a small share of the gain.
    private void ChooseMargins(QuadraticModel model, MeritFunction merit, TrialStep plan)
    {
        var ratio = Math.Min(1, plan.Length / model.LastDistance);
        var (factor, price) = (model.IsFresh ? ratio * ratio : ratio, 0.0);
        foreach (var j in model.Functions.AsSpan(1))
        {
            _margins[j] = Math.Min(factor * model.LastErrors[j], 0.1 * plan.Length * merit.Norms[j]);
            price += Math.Abs(merit.Multipliers[j]) * _margins[j];
        }

        var affordable = 0.3 * plan.Gain;
        var share = price > affordable ? Math.Max(0, affordable / price) : 1;
        foreach (var j in model.Functions.AsSpan(1))
        {
            _margins[j] =
                (share * _margins[j]) + model.Rounding[j] + (0.7 * ripple.NoiseOf(j))
                + (merit.Norms[j] * (1e-16 + (1e-8 * plan.Length)));
        }
    }

    // False if a row that has no slope is violated.
    private bool SetRowLimits(QuadraticModel model, MeritFunction merit)
    {
        for (var j = 1; j < problem.FunctionCount; j++)
        {
            var (row, norm, k) = (problem.Rows[j - 1], merit.Norms[j], _n + j - 1);
            var (value, isEquality) = (model.Centre.Values[j] + _shifts[j], row.Kind == ConstraintKind.Equality);
            var edge = isEquality ? Math.Max(0, row.Tolerance - _margins[j]) : -_margins[j];
            _program.Upper[k] = norm > 0 ? (edge - value) / norm : double.PositiveInfinity;
            _program.Lower[k] = norm > 0 && isEquality ? (-edge - value) / norm : double.NegativeInfinity;
            if (norm == 0 && row.Violation(model.Centre.Values[j]) > 0)
            {
                return false;
            }
        }

        return true;
    }
}
