using Brink.Numerics;
using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// Takes over a descent that has met a kink, by the proximal bundle method: a step that fails has crossed a kink, so the slopes
/// are measured where it landed, and the next step knows both sides. Integers stay as they are.
/// </summary>
internal sealed class ProximalBundle
{
    private const int MostCorrections = 3;
    private const double FirstStep = 0.05;
    private const double LongestStep = 0.25;

    private readonly SqpSearch _from;
    private readonly TrustRegion _region;
    private readonly SqpProgress _log;
    private readonly ScaledProblem _problem;
    private readonly MeritFunction _merit;
    private readonly CuttingPlaneModel _bundle;
    private readonly double _optimism;
    private Evaluation _centre;
    private double _stiffness;
    private double[] _lastStep = [];
    private int _steps;
    private int _misses;
    private int _crampedSteps;

    public ProximalBundle(SqpSearch from, TrustRegion region, SqpProgress log)
    {
        (_from, _region, _problem, _centre) = (from, region, from.Tools.Problem, from.Model.Centre);
        (_log, _merit) = (log, new(_problem.Rows));
        (_bundle, _optimism) = (new(_problem, _merit), 10 / Math.Pow(1 - _problem.Random.Uniform(), 2));
    }

    private Evaluation Best => _from.Best;

    public async Work<Ending> Run()
    {
        _region.FreezeIntegers();
        _region.Radius = LongestStep;
        _merit.Rescale(await MeasureNear(_centre, 0));
        _stiffness = _merit.Norms[0] / FirstStep;
        for (var n = _problem.Box.Count; _stiffness > 0 && _steps < 100 + (30 * n) && _misses < 10 + (2 * n); _steps++)
        {
            if (_bundle.Plan(_centre, _region, _stiffness, new double[_problem.FunctionCount]) is not { } plan)
            {
                break;
            }

            if (IsMisled(plan))
            {
                continue;
            }

            if (EndingOf(plan) is { } ending)
            {
                return ending;
            }

            var trial = await Try(plan);
            if (Judge(plan, trial) < 0.8 && trial.IsUsable)
            {
                await MeasureNear(trial, plan.Length);
            }
            else if (_log.IsBlocked)
            {
                return Ending.Blocked;
            }
        }

        return Ending.Stuck;
    }

    // Where a function is not convex, a plane from afar can bar the way, and a new one can fail to rule out the step that missed.
    private bool IsMisled(TrialStep plan)
    {
        if (_bundle.DropBeyond(_centre, Math.Max(3e-3, 300 * plan.Length)))
        {
            return true;
        }

        var repeatsMiss = _misses > 0 && _lastStep.Zip(plan.Step, (a, b) => Math.Abs(a - b)).Max() < plan.Length / 2;
        _region.Radius = repeatsMiss ? 0.4 * plan.Length : _region.Radius;
        return repeatsMiss;
    }

    private Ending? EndingOf(TrialStep plan)
    {
        var size = Math.Abs(_centre.Cost);
        if ((plan.Gain <= 1e-8 * size || plan.Length < 1e-10) && Best.IsFeasible && Best.Cost <= _centre.Cost + (1e-7 * size))
        {
            return Ending.Converged;
        }

        // A great gain from a tiny step shows a function that is too steep for the differences, and no kink.
        _crampedSteps += plan.Length < 1e-6 && plan.Gain > 1e-3 * size ? 1 : 0;
        var cannotWin = _steps > 2 && _from.Rival() is { IsFeasible: true } rival && rival.Cost != Best.Cost
            && _centre.Cost - (_optimism * Math.Abs(plan.Gain)) > rival.Cost;
        return _crampedSteps > 3 ? Ending.Stuck : cannotWin ? Ending.Abandoned : null;
    }

    // Moves to the trial if it has gained, sizes the next step, and gives the gain over the gain that was promised.
    private double Judge(TrialStep plan, Evaluation trial)
    {
        var ratio = trial.IsUsable ? _merit.Gain(_centre, plan, trial) / Math.Abs(plan.Gain) : double.NegativeInfinity;
        var isAccepted = ratio > 0.02 || (trial == Best && trial.IsFeasible && trial != _centre);
        (_centre, _misses, _lastStep) = (isAccepted ? trial : _centre, isAccepted ? 0 : _misses + 1, plan.Step);
        _region.Radius = ratio > 0.3 ? Math.Min(LongestStep, Math.Max(_region.Radius, 2.5 * plan.Length)) : _region.Radius;
        if (isAccepted)
        {
            _log.Advanced();
        }
        else if (!trial.IsUsable && !trial.IsForbidden)
        {
            _log.Failed();
        }

        // Less stiffness lengthens only a step that it has held back.
        var wasHeldBack = _stiffness * Spans.Dot(plan.Step, plan.Step) > 0.1 * plan.Gain;
        _stiffness *= ratio switch
        {
            > 0.8 when wasHeldBack => 0.25,
            > 0.5 when wasHeldBack => 0.6,
            _ when isAccepted => 1,
            > -3 => 1.3,
            _ => 2.5,
        };
        return ratio;
    }

    // A row that curves is missed by a little, which one more evaluation mends.
    private async Work<Evaluation> Try(TrialStep plan)
    {
        var (trial, shifts) = (await _from.Visit(_centre, plan), new double[_problem.FunctionCount]);
        for (var k = 0; k < MostCorrections && !trial.IsFeasible && (trial.IsUsable || trial.IsForbidden); k++)
        {
            for (var j = 1; j < shifts.Length; j++)
            {
                var miss = _problem.Rows[j - 1].Violation(trial.Values[j]);
                shifts[j] += miss > 0 ? Math.CopySign(1.2 * miss, trial.Values[j]) : 0;
            }

            if (_bundle.Plan(_centre, _region, _stiffness, shifts) is not { } corrected
                || await _from.Visit(_centre, corrected) is not { IsUsable: true } next
                || (trial.IsUsable && !(_merit.Gain(trial, plan, next) > 0)))
            {
                break;
            }

            trial = next;
        }

        return trial;
    }

    // Steps end right on kinks, where differences would mix the slopes of both sides. So they are taken a little way off.
    private async Work<QuadraticModel> MeasureNear(Evaluation point, double stepLength)
    {
        var (box, offset) = (_problem.Box, Math.Clamp(0.01 * stepLength, 1e-6, 1e-4));
        var beside = await _problem.Evaluate(
            [.. point.X.Select((x, i) => box.IsDiscrete(i) ? x : box.Reflect(i, x + (offset * _problem.Random.Normal())))]);
        var model = _from.Tools.NewModel(beside.IsUsable ? beside : point);
        await _from.Tools.Differences.Measure(model, _region, thorough: true, isGeneric: false);
        model.Anchor(leastStep: 0);
        _from.KeepIfBest(model.BestProbe);
        _bundle.Add(model);
        return model;
    }
}
