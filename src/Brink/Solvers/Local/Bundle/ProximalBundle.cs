using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.BundleParameters.Stepping;
using static Brink.Solvers.Local.BundleParameters.Stopping;

namespace Brink.Solvers.Local;

/// <summary>
/// Takes over a descent that has met a kink, by the proximal bundle method (Kiwiel, 1990, "Proximity control in bundle methods
/// for convex nondifferentiable minimization"). A null step, which gains too little, has crossed a kink. So gradients are
/// measured where it landed, and the next step knows both sides. Integers stay as they are.
/// </summary>
internal sealed class ProximalBundle
{
    private readonly SqpSearch _from;
    private readonly TrustRegion _region;
    private readonly SqpProgress _progress;
    private readonly ScaledProblem _problem;
    private readonly MeritFunction _merit;
    private readonly CuttingPlaneModel _planes;
    private readonly double _optimism;
    private Evaluation _centre;
    private double _proximalWeight;
    private double[] _lastMove = [];
    private int _steps;
    private int _nullSteps;
    private int _steepSteps;

    public ProximalBundle(SqpSearch from, TrustRegion region, SqpProgress progress)
    {
        _from = from;
        _region = region;
        _progress = progress;
        _problem = from.Workspace.Problem;
        _centre = from.Model.Centre;
        _merit = new MeritFunction(_problem.Rows);
        _planes = new CuttingPlaneModel(_problem, _merit);
        _optimism = LeastOptimism / Math.Pow(1 - _problem.Random.Uniform(), 2);
    }

    private Evaluation Best => _from.Best;

    private bool MayGoOn => _proximalWeight > 0 && _steps < MostSteps + (StepsADimension * _problem.Box.Count)
        && _nullSteps < MostNullSteps + (NullStepsADimension * _problem.Box.Count);

    public async Work<Ending> Run()
    {
        _region.FreezeIntegers();
        _region.Radius = LongestStep;
        _merit.Rescale(await AddPlanes(_centre, 0));
        _proximalWeight = _merit.Norms[0] / FirstStep;
        for (; MayGoOn; _steps++)
        {
            if (_planes.Solve(_centre, _region, _proximalWeight, new double[_problem.FunctionCount]) is not { } step)
            {
                break;
            }

            if (IsMisled(step))
            {
                continue;
            }

            if (EndingOf(step) is { } ending)
            {
                return ending;
            }

            var trial = await Try(step);
            if (Update(step, trial) < GoodRatio && trial.IsUsable)
            {
                await AddPlanes(trial, step.Length);
            }
            else if (_progress.IsBlocked)
            {
                return Ending.Blocked;
            }
        }

        return Ending.Stalled;
    }

    // Where a function is not convex, a plane from afar can bar the way, and a new one can fail to rule out a null step.
    private bool IsMisled(TrialStep step)
    {
        if (_planes.DropBeyond(_centre, Math.Max(FarPlane, FarPlaneInSteps * step.Length)))
        {
            return true;
        }

        var repeatsNullStep = _nullSteps > 0 && _lastMove.Zip(step.Move, (a, b) => Math.Abs(a - b)).Max() < step.Length / 2;
        _region.Radius = repeatsNullStep ? StepsAfterRepeat * step.Length : _region.Radius;
        return repeatsNullStep;
    }

    private Ending? EndingOf(TrialStep step)
    {
        var size = Math.Abs(_centre.Cost);
        var isSettled = Best.IsFeasible && Best.Cost <= _centre.Cost + (SettledCost * size);
        if (isSettled && (step.Gain <= NegligibleGain * size || step.Length < ShortestStep))
        {
            return Ending.Converged;
        }

        _steepSteps += step.Length < SteepStep && step.Gain > SteepGain * size ? 1 : 0;
        var cannotWin = _steps > StepsBeforeAbandoning && _from.Rival() is { IsFeasible: true } rival
            && rival.Cost != Best.Cost && _centre.Cost - (_optimism * Math.Abs(step.Gain)) > rival.Cost;
        return _steepSteps > MostSteepSteps ? Ending.Stalled : cannotWin ? Ending.CannotWin : null;
    }

    // Moves to the trial if it has gained, sizes the next step, and gives the gain over the gain that was predicted.
    private double Update(TrialStep step, Evaluation trial)
    {
        var ratio = trial.IsUsable ? _merit.Gain(_centre, step, trial) / Math.Abs(step.Gain) : double.NegativeInfinity;
        var isAccepted = ratio > SeriousRatio || (trial == Best && trial.IsFeasible && trial != _centre);
        _centre = isAccepted ? trial : _centre;
        _nullSteps = isAccepted ? 0 : _nullSteps + 1;
        _lastMove = step.Move;
        if (ratio > GrowthRatio)
        {
            _region.Radius = Math.Min(LongestStep, Math.Max(_region.Radius, GrowthInSteps * step.Length));
        }

        if (isAccepted)
        {
            _progress.RefundFailure();
        }
        else if (!trial.IsUsable && !trial.IsForbidden)
        {
            _progress.Failed();
        }

        // A lower weight lengthens only a step that it has held back.
        var wasHeldBack = _proximalWeight * Spans.Dot(step.Move, step.Move) > RestrainedShare * step.Gain;
        _proximalWeight *= ratio switch
        {
            > GoodRatio when wasHeldBack => GoodFactor,
            > FairRatio when wasHeldBack => FairFactor,
            _ when isAccepted => 1,
            > BadRatio => NullFactor,
            _ => BadFactor,
        };
        return ratio;
    }

    // With second-order corrections: a row that curves is missed by a little, and is then shifted by that much.
    private async Work<Evaluation> Try(TrialStep step)
    {
        var trial = await _from.Visit(_centre, step);
        var shifts = new double[_problem.FunctionCount];
        for (var k = 0; k < MostCorrections && !trial.IsFeasible && (trial.IsUsable || trial.IsForbidden); k++)
        {
            for (var j = 1; j < shifts.Length; j++)
            {
                var miss = _problem.RowOf(j).Violation(trial.Values[j]);
                shifts[j] += miss > 0 ? Math.CopySign(CorrectionOvershoot * miss, trial.Values[j]) : 0;
            }

            if (_planes.Solve(_centre, _region, _proximalWeight, shifts) is not { } corrected
                || await _from.Visit(_centre, corrected) is not { IsUsable: true } next
                || (trial.IsUsable && !(_merit.Gain(trial, step, next) > 0)))
            {
                break;
            }

            trial = next;
        }

        return trial;
    }

    // Steps end right on kinks, where differences would mix the gradients of both sides. So they are taken a little way off.
    private async Work<QuadraticModel> AddPlanes(Evaluation point, double stepLength)
    {
        var box = _problem.Box;
        var offset = Math.Clamp(OffsetShare * stepLength, LeastOffset, MostOffset);
        double Move(double x, int i) => box.IsDiscrete(i) ? x : box.Reflect(i, x + (offset * _problem.Random.Normal()));
        var beside = await _problem.Evaluate(point.X.Map(Move), "gradient");
        var model = _from.Workspace.NewModel(beside.IsUsable ? beside : point);
        await _from.Workspace.Jacobian.Measure(model, _region, thorough: true, isGeneric: false);
        model.UpdateCurvature(leastStep: 0);
        _from.KeepIfBest(model.BestProbe);
        _planes.Add(model);
        return model;
    }
}
