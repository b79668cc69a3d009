using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>
/// One local search: trust-region SQP that measures slopes only when steps on the extrapolated model stop paying.
/// </summary>
internal sealed class SqpSearch(SqpWorkspace tools, QuadraticModel model, TrustRegion region)
{
    private readonly ScaledProblem _problem = tools.Problem;
    private readonly SqpProgress _log = new(tools);
    private readonly JumpDetector _cliffWatch = new(tools.Cliffs);
    private readonly KinkDetector _kinkWatch = new(tools.Problem.Rows);
    private NoiseEstimator.Claim? _unchecked;
    private (Evaluation From, TrialStep Plan)? _last;
    private bool _wasThorough;

    /// <summary>The point that it has to beat to be worth finishing.</summary>
    public Func<Evaluation?> Rival { get; init; } = () => tools.Problem.Best;

    /// <summary>Whether the start was drawn at random.</summary>
    public bool IsGeneric { get; init; }

    /// <summary>How many of its long steps may be rejected before it gives way to another descent.</summary>
    public int MostSetbacks { get; init; } = int.MaxValue;

    public SqpWorkspace Tools => tools;

    /// <summary>Where its last step led, or would have led.</summary>
    public double[] Destination => HasMetKink ? Best.X : _last is var (from, plan) ? plan.From(from) : Centre.X;

    public QuadraticModel Model { get; private set; } = model;

    public MeritFunction Merit { get; } = new(tools.Problem.Rows);

    /// <summary>The best point that it has stood on or tried.</summary>
    public Evaluation Best { get; private set; } = model.Centre;

    public Ending Ending { get; private set; }

    /// <summary>Whether it has left its model behind, to follow a kink.</summary>
    public bool HasMetKink { get; private set; }

    /// <summary>Whether it has ended where constraints and bounds leave no direction free.</summary>
    public bool IsInCorner => Ending == Ending.Converged && _last is { Plan.Freedom: 0 };

    private Evaluation Centre => Model.Centre;

    // Ripple and the steep ground beside a bound at which the model fails both look like kinks.
    private bool IsOnKink => _kinkWatch.HasSeenEnough && _problem.Uses(AutoParts.Kinks) && _problem.Box.HasReals
        && !tools.Ripple.IsPresent && !region.AvoidsBounds && Centre.IsUsable && _last is { Plan.IsRestoring: false };

    // Rounding often spoils the last steps to an optimum.
    private bool IsAtOptimum => Best.IsFeasible && Model.IsFresh && _last is { Plan.IsRestoring: false }
        && Centre.DistanceTo(Best.X) < 1e-6 && Merit.Imbalance(Model, _problem.Box) < 1e-4;

    public async Work<Ending> Run()
    {
        var ending = await Search();
        return Ending = ending == Ending.Stuck && !HasMetKink && IsAtOptimum ? Ending.Converged : ending;
    }

    /// <summary>Evaluates where a plan leads from a point, and keeps that if it is the best so far.</summary>
    public async Work<Evaluation> Visit(Evaluation from, TrialStep plan)
    {
        var trial = await _problem.Evaluate(region.Landing(from.X, plan.Step));
        KeepIfBest(trial);
        return trial;
    }

    public void KeepIfBest(Evaluation? sample) => Best = sample?.IsBetterThan(Best) == true ? sample : Best;

    private async Work<Ending> Search()
    {
        await Measure(thorough: false);
        for (var steps = 0; steps < 200 + (40 * _problem.Box.Count) && !_log.IsBlocked; steps++)
        {
            if (IsOnKink)
            {
                HasMetKink = true;
                return await new ProximalBundle(this, region, _log).Run();
            }

            var plan = tools.Planner.Plan(Model, region, Merit, _log.Stiffness);
            _last = (Centre, plan);
            if (_log.EndingOf(this, plan, region) is { } ending)
            {
                if (!await Reconsider(ending))
                {
                    return ending;
                }
            }
            else if (tools.Ripple.IsPresent && Model.IsFresh && !_wasThorough && _log.Rejections > 0)
            {
                // Under ripple, a miss on fresh slopes more likely shows their error than too long a step.
                await Measure(thorough: true);
                region.Radius *= 2;
            }
            else if (Model.IsFresh || _log.IsWorthACheapStep(plan))
            {
                await Try(plan);
            }
            else if (_log.Setbacks >= MostSetbacks)
            {
                return Ending.Unfinished;
            }
            else
            {
                await Measure(thorough: false);
            }
        }

        return _log.IsBlocked ? Ending.Blocked : Ending.Stuck;
    }

    // An ending is believed only on measured slopes, and at the best point only on thoroughly measured ones.
    private async Work<bool> Reconsider(Ending ending)
    {
        if (await HasFoundRipple())
        {
            return true;
        }

        if (ending == Ending.Stuck && Model.IsFresh && _problem.Box.HasReals && region.FreezeIntegers())
        {
            _log.Forgive();
            return true;
        }

        var isLeading = _problem.IsLeading(Best);
        if (ending == Ending.Abandoned || (Model.IsFresh && (_wasThorough || !isLeading)))
        {
            return false;
        }

        await Measure(thorough: Model.IsFresh || (isLeading && tools.Ripple.IsPresent));
        return true;
    }

    private async Work<bool> Measure(bool thorough)
    {
        var isFirst = _log.Rounds == 0;
        _wasThorough = await tools.Differences.Measure(Model, region, thorough, IsGeneric && isFirst);
        KeepIfBest(Model.BestProbe);
        _log.BeginRound(this);
        _kinkWatch.Measured(Model, Model.Anchor(tools.Ripple.ShortestSecant));
        tools.Ripple.Follow(Model);
        _unchecked ??= tools.Ripple.IsChecked || !Centre.IsUsable ? null : new(Model);
        return _wasThorough;
    }

    // Slopes are first doubted when they first disappoint, so a smooth problem pays one evaluation at most.
    private async Work<bool> HasFoundRipple()
    {
        (var claim, _unchecked) = (_unchecked, null);
        if (claim is null || tools.Ripple.IsChecked || !await tools.Ripple.Check(claim))
        {
            return false;
        }

        region.Reopen();
        return await StartOver();
    }

    private async Work<bool> StartOver()
    {
        Model = tools.NewModel(Centre);
        _log.Forgive();
        await Measure(thorough: false);
        return true;
    }

    private async Work<bool> Try(TrialStep plan)
    {
        var trial = await Visit(Centre, plan);
        if (!Model.CanUse(trial))
        {
            Retreat(plan, trial);
            return false;
        }

        var gain = Merit.Gain(Centre, plan, trial);
        var ratio = plan.Gain > 0 ? gain / plan.Gain : trial.IsBetterThan(Centre) ? 1 : -1;
        if (Math.Abs(ratio - 1) > 0.9 && await HasFoundRipple())
        {
            return false;
        }

        // The last step onto the feasible side may cost more than the penalty that it saves.
        var becomesFeasible = trial == Best && trial.IsFeasible && !Centre.IsFeasible && plan.Length < 1e-6;
        var leavesForbidden = trial.IsUsable && Centre.IsForbidden;
        var isAccepted = gain > 0 || becomesFeasible || leavesForbidden;
        var mayBeCliff = !isAccepted && !tools.Ripple.IsPresent && _problem.Uses(AutoParts.Cliffs);
        if (mayBeCliff && _cliffWatch.Suspects(Model, trial) && await _cliffWatch.Fence(Centre, trial, region))
        {
            return await StartOver();
        }

        Model.Learn(trial, tools.Ripple);
        if (isAccepted)
        {
            region.AfterSuccess(plan, ratio, Model.IsFresh);
            _log.Accepted(plan, ratio, gain, Model.IsFresh);
            Model.MoveTo(trial);
            return leavesForbidden ? await StartOver() : true;
        }

        region.AfterRejection(plan, ratio, Model.IsFresh, _log.Rejections);
        _log.Rejected(plan, ratio);
        _kinkWatch.Rejected(plan, _log.Rejections);
        return false;
    }

    private void Retreat(TrialStep plan, Evaluation trial)
    {
        if (trial.IsForbidden)
        {
            // The hard rows are known there, and correcting the step for them costs no evaluation.
            Model.Learn(trial, tools.Ripple);
            region.Radius = (_log.Rejections < 3 ? 1 : 0.4) * plan.Length;
            _log.Rejected(plan, 0);
        }
        else if (!region.AvoidBoundsOf(Centre.X, trial.X))
        {
            region.Radius = 0.3 * plan.Length;
            _log.Failed();
        }
    }
}
