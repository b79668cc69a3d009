using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>Why a descent ended.</summary>
internal enum Ending
{
    /// <summary>Its model sees nothing more to gain.</summary>
    Converged,

    /// <summary>It could not beat the point that it had to beat.</summary>
    Abandoned,

    /// <summary>Its steps stopped paying before the model was satisfied, as at a kink.</summary>
    Stuck,

    /// <summary>Its steps kept landing where the model fails or a verdict is false.</summary>
    Blocked,

    /// <summary>Too many of its long steps went astray.</summary>
    Unfinished,
}

/// <summary>
/// How a descent's steps have fared, and what follows from that: when to measure slopes again, and when to end.
/// A round lasts from one measuring to the next.
/// </summary>
internal sealed class SqpProgress(SqpWorkspace tools)
{
    private const int MostFailures = 4;
    private const int MostRejections = 8;
    private const double LongStep = 0.003;

    // A descent is given up when this many times the promised gain would still not reach its rival. In a narrow valley the
    // model promises far too little, so the factor is drawn with a long tail, and some descents always go to the end.
    private readonly double _optimism = 3 / Math.Pow(1 - tools.Problem.Random.Uniform(), 2);

    private Evaluation? _roundStart;
    private int _cheapSteps;
    private double _failures;
    private int _slowRounds;
    private bool _wasRestoring;
    private double _lastLength;
    private double _gainOfRound;
    private double _firstGain;

    public int Rounds { get; private set; }

    /// <summary>The steps rejected since the last one that was taken, or since slopes were measured.</summary>
    public int Rejections { get; private set; }

    /// <summary>The long steps rejected in all.</summary>
    public int Setbacks { get; private set; }

    /// <summary>The last step's gain over the gain that was promised.</summary>
    public double LastRatio { get; private set; } = 1;

    /// <summary>
    /// The factor on the model's curvature: it falls while steps gain nearly twice what they promise, as on a plane.
    /// </summary>
    public double Stiffness { get; private set; } = 1;

    public bool IsBlocked => _failures >= MostFailures;

    private double Shortest => Math.Max(1e-11, tools.Ripple.Blur);

    public void BeginRound(SqpSearch descent)
    {
        if (_roundStart is not null && _roundStart != descent.Model.Centre)
        {
            _slowRounds = WasSlow(descent, _roundStart) ? _slowRounds + 1 : 0;
        }

        (_roundStart, _cheapSteps, _gainOfRound) = (descent.Model.Centre, 0, 0);
        (Rounds, Rejections, Stiffness) = (Rounds + 1, 0, 1);
    }

    /// <summary>Forgets setbacks whose cause has been removed.</summary>
    public void Forgive() => (Rejections, _slowRounds) = (0, 0);

    public void Accepted(TrialStep plan, double ratio, double gain, bool wasFresh)
    {
        (LastRatio, Rejections, _wasRestoring, _lastLength) = (ratio, 0, plan.IsRestoring, plan.Length);
        _cheapSteps += wasFresh ? 0 : 1;
        Advanced();
        if (!plan.IsRestoring)
        {
            Stiffness = ratio > 1.6 && plan.Freedom > 0 && !plan.IsCorrection ? 0.3 * Stiffness : ratio < 0.5 ? 1 : Stiffness;
            _gainOfRound += gain;
            _firstGain = _firstGain == 0 ? Math.Abs(gain) : _firstGain;
        }
    }

    public void Rejected(TrialStep plan, double ratio)
    {
        (LastRatio, Rejections, Stiffness) = (ratio, Rejections + 1, 1);
        Setbacks += plan.Length > LongStep ? 1 : 0;
    }

    public void Failed() => _failures++;

    /// <summary>At a wall nearly every second step fails. A simulator that crashes now and then is no wall.</summary>
    public void Advanced() => _failures = Math.Max(0, _failures - 0.25);

    /// <summary>A step on extrapolated slopes costs one evaluation, where measuring them costs one a variable.</summary>
    public bool IsWorthACheapStep(TrialStep plan) => tools.Problem.Uses(AutoParts.CheapSteps)
        && Rejections == 0 && _cheapSteps < 8 + (plan.Step.Length / 2) && LastRatio > 0.3
        && (plan.Freedom == 0 || (plan.IsCorrection && plan.Length < 0.5 * _lastLength) || plan.Gain > 0.05 * _gainOfRound);

    public Ending? EndingOf(SqpSearch descent, TrialStep plan, TrustRegion region)
    {
        var (centre, best) = (descent.Model.Centre, descent.Best);
        if (plan.IsRestoring)
        {
            return plan.Gain <= 1e-3 * descent.Merit.Infeasibility(centre) || region.Radius < Shortest || _slowRounds >= 3
                ? Ending.Stuck
                : null;
        }

        var isInside = plan.Length < 0.9 * region.Radius;
        var negligible = (1e-11 * Math.Abs(centre.Cost)) + (1e-16 * _firstGain) + (0.5 * tools.Ripple.NoiseOf(0));
        var isSettled = centre.IsFeasible || (best.IsFeasible && best.Cost <= centre.Cost + plan.CostChange + (10 * negligible));
        if (isSettled && (plan.Gain <= negligible || plan.Length < Shortest))
        {
            return isInside ? Ending.Converged : Ending.Stuck;
        }

        return isInside && (CannotWin(descent, plan) || IsHeadingForKnown(descent, plan)) ? Ending.Abandoned
            : region.Radius < Shortest || Rejections >= MostRejections || _slowRounds >= 5 || plan.Length == 0 ? Ending.Stuck
            : null;
    }

    private bool IsHeadingForKnown(SqpSearch descent, TrialStep plan) =>
        plan.Length < 0.1 && tools.Optima.HasBetterThan(descent.Best, plan.From(descent.Model.Centre), tools.Problem.Box);

    private bool CannotWin(SqpSearch descent, TrialStep plan)
    {
        var isTrustworthy = plan.Freedom == 0 || (descent.Model.IsFresh && (Rounds > 1 || plan.Length < 0.02));
        var hope = descent.Model.Centre.Cost + plan.CostChange - (_optimism * (Math.Abs(plan.Gain) + tools.Ripple.NoiseOf(0)));
        return isTrustworthy && descent.Rival() is { IsFeasible: true } rival && rival.Cost != descent.Best.Cost
            && hope > rival.Cost - (1e-9 * Math.Abs(rival.Cost));
    }

    private bool WasSlow(SqpSearch descent, Evaluation start)
    {
        var centre = descent.Model.Centre;
        if (_wasRestoring)
        {
            return descent.Merit.Infeasibility(centre) > 0.8 * descent.Merit.Infeasibility(start);
        }

        var gap = descent.Rival() is { IsFeasible: true } rival ? centre.Cost - rival.Cost : 0;
        return _gainOfRound < Math.Max(0.05 * gap / _optimism, 1e-10 * Math.Abs(centre.Cost)) + tools.Ripple.NoiseOf(0);
    }
}
