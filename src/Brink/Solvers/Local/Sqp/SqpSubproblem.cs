using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Subproblems;

namespace Brink.Solvers.Local;

/// <summary>
/// Finds a step d: minimise ∇fᵀd + ½ dᵀBd subject to gⱼ + ∇gⱼᵀd ≤ 0 and the trust region, with each row scaled to length 1.
/// Where that has no solution, the step is a <see cref="RestorationSubproblem"/>'s.
/// </summary>
internal sealed class SqpSubproblem(ScaledProblem problem, NoiseEstimator noise)
{
    private readonly int _n = problem.Box.Count;
    private readonly QuadraticProgram _program = new(problem.Box.Count, problem.Rows.Length, problem.Context.Effort);
    private readonly LagrangianHessian _hessian = new(problem.Box.Count, noise.IsCentral);
    private readonly double[] _shifts = new double[problem.FunctionCount];
    private readonly double[] _margins = new double[problem.FunctionCount];

    /// <summary>Gives a step, and leaves its multipliers in the merit function.</summary>
    public TrialStep Solve(QuadraticModel model, TrustRegion region, MeritFunction merit, double curvatureScale = 1)
    {
        merit.Rescale(model);
        return (model.Centre.IsUsable ? TryMinimising(model, region, merit, curvatureScale) : null)
            ?? new RestorationSubproblem(problem, model, merit).Solve(region);
    }

    private TrialStep? TryMinimising(QuadraticModel model, TrustRegion region, MeritFunction merit, double curvatureScale)
    {
        for (var j = 1; j < problem.FunctionCount; j++)
        {
            var row = _program.Row(j - 1);
            row.Clear();
            Spans.AddScaled(row, merit.Norms[j] > 0 ? 1 / merit.Norms[j] : 0, model.Gradients[j]);
        }

        model.Gradients[0].CopyTo(_program.Linear, 0);
        Array.Clear(_shifts);
        Array.Clear(_margins);
        if (!TrySetRowLimits(model, merit))
        {
            return null;
        }

        // B depends on the multipliers, so a great change of them calls for a second pass.
        var slope = merit.Norms[0] > 0 ? merit.Norms[0] : 1;
        for (var pass = 0; pass < 2; pass++)
        {
            _hessian.Build([.. model.SecantsOf(merit.Multipliers)], model.TriedCurvature(merit.Multipliers),
                FirstCurvature * slope / region.Radius, LeastCurvature * slope / Math.Max(1, region.Radius), curvatureScale);
            _program.SetHessian(_hessian.Factor);
            region.Limit(model.Centre.X, _program.Lower, _program.Upper);
            if (SolveForMultipliers(region, merit) is not { } change)
            {
                return null;
            }

            if (change < MultiplierChange)
            {
                break;
            }
        }

        merit.UpdateWeights(isHeldBack: _program.X.Max(Math.Abs) >= SqpParameters.Stopping.InteriorShare * region.Radius);
        var costChange = CostChange();
        var freedom = _n - _program.ActiveCount;
        if (region.MovesIntegers)
        {
            merit.Outweigh(model.Centre, costChange);
        }

        var linear = new TrialStep([.. _program.X], merit.Penalty(model.Centre) - costChange);
        return new(Correct(model, merit, linear), linear.Gain) { CostChange = costChange, DegreesOfFreedom = freedom };
    }

    // Gives the multipliers' relative change, or null if the rows contradict each other.
    private double? SolveForMultipliers(TrustRegion region, MeritFunction merit)
    {
        double Take() => merit.TakeMultipliers(j => _program.Multiplier(_n + j - 1));
        if (!_program.Solve())
        {
            return null;
        }

        if (!region.MovesIntegers)
        {
            return Take();
        }

        // Once every variable is fixed at an integer, no multipliers are left, so those of the relaxation must serve.
        double? relaxed = problem.Box.HasReals ? null : Take();
        return new BranchAndBound(_program, problem.Box, CostChange).Solve() ? relaxed ?? Take() : null;
    }

    private double CostChange() => Spans.Dot(_program.X, _program.Linear) + _hessian.QuadraticTerm(_program.X);

    // A second-order correction (Nocedal and Wright, 2006, section 15.6), from the model and so at no evaluation: it solves again
    // with each row shifted by ½ dᵀHⱼd, and tightened by its margin.
    private double[] Correct(QuadraticModel model, MeritFunction merit, TrialStep linear)
    {
        var move = linear.Move;
        ChooseMargins(model, merit, linear);
        for (var pass = 0; pass < MostCorrections; pass++)
        {
            var change = 0.0;
            foreach (var j in model.Functions.AsSpan(1))
            {
                var shift = model.QuadraticTerm(j, move);
                change = Math.Max(change, merit.Norms[j] > 0 ? Math.Abs(shift - _shifts[j]) / merit.Norms[j] : 0);
                _shifts[j] = shift;
            }

            if (pass > 0 && change <= SettledCorrection * linear.Length * linear.Length)
            {
                break;
            }

            // A correction as long as the step itself says that the curvature is not to be trusted that far.
            var furthest = linear.Length + (CorrectionInNoiseLengths * noise.Length) + LeastCorrectionRoom;
            if (!SolveWithMargins(model, merit)
                || Enumerable.Range(0, _n).Any(i => Math.Abs(_program.X[i] - linear.Move[i]) > furthest))
            {
                break;
            }

            move = [.. _program.X];
        }

        return move;
    }

    // Some rows can be met only exactly, as where a limit coincides with a bound. They alone give up their margins.
    private bool SolveWithMargins(QuadraticModel model, MeritFunction merit)
    {
        while (!TrySetRowLimits(model, merit) || !_program.Solve())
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

    // Aiming inside by the expected error makes points feasible as soon as they are close, at a small share of the gain. The last
    // error is scaled to this step: it is of second order on measured gradients, and of first order on extrapolated ones.
    private void ChooseMargins(QuadraticModel model, MeritFunction merit, TrialStep step)
    {
        var ratio = Math.Min(1, step.Length / model.LastDistance);
        var errorScale = model.IsFresh ? ratio * ratio : ratio;
        var price = 0.0;
        foreach (var j in model.Functions.AsSpan(1))
        {
            _margins[j] = Math.Min(errorScale * model.LastErrors[j], LargestMargin * step.Length * merit.Norms[j]);
            price += Math.Abs(merit.Multipliers[j]) * _margins[j];
        }

        var affordable = MarginBudget * step.Gain;
        var share = price > affordable ? Math.Max(0, affordable / price) : 1;
        foreach (var j in model.Functions.AsSpan(1))
        {
            _margins[j] = (share * _margins[j]) + model.RoundingErrors[j] + (MarginInNoises * noise.Of(j))
                + (merit.Norms[j] * (LeastMargin + (LeastMarginShare * step.Length)));
        }
    }

    // False if a row that has no gradient is violated.
    private bool TrySetRowLimits(QuadraticModel model, MeritFunction merit)
    {
        for (var j = 1; j < problem.FunctionCount; j++)
        {
            var row = problem.RowOf(j);
            var norm = merit.Norms[j];
            var (lower, upper) = row.AllowedChange(model.Centre.Values[j] + _shifts[j], _margins[j]);
            _program.Upper[_n + j - 1] = norm > 0 ? upper / norm : double.PositiveInfinity;
            _program.Lower[_n + j - 1] = norm > 0 ? lower / norm : double.NegativeInfinity;
            if (norm == 0 && row.Violation(model.Centre.Values[j]) > 0)
            {
                return false;
            }
        }

        return true;
    }
}
