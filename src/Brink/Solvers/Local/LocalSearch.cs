using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Descending;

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
/// Runs whole local searches: a descent, then descents from better neighbours, and perhaps a magnified one. It remembers how they
/// ended, which tells the other parts what kind of problem this is.
/// </summary>
internal sealed class LocalSearch
{
    private readonly ScaledProblem _problem;
    private readonly AutoParts _parts;
    private readonly SqpWorkspace? _plain;
    private readonly SqpWorkspace? _logarithmic;
    private SqpWorkspace? _magnified;
    private int _searches;
    private bool _isBestAtVertex;

    public LocalSearch(ScaledProblem problem, AutoParts parts)
    {
        _problem = problem;
        _parts = parts;
        Optima = new LocalOptima(problem);
        if (problem.Box.Count <= MostDenseVariables && (long)problem.Box.Count * problem.FunctionCount <= MostDenseDerivatives)
        {
            var logarithms = new UnitBox(problem.Context, takesLogs: Uses(AutoParts.Logarithms));
            _plain = new SqpWorkspace(problem, Optima, parts);
            _logarithmic = logarithms.HasLogs ? new SqpWorkspace(problem.In(logarithms), Optima, parts) : null;
        }
    }

    public LocalOptima Optima { get; }

    public bool IsNoisy => _plain?.Noise.IsPresent == true || _logarithmic?.Noise.IsPresent == true;

    /// <inheritdoc cref="NoiseEstimator.Length"/>
    public double NoiseLength => Math.Max(_plain?.Noise.Length ?? 0, _logarithmic?.Noise.Length ?? 0);

    /// <summary>How the last descent that reached the best point ended.</summary>
    public Ending? EndingAtBest { get; private set; }

    /// <summary>From the last descent that converged soundly at the best point of its time.</summary>
    public ShadowPrices? Prices { get; private set; }

    /// <summary>
    /// Whether gradients may have missed better points nearby. Under noise they can be trusted only at a vertex.
    /// </summary>
    public bool MayHaveStoppedShort => IsNoisy ? !_isBestAtVertex : EndingAtBest == Ending.Stalled;

    /// <summary>Whether verdicts or failures, which have no gradients, stand between the best point and a better one.</summary>
    public bool IsBlocked => EndingAtBest == Ending.Blocked
        || (_problem.Best is not { IsUsable: true } && _problem.Context.Evaluations > EvaluationsToBeBlocked)
        || (EndingAtBest != Ending.Converged && _problem.Context.VerdictRows.Length > 0);

    public bool Uses(AutoParts part) => _parts.HasFlag(part);

    /// <summary>
    /// Searches from a point, with a first step no longer than the radius, and gives the best point that it met.
    /// </summary>
    public async Work<Evaluation> From(Evaluation start, double radius, LocalOptions? options = null)
    {
        if (!(start.IsUsable || (start.IsForbidden && _plain is not null)) || !Uses(AutoParts.Local))
        {
            _problem.Episode.Ending = "no descent can start from its point";
            return start;
        }

        if (_plain is null)
        {
            var end = await new ProjectedGradient(_problem, start).Run();
            Optima.Add(end, end.X, isConverged: false);
            _problem.Episode.Ending = "projected gradients gain no more";
            return end;
        }

        var search = await Descend(_plain, start, radius, options ?? new());
        var neighbourhood = new NeighbourhoodSearch(search.Workspace, Run);
        while (Uses(AutoParts.Neighbours) && await neighbourhood.Improve(search) is { } better)
        {
            search = better;
        }

        if (NeedsMagnifying(search))
        {
            _magnified ??= new(_problem.In(new UnitBox(_problem.Context, zoom: ZoomFactor)), Optima, _parts);
            search = await Run(NewSearch(_magnified, BestOf(search), ZoomRadius, new() { MovesIntegers = false }));
        }

        // Among tiny values, other optima may lie so near that heading this way is no reason to give up.
        var isConverged =
            search.Ending == Ending.Converged && _problem.Box.Discrete.Length == 0 && search.Workspace != _magnified;
        Optima.Add(BestOf(search), _problem.Box.Take(search.Destination, search.Box), isConverged);
        _problem.Episode.Ending = search.Ending.InWords();
        return BestOf(search);
    }

    // Power laws over wide ranges lead plain steps astray, and are nearly straight in logarithms. Sums are the reverse.
    private async Work<SqpSearch> Descend(SqpWorkspace plain, Evaluation start, double radius, LocalOptions options)
    {
        var isFirst = _searches++ == 0;
        if (_logarithmic is null)
        {
            return await Run(NewSearch(plain, start, radius, options));
        }

        var reached = start;
        if (isFirst || _problem.Random.Uniform() >= LogarithmChance)
        {
            var search = await Run(NewSearch(plain, start, radius, options, MostLongRejections));
            if (search.Ending != Ending.TooManyRejections)
            {
                return search;
            }

            reached = search.Model.Centre;
        }

        // The same draw, read as logarithms, is a start among the small values that a uniform draw seldom takes.
        var inLogarithms = _logarithmic.Problem;
        if (options.IsDrawn && await inLogarithms.Evaluate(start.X, "start") is { IsUsable: true } twin)
        {
            start = reached = _problem.Box.Take(twin, inLogarithms.Box);
        }

        options = options with { IsDrawn = options.IsDrawn && reached == start };
        return await Run(NewSearch(_logarithmic, reached, Math.Min(radius, LargestLogarithmicRadius), options));
    }

    // Bounds such as ±1e6 around values near 1 leave the differences too wide for the last stretch. Where that holds for most
    // variables, even a descent that lags may yet win.
    private bool NeedsMagnifying(SqpSearch search)
    {
        var box = _problem.Box;
        var best = BestOf(search);
        bool IsTiny(int i) =>
            !box.IsDiscrete(i) && best.X[i] > box.Lower[i] && best.X[i] < box.Upper[i] && box.Magnitude(i, best.X[i]) < TinyShare;
        return Uses(AutoParts.Zoom) && !IsNoisy && search.Ending is Ending.Converged or Ending.Stalled
            && best.IsUsable && Enumerable.Range(0, box.Count).Count(IsTiny) > (_problem.IsLeading(best) ? 0 : box.Count / 2);
    }

    private SqpSearch NewSearch(
        SqpWorkspace workspace, Evaluation start, double radius, LocalOptions options, int mostLongRejections = int.MaxValue)
    {
        var box = workspace.Problem.Box;
        var model = workspace.NewModel(box.Take(start, _problem.Box));
        return new(workspace, model, new TrustRegion(box, radius, options.MovesIntegers))
        {
            IsGeneric = options.IsDrawn && box.Discrete.Length == 0,
            Rival = () => options.Rival ?? _problem.Best,
            MostLongRejections = mostLongRejections,
        };
    }

    private Evaluation BestOf(SqpSearch search) => _problem.Box.Take(search.Best, search.Box);

    private async Work<SqpSearch> Run(SqpSearch search)
    {
        await search.Run();
        if (_problem.Context.Log is { } log)
        {
            var kind = search.Workspace == _plain ? "" : search.Workspace == _magnified ? "magnified " : "logarithmic ";
            log.Add($"{_problem.Episode}: a {kind}descent stops at {log.Describe(search.Best)}: {search.Ending.InWords()}");
        }

        if (!search.Ending.IsAbandoned() && _problem.IsLeading(search.Best))
        {
            EndingAtBest = search.Ending;
            _isBestAtVertex = search.IsAtVertex;
            if (search.Ending == Ending.Converged && !search.HasMetKink && !IsNoisy && !search.Workspace.Noise.IsPresent
                && search.Merit.HasSoundMultipliers(search.Model, search.Box))
            {
                Prices = new(search.Box, search.Best, search.Merit.Multipliers[1..], search.Model.RoundingErrors[0]);
            }
        }

        return search;
    }
}
