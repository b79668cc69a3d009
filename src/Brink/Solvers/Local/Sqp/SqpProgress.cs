using Brink.Searching;
using static Brink.Solvers.Local.SqpParameters.Extrapolating;
using static Brink.Solvers.Local.SqpParameters.Stopping;

namespace Brink.Solvers.Local;

/// <summary>
/// How a descent's steps have fared, and what follows from that: when to measure gradients again, and when to end.
/// A round lasts from one measuring to the next.
/// </summary>
internal sealed class SqpProgress(SqpWorkspace workspace)
{
    // A descent is abandoned when this many times the predicted gain would still not reach its rival. In a narrow valley the
    // model predicts far too little, so the factor has a Pareto distribution, and some descents always go to the end.
    private readonly double _optimism = LeastOptimism / Math.Pow(1 - workspace.Problem.Random.Uniform(), 2);

    private Evaluation? _roundStart;
    private int _unmeasuredSteps;
    private int _slowRounds;
    private bool _wasRestoring;
    private double _failures;
    private double _lastLength;
    private double _lastRatio = 1;
    private double _gainOfRound;
    private double _firstGain;
    private bool _isFallingSlowly;

    // It falls while steps gain nearly twice their prediction.
    private double _curvatureScale = 1;

    public int Rounds { get; private set; }

    /// <summary>The steps rejected since the last one that was accepted, or since gradients were measured.</summary>
    public int Rejections { get; private set; }

    /// <summary>The long steps rejected in all.</summary>
    public int LongRejections { get; private set; }

    public StepOptions StepOptions => new() { CurvatureScale = _curvatureScale, BendsResiduals = _isFallingSlowly };

    /// <summary>At a boundary of failures about every second step fails. Random crashes are rarer, and do not add up.</summary>
    public bool IsBlocked => _failures >= MostFailures;

    private double Shortest => Math.Max(ShortestStep, workspace.Noise.Length);

    private double CostNoise => workspace.Noise.Of(0);

    public void BeginRound(SqpSearch search)
    {
        if (_roundStart is not null && _roundStart != search.Model.Centre)
        {
            _slowRounds = WasSlow(search, _roundStart) ? _slowRounds + 1 : 0;
            _isFallingSlowly = _gainOfRound < SqpParameters.Composing.SlowFall * Math.Abs(_roundStart.Cost);
        }

        _roundStart = search.Model.Centre;
        _unmeasuredSteps = 0;
        _gainOfRound = 0;
        Rounds++;
        Rejections = 0;
        _curvatureScale = 1;
    }

    /// <summary>Call it when their cause has been removed.</summary>
    public void ForgetSetbacks()
    {
        Rejections = 0;
        _slowRounds = 0;
    }

    public void Accepted(TrialStep step, double ratio, double gain, bool wasFresh)
    {
        Rejections = 0;
        _lastRatio = ratio;
        _lastLength = step.Length;
        _wasRestoring = step.IsRestoring;
        _unmeasuredSteps += wasFresh ? 0 : 1;
        RefundFailure();
        if (!step.IsRestoring)
        {
            var isFlatter = ratio > FlatRatio && step.DegreesOfFreedom > 0 && !step.IsCorrection;
            _curvatureScale = isFlatter ? FlatteningFactor * _curvatureScale : ratio < RestoringRatio ? 1 : _curvatureScale;
            _gainOfRound += gain;
            _firstGain = _firstGain == 0 ? Math.Abs(gain) : _firstGain;
        }
    }

    public void Rejected(TrialStep step, double ratio)
    {
        _lastRatio = ratio;
        Rejections++;
        LongRejections += step.Length > LongStep ? 1 : 0;
        _curvatureScale = 1;
    }

    public void Failed() => _failures++;

    public void RefundFailure() => _failures = Math.Max(0, _failures - FailureRefund);

    /// <summary>A step on extrapolated gradients costs one evaluation, where measuring them costs one a variable.</summary>
    public bool IsWorthExtrapolating(TrialStep step)
    {
        var isModelSound =
            Rejections == 0 && _lastRatio > LeastRatio && _unmeasuredSteps < MostUnmeasuredSteps + (step.Move.Length / 2);
        var isContracting = step.IsCorrection && step.Length < CorrectionContraction * _lastLength;
        return workspace.Parts.HasFlag(AutoParts.Extrapolation) && isModelSound
            && (step.DegreesOfFreedom == 0 || isContracting || step.Gain > LeastGainShare * _gainOfRound);
    }

    /// <summary>Why the descent should end in place of taking this step; null if it should not.</summary>
    public Ending? EndingOf(SqpSearch search, TrialStep step, TrustRegion region)
    {
        var centre = search.Model.Centre;
        var isHeld = region.Radius < Shortest || Rejections >= MostRejections;
        if (step.IsRestoring)
        {
            var gainsLittle = step.Gain <= LeastRestoration * search.Merit.Infeasibility(centre);
            return gainsLittle || isHeld || _slowRounds >= MostSlowRestoringRounds ? Ending.Stalled : null;
        }

        var isInterior = step.Length < InteriorShare * region.Radius;
        var negligible = ((workspace.IsPrecise ? PreciseGain : NegligibleGain) * Math.Abs(centre.Cost))
            + (NegligibleFirstGain * _firstGain) + (NegligibleNoise * CostNoise);
        var hasFeasible = centre.IsFeasible
            || (search.Best.IsFeasible && search.Best.Cost <= centre.Cost + step.CostChange + (SettledGains * negligible));

        // Residuals that can vanish are followed down to their rounding, by however short steps.
        var isVanishing = search.Model.HasSquares && Rejections == 0
            && step.Gain > (VanishingShare * Math.Abs(centre.Cost)) + (RoundingShare * search.Model.RoundingErrors[0])
                + CostNoise;
        if (hasFeasible && !isVanishing && (step.Gain <= negligible || step.Length < Shortest))
        {
            return isInterior ? Ending.Converged : Ending.Stalled;
        }

        if (isInterior && search is { StopsAhead: true, Model.IsFresh: true, Best: { IsFeasible: true } best }
            && search.Rival() is { IsFeasible: true } rival
            && best.Cost - (centre.Cost + step.CostChange) < AheadShare * (rival.Cost - best.Cost))
        {
            return Ending.Ahead;
        }

        if (isInterior && (CannotWin(search, step) || OnlyTies(search, step)))
        {
            return Ending.CannotWin;
        }

        if (isInterior && step.Length < HeadingStep && !search.MustFinish
            && workspace.Optima.HasBetterNear(search.Best, step.From(centre), search.Box))
        {
            return Ending.KnownOptimum;
        }

        if (isInterior && Rounds > 1 && search is { IsRough: true, Model.IsFresh: true, Best.IsFeasible: true }
            && Math.Max(Math.Abs(step.Gain), search.Best.Cost - (centre.Cost + step.CostChange))
                < AheadShare * Math.Min(Math.Abs(centre.Cost), search.Merit.Norms[0]))
        {
            return Ending.Ahead;
        }

        return isHeld || _slowRounds >= MostSlowRounds || step.Length == 0 ? Ending.Stalled : null;
    }

    // A fit is often the same with two of its terms exchanged. Rounding must not let such a twin replace the user's order.
    private bool OnlyTies(SqpSearch search, TrialStep step) => search.Model.HasSquares && !search.MustFinish
        && workspace.Problem.Best is { IsFeasible: true } rival && search.Best.Cost > rival.Cost
        && Math.Abs(search.Model.Centre.Cost + step.CostChange - rival.Cost)
            <= (TieShare * Math.Abs(rival.Cost)) + search.Model.RoundingErrors[0]
        && rival.DistanceTo(step.From(search.Model.Centre)) > HeadingStep;

    private bool CannotWin(SqpSearch search, TrialStep step)
    {
        var isTrusted = step.DegreesOfFreedom == 0 || (search.Model.IsFresh && (Rounds > 1 || step.Length < TrustedFirstStep));
        var hope = search.Model.Centre.Cost + step.CostChange - (_optimism * (Math.Abs(step.Gain) + CostNoise));
        return isTrusted && search.Rival() is { IsFeasible: true } rival && rival.Cost != search.Best.Cost
            && hope > rival.Cost - (RivalTolerance * Math.Abs(rival.Cost));
    }

    private bool WasSlow(SqpSearch search, Evaluation start)
    {
        var centre = search.Model.Centre;
        if (_wasRestoring)
        {
            return search.Merit.Infeasibility(centre) > SlowRestorationRatio * search.Merit.Infeasibility(start);
        }

        var gap = search.Rival() is { IsFeasible: true } rival ? centre.Cost - rival.Cost : 0;
        var least = (workspace.IsPrecise ? PreciseGain : SlowGain) * Math.Abs(centre.Cost);
        return _gainOfRound < Math.Max(SlowGapShare * gap / _optimism, least) + CostNoise;
    }
}
