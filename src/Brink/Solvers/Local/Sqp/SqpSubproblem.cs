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
    private readonly int _limits = problem.Scoring.FirstMember;
    private readonly LagrangianHessian _hessian = new(problem.Box.Count, noise.IsCentral);
    private readonly double[] _shifts = new double[problem.Scoring.FirstMember];
    private readonly double[] _margins = new double[problem.Scoring.FirstMember];
    private QuadraticProgram _program = new(problem.Box.Count, problem.Scoring.FirstMember - 1, problem.Context.Effort);
    private Epigraph? _epigraph;

    private double[] Move => _program.X[.._n];

    /// <summary>Gives a step, and leaves its multipliers in the merit function.</summary>
    public TrialStep Solve(QuadraticModel model, TrustRegion region, MeritFunction merit, StepOptions? options = null)
    {
        merit.Rescale(model);
        if (model.Centre.IsUsable && TryMinimising(model, region, merit, options ?? new()) is { } step)
        {
            return step;
        }

        merit.Rescale(model);
        return new RestorationSubproblem(problem, model, merit).Solve(region);
    }

    /// <summary>Null if the linearised rows contradict each other. The merit must fit the model already.</summary>
    public TrialStep? TryMinimising(QuadraticModel model, TrustRegion region, MeritFunction merit, StepOptions options)
    {
        WriteProgram(model, merit, options);
        if (!TrySetRowLimits(model, merit))
        {
            return null;
        }

        // B depends on the multipliers, so a great change of them calls for a second pass.
        merit.MemberWeights = _epigraph?.Weights(merit.Multipliers, solved: null);
        for (var pass = 0; pass < 2; pass++)
        {
            region.Limit(model.Centre.X, _program.Lower, _program.Upper);
            ChooseHessian(model, region, merit, options);
            if (SolveForMultipliers(region, merit) is not { } change)
            {
                return null;
            }

            merit.MemberWeights = _epigraph?.Weights(merit.Multipliers, _program);
            if (change < MultiplierChange && (_program.Size == _n || !model.HasCurvature))
            {
                break;
            }
        }

        merit.UpdateWeights(isHeldBack: Spans.MaxNorm(Move) >= SqpParameters.Stopping.InteriorShare * region.Radius);
        var costChange = CostChange();
        var freedom = _program.Size - _program.ActiveCount;
        if (region.MovesIntegers)
        {
            merit.Outweigh(model.Centre, costChange);
        }

        var linear = new TrialStep(Move, merit.Penalty(model.Centre) - costChange);
        return new(Correct(model, merit, linear), linear.Gain) { CostChange = costChange, DegreesOfFreedom = freedom };
    }

    private void WriteProgram(QuadraticModel model, MeritFunction merit, StepOptions options)
    {
        _epigraph = problem.Scoring.Composed is [] ? null : new(problem, model, options.Branches);
        if (_epigraph is { Pieces: var pieces } && (pieces.KinkCount > 0 || _program.Size > _n))
        {
            _program = new(_n + pieces.KinkCount, _limits - 1 + pieces.Sides.Count, problem.Context.Effort);
        }

        for (var j = 1; j < _limits; j++)
        {
            var row = _program.Row(j - 1);
            row.Clear();
            Spans.AddScaled(row[.._n], merit.Norms[j] > 0 ? 1 / merit.Norms[j] : 0, model.Gradients[j]);
        }

        model.Gradients[0].CopyTo(_program.Linear, 0);
        Array.Clear(_shifts);
        Array.Clear(_margins);
        if (_epigraph is not null)
        {
            problem.Context.Effort.Spend((problem.FunctionCount - _limits)
                * (SqpParameters.Composing.OperationsAMember + (SqpParameters.Composing.OperationsADerivative * _n)));
            _epigraph.Write(_program, merit);
            _hessian.SetKnownPart(_epigraph.AddGaussNewton);
        }
    }

    private void ChooseHessian(QuadraticModel model, TrustRegion region, MeritFunction merit, StepOptions options)
    {
        var slope = merit.Norms[0] > 0 ? merit.Norms[0] : 1;
        var kinkCurvature = LeastCurvature * slope / Math.Max(1, region.Radius);
        var floor = model.HasSquares ? SqpParameters.Composing.FloorShare * kinkCurvature : kinkCurvature;
        double[] weights = [.. merit.MemberWeights ?? merit.Multipliers];
        if (!options.BendsResiduals)
        {
            model.Pieces.Squares.ForEach(square => weights[square.Function] = 0);
        }

        if (model.HasSquares && !weights.AsSpan().ContainsAnyExcept(0.0))
        {
            _hessian.Build(secants: [], tried: null, first: floor, floor, options.CurvatureScale);
        }
        else
        {
            _hessian.Build(model.SecantsOf(weights), model.TriedCurvature(weights), FirstCurvature * slope / region.Radius,
                floor, options.CurvatureScale);
        }

        void Take() => _program.SetHessian(
            _program.Size == _n ? _hessian.Factor : _hessian.Factor.Extended(_program.Size - _n, kinkCurvature));
        Take();
        if (model.HasSquares)
        {
            MarquardtDamping.Apply(_program, problem.Box, region.Radius, damping =>
            {
                _hessian.Damp(damping * slope / region.Radius);
                Take();
            });
        }
    }

    // Gives the multipliers' relative change, or null if the rows contradict each other.
    private double? SolveForMultipliers(TrustRegion region, MeritFunction merit)
    {
        double Take() => merit.TakeMultipliers(j => j < _limits ? _program.Multiplier(_program.Size + j - 1) : 0);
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

    private double CostChange() =>
        Spans.Dot(_program.X, _program.Linear) + _hessian.QuadraticTerm(_program.X.AsSpan(0, _n)) + (_epigraph?.OffsetOf(0) ?? 0);

    // A second-order correction (Nocedal and Wright, 2006, section 15.6), from the model and so at no evaluation: it solves again
    // with each row shifted by ½ dᵀHⱼd, and tightened by its margin.
    private double[] Correct(QuadraticModel model, MeritFunction merit, TrialStep linear)
    {
        var move = linear.Move;
        ChooseMargins(model, merit, linear);
        for (var pass = 0; pass < MostCorrections; pass++)
        {
            var change = _epigraph?.Bend(_program, move) ?? 0;
            foreach (var j in model.Limits)
            {
                var shift = problem.Scoring.IsComposed[j]
                    ? _epigraph!.Pieces.Forms[j].Sum(member => model.QuadraticTerm(member, move))
                    : model.QuadraticTerm(j, move);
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
                || Arrays.AnyIndex(_n, i => Math.Abs(_program.X[i] - linear.Move[i]) > furthest))
            {
                break;
            }

            move = Move;
        }

        return move;
    }

    // Some rows can be met only exactly, as where a limit coincides with a bound. They alone give up their margins.
    private bool SolveWithMargins(QuadraticModel model, MeritFunction merit)
    {
        while (!TrySetRowLimits(model, merit) || !_program.Solve())
        {
            int[] tight = [.. _program.Conflict().Select(limit => limit - _program.Size + 1)
                .Where(j => j > 0 && j < _limits && _margins[j] > 0)];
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
        foreach (var j in model.Limits)
        {
            _margins[j] = Math.Min(errorScale * model.LastErrors[j], LargestMargin * step.Length * merit.Norms[j]);
            price += Math.Abs(merit.Multipliers[j]) * _margins[j];
        }

        var affordable = MarginBudget * step.Gain;
        var share = price > affordable ? Math.Max(0, affordable / price) : 1;
        foreach (var j in model.Limits)
        {
            _margins[j] = (share * _margins[j]) + model.RoundingErrors[j] + (MarginInNoises * noise.Of(j))
                + (merit.Norms[j] * (LeastMargin + (LeastMarginShare * step.Length)));
        }
    }

    // False if a row that has no gradient is violated.
    private bool TrySetRowLimits(QuadraticModel model, MeritFunction merit)
    {
        for (var j = 1; j < _limits; j++)
        {
            var row = problem.RowOf(j);
            var norm = merit.Norms[j];
            var value = model.Centre.Values[j] + (_epigraph?.OffsetOf(j) ?? 0);
            var (lower, upper) = row.AllowedChange(value + _shifts[j], _margins[j]);
            _program.Upper[_program.Size + j - 1] = norm > 0 ? upper / norm : double.PositiveInfinity;
            _program.Lower[_program.Size + j - 1] = norm > 0 ? lower / norm : double.NegativeInfinity;
            if (norm == 0 && row.Violation(value) > 0)
            {
                return false;
            }
        }

        return true;
    }
}
