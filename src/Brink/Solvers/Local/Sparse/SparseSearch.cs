using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SparseParameters.Stepping;
using static Brink.Solvers.Local.SqpParameters.Stopping;

namespace Brink.Solvers.Local;

/// <summary>
/// The descent for problems too large for matrices. It is the same SQP on the same merit function as <see cref="SqpSearch"/>, but
/// its memory grows only with the variables and the derivatives that are not zero. Steps cost little beside a gradient here, so
/// it corrects each for the rows' curvature by evaluating it again.
/// </summary>
/// <param name="problem">The problem, in the box to work in.</param>
/// <param name="start">A usable point in that box.</param>
/// <param name="region">With the first radius.</param>
/// <param name="isPrecise">Whether it uses central differences.</param>
internal sealed class SparseSearch(ScaledProblem problem, Evaluation start, TrustRegion region, bool isPrecise)
{
    private readonly LimitedMemoryHessian _hessian = new(problem.Box.Count);
    private readonly MeritFunction _merit = new(problem.Rows);
    private Evaluation _centre = start;
    private Funnel? _funnel;
    private int _slowRounds;

    /// <summary>The point that it has to beat to be worth finishing.</summary>
    public required Func<Evaluation?> Rival { get; init; }

    public Evaluation Best { get; private set; } = start;

    public async Work<Ending> Run()
    {
        SparseJacobian? last = null;
        for (var round = 0; round < MostRounds && _slowRounds < SparseParameters.Stepping.MostSlowRounds; round++)
        {
            var jacobian = await SparseJacobian.Measure(problem, _centre, region, isPrecise);
            Best = Evaluation.Better(Best, jacobian.BestProbe);
            Learn(jacobian, last);
            last = jacobian;
            if (await Step(jacobian) is { } ending)
            {
                return ending;
            }
        }

        return Rival()?.IsBetterThan(Best) == true ? Ending.CannotWin : Ending.Stalled;
    }

    private void Learn(SparseJacobian jacobian, SparseJacobian? last)
    {
        if (last is not null)
        {
            double[] step = [.. _centre.X.Zip(last.Centre.X, (to, from) => to - from)];
            var change = jacobian.LagrangianGradient(_merit.Multipliers);
            Spans.AddScaled(change, -1, last.LagrangianGradient(_merit.Multipliers));
            Array.ForEach(region.MovesIntegers ? [] : problem.Box.Discrete, i => change[i] = 0);
            _hessian.Add(step, change);
        }

        var steepest = jacobian.Gradient.Max(Math.Abs);
        _hessian.Build((steepest > 0 ? steepest : 1) / region.Radius, jacobian.Curvatures);
        jacobian.Norms.CopyTo(_merit.Norms, 0);
        _funnel ??= new Funnel(problem.Rows, _centre, jacobian.Norms);
    }

    // Shortens the step until it gains. Null once it has.
    private async Work<Ending?> Step(SparseJacobian jacobian)
    {
        var program = new SparseProgram(jacobian, _hessian, problem.Context.Effort);
        for (var tries = 0; tries < MostTries; tries++)
        {
            var step = Plan(program, jacobian);
            var isNegligible = !step.IsRestoring && _centre.IsFeasible
                && step.Gain <= (isPrecise ? PreciseGain : NegligibleGain) * Math.Abs(_centre.Cost);
            if (isNegligible || step.Length < ShortestStep)
            {
                return _centre.IsFeasible && step.Length < InteriorShare * region.Radius ? Ending.Converged : Ending.Stalled;
            }

            var trial = await Correct(program, step);
            var gain = trial.IsUsable && _funnel!.Admits(trial) ? _merit.Gain(_centre, step, trial) : double.NegativeInfinity;
            if (gain > 0 || (trial == Best && trial.IsFeasible && !_centre.IsFeasible))
            {
                region.AfterAcceptance(step, gain / step.Gain, wasFresh: true);
                _slowRounds = IsSlow(step, gain) ? _slowRounds + 1 : 0;
                _centre = trial;
                return null;
            }

            region.AfterRejection(step, gain / step.Gain, wasFresh: true, tries);
        }

        return Ending.Stalled;
    }

    private bool IsSlow(TrialStep step, double gain) => step.IsRestoring
        ? gain < LeastRestoration * _merit.Infeasibility(_centre)
        : gain < Math.Max(isPrecise ? 0 : SparseParameters.Stepping.SlowGain * Math.Abs(_centre.Cost),
            Rival() is { IsFeasible: true } rival ? SparseParameters.Stepping.SlowGapShare * (_centre.Cost - rival.Cost) : 0);

    private TrialStep Plan(SparseProgram program, SparseJacobian jacobian)
    {
        var none = new double[problem.FunctionCount];
        region.Limit(_centre.X, program.Lower, program.Upper);
        SetRowLimits(program, shifts: none, margins: none);
        _merit.Multipliers.AsSpan(1).CopyTo(program.Multipliers.AsSpan(1));
        var isRelaxationSolved = program.Solve();
        if (isRelaxationSolved)
        {
            _merit.TakeMultipliers(j => program.Multipliers[j] * _merit.Norms[j]);
        }

        var isSolved =
            region.MovesIntegers ? new SparseRounding(program, jacobian, _hessian, problem.Box).Solve() : isRelaxationSolved;
        var before = _merit.Infeasibility(_centre);
        var after = _merit.Infeasibility(_centre with { Values = [.. _centre.Values.Zip(program.Changes, (a, b) => a + b)] });
        if (!isSolved && before > 0 && after > LeastRestoration * before)
        {
            return new([.. program.X], before - after) { IsRestoring = true };
        }

        _merit.UpdateWeights(isHeldBack: program.X.Max(Math.Abs) >= InteriorShare * region.Radius);
        if (region.MovesIntegers || !isSolved)
        {
            _merit.Outweigh(_centre, program.CostChange);
        }

        return new([.. program.X], _merit.Penalty(_centre) - program.CostChange);
    }

    // Second-order corrections: each row is shifted by what the linear model missed, and tightened by a share of that.
    private async Work<Evaluation> Correct(SparseProgram program, TrialStep step)
    {
        var trial = await Visit(step.Move);
        var shifts = new double[problem.FunctionCount];
        var margins = new double[problem.FunctionCount];
        bool NeedsCorrecting() => !step.IsRestoring && !trial.IsFeasible && (trial.IsUsable || trial.IsForbidden);
        for (var k = 0; k < MostCorrections && NeedsCorrecting(); k++)
        {
            for (var j = 1; j < shifts.Length; j++)
            {
                var miss = trial.Values[j] - _centre.Values[j] - program.Changes[j];
                var shift = double.IsFinite(miss) ? miss : 0;
                margins[j] = (MarginShare * Math.Abs(shift - shifts[j]))
                    + (_merit.Norms[j] * (LeastMargin + (LeastMarginShare * step.Length)));
                shifts[j] = shift;
            }

            SetRowLimits(program, shifts, margins);
            if (!program.Solve() && program.X.Zip(step.Move, (a, b) => Math.Abs(a - b)).Max() > step.Length)
            {
                break;
            }

            var before = trial;
            var next = await Visit(program.X);
            var isBetter = next.IsUsable
                && (_merit.Gain(before, step, next) > 0 || (next.IsFeasible && _merit.Gain(_centre, step, next) > 0));
            trial = before.IsForbidden || isBetter ? next : before;
            if (!(next.Violation < CorrectedRatio * before.Violation))
            {
                break;
            }
        }

        return trial;
    }

    private void SetRowLimits(SparseProgram program, double[] shifts, double[] margins)
    {
        for (var j = 1; j < shifts.Length; j++)
        {
            (program.RowLower[j], program.RowUpper[j]) =
                problem.RowOf(j).AllowedChange(_centre.Values[j] + shifts[j], margins[j]);
        }
    }

    private async Work<Evaluation> Visit(double[] move)
    {
        var trial = await problem.Evaluate(region.EndOf(_centre.X, move), "step");
        Best = Evaluation.Better(Best, trial);
        return trial;
    }
}
