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
    private readonly Safeguards _safeguards = new(workspace, region);
    private readonly Landing _landing = new(region);
    private NoiseEstimator.Linearisation? _unchecked;
    private (Evaluation From, TrialStep Step)? _last;
    private bool _wasThorough;
    private bool _wasNoisy;
    private Ending? _misfit;

    /// <summary>The point that it has to beat to be worth finishing.</summary>
    public Func<Evaluation?> Rival { get; init; } = () => workspace.Problem.Best;

    /// <summary>Whether it should stop now, for a search that suits the problem better.</summary>
    public Func<bool>? GivesWay { get; init; }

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

    private ParallelSteps Parallel => field ??= new(this, region, _progress, _safeguards);

    // Noise, and the steep ground beside a bound at which the model fails, both look like kinks.
    private bool IsOnKink => _kinks.HasSeenEnough && workspace.Parts.HasFlag(AutoParts.Bundle) && Box.HasReals
        && !_noise.IsPresent && !region.AvoidsBounds && Centre.IsUsable && _last is { Step.IsRestoring: false };

    // Whether another descent has found noise since this one asked for its differences, which are then too narrow.
    private bool HasMissedNoise => _noise.IsPresent && !_wasNoisy;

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
        var trial = await _problem.Evaluate(region.EndOf(from.X, step.Move), HasMetKink ? "bundle-step" : step.Purpose);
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
            if ((GivesWay?.Invoke() == true ? Ending.GaveWay : _misfit) is { } misfit)
            {
                return misfit;
            }

            if (HasMissedNoise)
            {
                region.Reopen();
                await StartOver();
                continue;
            }

            if (IsOnKink)
            {
                HasMetKink = true;
                return await new ProximalBundle(this, region, _progress).Run();
            }

            var step = workspace.Subproblem.Solve(Model, region, Merit, _progress.StepOptions);
            _last = (Centre, step);
            if (!Best.IsFeasible && _landing.EndOf(Centre, step, _progress.Rounds) is { } landed)
            {
                KeepIfBest(await _problem.Evaluate(landed, "step"));
            }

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

    // An ending is believed only on measured gradients, and at the best point only on thoroughly measured ones. Where it is not
    // believed, this removes the doubt.
    private async Work<bool> Confirm(Ending ending)
    {
        if (await HasFoundNoise())
        {
            return false;
        }

        if (ending == Ending.Stalled && Model.IsFresh && await _safeguards.Flats.GoBack(this, region) is { } sloped)
        {
            // It measures thoroughly, since on the plateau the row's derivatives may have seemed constant.
            region.Reopen();
            await StartOver(sloped, thorough: true);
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
        _wasNoisy = _noise.IsPresent;
        _wasThorough = await workspace.Jacobian.Measure(Model, region, thorough, IsGeneric && _progress.Rounds == 0);
        KeepIfBest(Model.BestProbe);
        if (HasMissedNoise)
        {
            return;
        }

        await Parallel.AddSecants();
        _progress.BeginRound(this);
        _kinks.TakeGradients(Model, Model.UpdateCurvature(_noise.ShortestSecant));
        _noise.Rescale(Model);
        workspace.Slopes.Offer(_problem, Model, _noise);
        _safeguards.TakeGradients(Model);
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

    private async Work StartOver(Evaluation? centre = null, bool thorough = false)
    {
        Model = workspace.NewModel(centre ?? Centre);
        _progress.ForgetSetbacks();
        await MeasureGradients(thorough);
    }

    private async Work Try(TrialStep step)
    {
        (step, var trial) = _problem.Room > 1 ? await Parallel.Visit(step) : (step, await Visit(Centre, step));
        if (!Model.CanUse(trial))
        {
            _safeguards.Retreat(Model, step, trial, _progress);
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

        if (gain > 0 && !_safeguards.Admits(trial))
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
        _safeguards.Leave(Model);
        Model.MoveTo(trial);
        if (leavesForbidden)
        {
            // Until now only the hard rows were modelled.
            await StartOver();
        }
        else if (Parallel.HasProbedCentre && _progress.LongRejections < MostLongRejections)
        {
            await MeasureGradients(thorough: false);
        }
    }
}
