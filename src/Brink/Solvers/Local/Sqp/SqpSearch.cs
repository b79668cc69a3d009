using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Stepping;

namespace Brink.Solvers.Local;

/// <summary>
/// One descent: trust-region sequential quadratic programming on an ℓ₁ merit function (Nocedal and Wright, Numerical
/// Optimization, 2006, section 18.5). It measures gradients only when steps on extrapolated ones stop paying. docs/auto.md has it
/// in pseudocode.
/// </summary>
internal sealed class SqpSearch(SqpWorkspace workspace, QuadraticModel model, TrustRegion region)
{
    private readonly ScaledProblem _problem = workspace.Problem;
    private readonly NoiseEstimator _noise = workspace.Noise;
    private readonly SqpProgress _progress = new(workspace);
    private readonly JumpDetector _jumps = new(workspace.Jumps);
    private readonly KinkDetector _kinks = new(workspace.Problem.Rows);
    private readonly List<Evaluation> _left = [];
    private NoiseEstimator.Linearisation? _unchecked;
    private (Evaluation From, TrialStep Step)? _last;
    private bool _wasThorough;
    private int _landedRound;
    private Ending? _misfit;
    private Funnel? _funnel;

    /// <summary>The point that it has to beat to be worth finishing.</summary>
    public Func<Evaluation?> Rival { get; init; } = () => workspace.Problem.Best;

    /// <summary>Whether the start was drawn at random, so that no derivative there is zero by chance.</summary>
    public bool IsGeneric { get; init; }

    /// <summary>Whether it begins from the user's start, and nothing has yet been learnt about scales.</summary>
    public bool IsFirst { get; init; }

    /// <summary>Whether it goes on even where it heads for a known optimum.</summary>
    public bool MustFinish { get; init; }

    /// <summary>Whether it may leave the last digits to a later descent, once it has clearly beaten its rival.</summary>
    public bool StopsAhead { get; init; }

    /// <summary>Whether it may do so in any case, since other labels are still to be tried.</summary>
    public bool IsRough { get; init; }

    /// <summary>How many of its long steps may be rejected before it gives way to another descent.</summary>
    public int MostLongRejections { get; init; } = int.MaxValue;

    public SqpWorkspace Workspace => workspace;

    public UnitBox Box => _problem.Box;

    public QuadraticModel Model { get; private set; } = model;

    public MeritFunction Merit { get; } = new(workspace.Problem.Rows);

    /// <summary>The best point that it has stood on or tried.</summary>
    public Evaluation Best { get; private set; } = model.Centre;

    public Ending Ending { get; private set; }

    /// <summary>Whether it has left its model behind, to follow a kink.</summary>
    public bool HasMetKink { get; private set; }

    /// <summary>Where its last step led, or would have led.</summary>
    public double[] Destination => HasMetKink ? Best.X : _last is var (from, step) ? step.From(from) : Centre.X;

    /// <summary>Whether it has ended at a vertex, where constraints and bounds leave no direction free.</summary>
    public bool IsAtVertex => Ending == Ending.Converged && _last is { Step.DegreesOfFreedom: 0 };

    private Evaluation Centre => Model.Centre;

    // Noise, and the steep ground beside a bound at which the model fails, both look like kinks.
    private bool IsOnKink => _kinks.HasSeenEnough && workspace.Parts.HasFlag(AutoParts.Bundle) && Box.HasReals
        && !_noise.IsPresent && !region.AvoidsBounds && Centre.IsUsable && _last is { Step.IsRestoring: false };

    private bool IsStationary => Best.IsFeasible && Model.IsFresh && _last is { Step.IsRestoring: false }
        && Centre.DistanceTo(Best.X) < NegligibleDistance && Merit.KktResidual(Model, Box) < StationaryResidual;

    public async Work Run()
    {
        // Rounding often spoils the last steps to an optimum.
        var ending = await Iterate();
        Ending = ending == Ending.Stalled && !HasMetKink && IsStationary ? Ending.Converged : ending;
    }

    /// <summary>Evaluates where a step leads from a point, and keeps that if it is the best so far.</summary>
    public async Work<Evaluation> Visit(Evaluation from, TrialStep step)
    {
        var purpose = HasMetKink ? "bundle-step" : step.IsRestoring ? "restoration" : "step";
        var trial = await _problem.Evaluate(region.EndOf(from.X, step.Move), purpose);
        KeepIfBest(trial);
        return trial;
    }

    public void KeepIfBest(Evaluation? point) => Best = point is null ? Best : Evaluation.Better(Best, point);

    private async Work<Ending> Iterate()
    {
        await _noise.ReadDigits(Model);
        await MeasureGradients(thorough: false);
        for (var steps = 0; steps < MostSteps + (StepsADimension * Box.Count) && !_progress.IsBlocked; steps++)
        {
            if (_misfit is { } misfit)
            {
                return misfit;
            }

            if (IsOnKink)
            {
                HasMetKink = true;
                return await new ProximalBundle(this, region, _progress).Run();
            }

            var step = workspace.Subproblem.Solve(Model, region, Merit, _progress.StepOptions);
            _last = (Centre, step);
            await Land(step);
            if (_progress.EndingOf(this, step, region) is { } ending)
            {
                if (await Confirm(ending))
                {
                    return ending;
                }
            }
            else if (_noise.IsPresent && Model.IsFresh && !_wasThorough && _progress.Rejections > 0)
            {
                // Under noise, a rejection on fresh gradients more likely shows their error than too long a step.
                await MeasureGradients(thorough: true);
                region.Radius *= GrowthOnRemeasuring;
            }
            else if (Model.IsFresh && IsHopeless(step))
            {
                if (Centre.Cost >= Rival()!.Cost)
                {
                    return Ending.CannotWin;
                }

                region.AfterHopeless(step);
            }
            else if (Model.IsFresh || (_progress.IsWorthExtrapolating(step) && !IsHopeless(step)))
            {
                await Try(step);
            }
            else if (_progress.LongRejections >= MostLongRejections)
            {
                return Ending.TooManyRejections;
            }
            else
            {
                await MeasureGradients(thorough: false);
            }
        }

        return _progress.IsBlocked ? Ending.Blocked : Ending.Stalled;
    }

    // Whether the way to the limits leads up to costs that cannot win.
    private bool IsHopeless(TrialStep step) => _problem.Scoring.IsFree[0] && Centre.IsUsable && !Centre.IsFeasible
        && (step.IsRestoring || step.CostChange > 0)
        && FreeFormulas.IsHopeless(_problem, Rival(), Box.FromUnit(step.From(Centre)));

    // Rows that leave no interior, as x ≤ 0 does beside the bound x ≥ 0, are met only exactly.
    private async Work Land(TrialStep step)
    {
        if (Best.IsFeasible || step.Length >= LandingDistance || _landedRound == _progress.Rounds)
        {
            return;
        }

        var x = region.EndOf(Centre.X, step.Move, LandingDistance);
        if (!x.SequenceEqual(region.EndOf(Centre.X, step.Move)))
        {
            _landedRound = _progress.Rounds;
            KeepIfBest(await _problem.Evaluate(x, "step"));
        }
    }

    // An ending is believed only on measured gradients, and at the best point only on thoroughly measured ones. Where it is not
    // believed, this removes the doubt.
    private async Work<bool> Confirm(Ending ending)
    {
        if (await HasFoundNoise())
        {
            return false;
        }

        if (ending == Ending.Stalled && Model.IsFresh && Box.HasReals && region.MovesIntegers)
        {
            region.FreezeIntegers();
            _progress.ForgetSetbacks();
            return false;
        }

        var isLeading = _problem.IsLeading(Best);
        if (ending.IsAbandoned() || (Model.IsFresh && (_wasThorough || !isLeading)))
        {
            return true;
        }

        await MeasureGradients(thorough: Model.IsFresh || (isLeading && _noise.IsPresent));
        return false;
    }

    private async Work MeasureGradients(bool thorough)
    {
        _wasThorough = await workspace.Jacobian.Measure(Model, region, thorough, IsGeneric && _progress.Rounds == 0);
        KeepIfBest(Model.BestProbe);
        _progress.BeginRound(this);
        _kinks.TakeGradients(Model, Model.UpdateCurvature(_noise.ShortestSecant));
        _noise.Rescale(Model);
        workspace.Slopes.Offer(_problem, Model, _noise);
        _funnel ??= Centre.IsUsable ? new(_problem.Rows, Centre, Array.ConvertAll(Model.Gradients, g => Spans.Norm(g))) : null;
        _misfit = workspace.Scales?.IsOutgrown(Model) == true ? Ending.Outgrown : null;
        _unchecked ??= _noise.IsChecked || !Centre.IsUsable ? null : new(Model);
    }

    // Gradients are checked for noise only when they first mispredict, so a smooth problem pays one evaluation at most.
    private async Work<bool> HasFoundNoise()
    {
        var linearisation = _unchecked;
        _unchecked = null;
        if (linearisation is null || _noise.IsChecked || !await _noise.Detect(linearisation))
        {
            return false;
        }

        region.Reopen();
        await StartOver();
        return true;
    }

    private async Work StartOver()
    {
        Model = workspace.NewModel(Centre);
        _progress.ForgetSetbacks();
        await MeasureGradients(thorough: false);
    }

    private async Work Try(TrialStep step)
    {
        var trial = await Visit(Centre, step);
        if (!Model.CanUse(trial))
        {
            Retreat(step, trial);
            return;
        }

        var gain = Merit.Gain(Centre, step, trial);
        var ratio = step.Gain > 0 ? gain / step.Gain : trial.IsBetterThan(Centre) ? 1 : -1;
        var mayHaveOvershot = IsFirst && _progress.Rounds == 1 && Model.IsFresh && Math.Abs(ratio) < PlateauRatio;
        var hasFoundNoise = Math.Abs(ratio - 1) > SurprisingRatioError && await HasFoundNoise();
        _misfit = mayHaveOvershot && workspace.Scales is not null && !_noise.SwampsSlopes ? Ending.Overshot : _misfit;
        if (hasFoundNoise || _misfit is not null)
        {
            return;
        }

        // The merit's weights change from step to step, so steps on a grid could go round in a circle.
        if (gain > 0 && (_funnel?.Admits(trial) == false || _left.Exists(point => point.X.SequenceEqual(trial.X))))
        {
            gain = -gain;
            ratio = SqpParameters.Weighing.FunnelRatio;
        }

        // The last step onto the feasible side may cost more than the penalty that it saves.
        var becomesFeasible = trial == Best && trial.IsFeasible && !Centre.IsFeasible && step.Length < NegligibleDistance;
        var leavesForbidden = trial.IsUsable && Centre.IsForbidden;
        var isAccepted = gain > 0 || becomesFeasible || leavesForbidden;
        var mayBeJump = !isAccepted && !_noise.IsPresent && workspace.Parts.HasFlag(AutoParts.Jumps);
        if (mayBeJump && _jumps.Suspects(Model, trial) && await _jumps.TryBound(Centre, trial, region))
        {
            await StartOver();
            return;
        }

        Model.Interpolate(trial, _noise);
        if (!isAccepted)
        {
            region.AfterRejection(step, ratio, Model.IsFresh, _progress.Rejections);
            _progress.Rejected(step, ratio);
            _kinks.TakeRejection(step, _progress.Rejections);
            return;
        }

        region.AfterAcceptance(step, ratio, Model.IsFresh);
        _progress.Accepted(step, ratio, gain, Model.IsFresh);
        if (region.MovesIntegers)
        {
            _left.Add(Centre);
        }

        Model.MoveTo(trial);
        if (leavesForbidden)
        {
            // Until now only the hard rows were modelled.
            await StartOver();
        }
    }

    private void Retreat(TrialStep step, Evaluation trial)
    {
        if (trial.IsForbidden)
        {
            // The hard rows are known there, and correcting the step for them costs no evaluation.
            Model.Interpolate(trial, _noise);
            region.AfterForbidden(step, _progress.Rejections);
            _progress.Rejected(step, ratio: 0);
        }
        else if (!region.TryAvoidingBounds(Centre.X, trial.X))
        {
            region.AfterFailure(step);
            _progress.Failed();
        }
    }
}
