using Brink.Searching;
using Brink.Solvers.Episodes;

namespace Brink.Solvers.Local;

/// <summary>How a local search begins.</summary>
internal sealed record LocalOptions
{
    /// <summary>Whether the start was drawn at random.</summary>
    public bool IsDrawn { get; init; }

    /// <summary>Whether the first descent may change integers. Their neighbours are tried afterwards either way.</summary>
    public bool MovesIntegers { get; init; } = true;

    /// <summary>The point that it has to beat to be worth finishing, if not the best one.</summary>
    public Evaluation? Rival { get; init; }
}

/// <summary>
/// Runs whole local searches, and remembers how they ended, which tells the other parts what kind of problem this is.
/// </summary>
internal sealed class LocalSearch
{
    // Above these sizes a model's matrices take more time and memory than they are worth.
    private const int MostDenseVariables = 400;
    private const long MostDenseSlopes = 1_000_000;

    // The long steps that a plain descent may miss before logarithms are tried.
    private const int MostSetbacks = 4;

    // A variable whose value is below this share of its range is worth a look through a magnifying glass.
    private const double Tiny = 1e-3;
    private const double Zoom = 3000;

    private readonly ScaledProblem _problem;
    private readonly SqpWorkspace? _plain;
    private readonly SqpWorkspace? _logarithmic;
    private SqpWorkspace? _magnified;
    private (Evaluation Point, double[] Multipliers)? _priced;
    private int _searches;
    private bool _isBestInCorner;

    public LocalSearch(ScaledProblem problem)
    {
        (_problem, Optima) = (problem, new LocalOptima(problem));
        if (problem.Box.Count <= MostDenseVariables && (long)problem.Box.Count * problem.FunctionCount <= MostDenseSlopes)
        {
            (_plain, _logarithmic) = (new(problem, Optima), problem.InLogarithms() is { } view ? new(view, Optima) : null);
        }
    }

    public LocalOptima Optima { get; }

    public bool IsRough => _plain?.Ripple.IsPresent == true || _logarithmic?.Ripple.IsPresent == true;

    /// <summary>The move that the ripple is worth; 0 if there is none.</summary>
    public double Blur => Math.Max(_plain?.Ripple.Blur ?? 0, _logarithmic?.Ripple.Blur ?? 0);

    /// <summary>How the last search that reached the best point ended.</summary>
    public Ending? EndingAtBest { get; private set; }

    /// <summary>
    /// Whether slopes may have missed better points beside the best one. Under ripple they can only be trusted in a corner.
    /// </summary>
    public bool MayHaveStoppedShort => IsRough ? !_isBestInCorner : EndingAtBest == Ending.Stuck;

    /// <summary>Whether verdicts or failures, which have no slopes, stand between the best point and a better one.</summary>
    public bool IsBlocked => EndingAtBest == Ending.Blocked
        || (_problem.Best is not { IsUsable: true } && _problem.Context.Evaluations > 20)
        || (EndingAtBest != Ending.Converged && Array.Exists(_problem.Rows, row => row.Kind == ConstraintKind.PassFail));

    public Polytope? Polytope => _plain is null ? null : Polytope.Of(_problem, _plain.Structure);

    /// <summary>The rows' multipliers, if a descent converged at this point.</summary>
    public double[]? PricesAt(double[] x) =>
        _priced is var (point, multipliers) && point.DistanceTo(x) < 1e-4 ? multipliers[1..] : null;

    /// <summary>
    /// Searches from a point, with a first step no longer than the radius, and gives the best point that it met.
    /// </summary>
    public async Work<Evaluation> From(Evaluation start, double radius, LocalOptions? options = null)
    {
        if (!(start.IsUsable || (start.IsForbidden && _plain is not null)) || !_problem.Uses(AutoParts.Local))
        {
            return start;
        }

        if (_plain is null)
        {
            var end = await new ProjectedGradient(_problem).Run(start);
            Optima.Add(end, end.X, isConverged: false);
            return end;
        }

        var descent = await Descend(_plain, start, radius, options ?? new());
        var (box, neighbours) = (_problem.Box, new NeighbourhoodSearch(descent.Tools, Run));
        while (_problem.Uses(AutoParts.Neighbours) && await neighbours.Improve(descent) is { } better)
        {
            descent = better;
        }

        if (NeedsMagnifying(descent))
        {
            _magnified ??= new(_problem.Magnified(Zoom), Optima);
            descent = await Run(NewDescent(_magnified, BestOf(descent), radius: 0.1, new() { MovesIntegers = false }));
        }

        // Among tiny values, other optima may lie so near that heading this way is no reason to give up.
        var isConverged = descent.Ending == Ending.Converged && box.Discrete.Length == 0 && descent.Tools != _magnified;
        Optima.Add(BestOf(descent), box.Take(descent.Destination, descent.Tools.Problem.Box), isConverged);
        return BestOf(descent);
    }

    // Power laws over wide ranges lead plain steps astray, and are nearly straight in logarithms. Sums are the reverse.
    private async Work<SqpSearch> Descend(SqpWorkspace plain, Evaluation start, double radius, LocalOptions options)
    {
        var isFirst = _searches++ == 0;
        if (_logarithmic is null)
        {
            return await Run(NewDescent(plain, start, radius, options));
        }

        var reached = start;
        if (isFirst || _problem.Random.Uniform() >= 0.5)
        {
            var descent = await Run(NewDescent(plain, start, radius, options, MostSetbacks));
            if (descent.Ending != Ending.Unfinished)
            {
                return descent;
            }

            reached = descent.Model.Centre;
        }

        // The same draw, read as logarithms, is a start among the small values that a uniform draw seldom takes.
        var view = _logarithmic.Problem;
        if (options.IsDrawn && await view.Evaluate(start.X) is { IsUsable: true } twin)
        {
            start = reached = _problem.Box.Take(twin, view.Box);
        }

        options = options with { IsDrawn = options.IsDrawn && reached == start };
        return await Run(NewDescent(_logarithmic, reached, Math.Min(radius, 0.3), options));
    }

    // Bounds such as ±1e6 around values near 1 leave the differences too wide for the last stretch. Where that holds for most
    // variables, even a descent that lags may yet win.
    private bool NeedsMagnifying(SqpSearch descent)
    {
        var (box, best) = (_problem.Box, BestOf(descent));
        bool IsTiny(int i) =>
            !box.IsDiscrete(i) && best.X[i] > box.Lower[i] && best.X[i] < box.Upper[i] && box.Magnitude(i, best.X[i]) < Tiny;
        return _problem.Uses(AutoParts.Magnifying) && !IsRough && descent.Ending is Ending.Converged or Ending.Stuck
            && best.IsUsable && Enumerable.Range(0, box.Count).Count(IsTiny) > (_problem.IsLeading(best) ? 0 : box.Count / 2);
    }

    private SqpSearch NewDescent(
        SqpWorkspace tools, Evaluation start, double radius, LocalOptions options, int mostSetbacks = int.MaxValue)
    {
        var box = tools.Problem.Box;
        return new(tools, tools.NewModel(box.Take(start, _problem.Box)), new TrustRegion(box, radius, options.MovesIntegers))
        {
            IsGeneric = options.IsDrawn && box.Discrete.Length == 0,
            Rival = () => options.Rival ?? _problem.Best,
            MostSetbacks = mostSetbacks,
        };
    }

    private Evaluation BestOf(SqpSearch descent) => _problem.Box.Take(descent.Best, descent.Tools.Problem.Box);

    private async Work<SqpSearch> Run(SqpSearch descent)
    {
        var ending = await descent.Run();
        if (ending is not (Ending.Abandoned or Ending.Unfinished) && _problem.IsLeading(descent.Best))
        {
            var isSound = ending == Ending.Converged && !descent.HasMetKink && !IsRough && !descent.Tools.Ripple.IsPresent
                && descent.Merit.HasSoundMultipliers(descent.Model, descent.Tools.Problem.Box);
            _isBestInCorner = descent.IsInCorner;
            (EndingAtBest, _priced) = (ending, isSound ? (BestOf(descent), descent.Merit.Multipliers) : _priced);
        }

        return descent;
    }
}
