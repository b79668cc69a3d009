using Brink.Searching;
using static Brink.Solvers.Local.LocalParameters.Descending;

namespace Brink.Solvers.Local;

/// <summary>How a local search begins.</summary>
internal sealed record LocalOptions
{
    /// <summary>Whether the start was drawn at random.</summary>
    public bool IsDrawn { get; init; }

    /// <summary>Whether the start owes nothing to earlier searches, so that its end tells how many optima there are.</summary>
    public bool IsIndependent { get; init; }

    /// <summary>Whether the first descent may change integers. Their neighbours are tried afterwards either way.</summary>
    public bool MovesIntegers { get; init; } = true;

    /// <summary>Whether it goes on to its end even if it cannot win, or heads for a known optimum.</summary>
    public bool MustFinish { get; init; }

    /// <summary>Whether it goes on to other labels after its first descent.</summary>
    public bool ChangesLabels { get; init; } = true;

    /// <summary>The point that it has to beat to be worth finishing, if not the best one.</summary>
    public Evaluation? Rival { get; init; }
}

/// <summary>Runs whole local searches: a descent, more in boxes that fit better, and then some from better neighbours.</summary>
internal sealed class LocalSearch
{
    private readonly ScaledProblem _problem;
    private readonly AutoParts _parts;
    private readonly Workspaces _workspaces;
    private readonly TriedLabels _tried;
    private readonly CompoundMoves _compound = new();
    private int _searches;
    private int _descents;

    public LocalSearch(ScaledProblem problem, AutoParts parts)
    {
        _problem = problem;
        _parts = parts;
        Optima = new LocalOptima(problem);
        _workspaces = new Workspaces(problem, Optima, parts);
        _tried = new TriedLabels(problem.Box);
        Findings = new Findings(problem, _workspaces);
    }

    public LocalOptima Optima { get; }

    public Findings Findings { get; }

    /// <inheritdoc cref="SqpSearch.GivesWay"/>
    public Func<bool>? GivesWay { get; set; }

    /// <inheritdoc cref="Workspaces.EvaluateStart"/>
    public Work<Evaluation> EvaluateStart(double[] x) => _workspaces.EvaluateStart(x);

    public bool Uses(AutoParts part) => _parts.HasFlag(part);

    /// <summary>
    /// Searches from a point, with a first step no longer than the radius, and gives the best point that it met.
    /// </summary>
    public async Work<Evaluation> From(Evaluation start, double radius, LocalOptions? options = null)
    {
        options ??= new();
        var isDense = _workspaces.Plain is not null;
        if (!(start.IsUsable || (start.IsForbidden && isDense)) || !Uses(AutoParts.Local))
        {
            _problem.Episode.Ending = "no descent can start from its point";
            return start;
        }

        var isFirst = _searches++ == 0;
        var box = _problem.Scale.Covers(start) ? _problem.Scale.Box : _problem.Box;
        if (isFirst && Uses(AutoParts.Scale))
        {
            (start, box) = await new ScaleReview(_problem).AtStart(start) ?? (start, box);
        }

        // Branch and bound cannot round many integers in the time that it has.
        var integers = box.Discrete.Length - box.Labelled.Length;
        if (!isDense || (options.MovesIntegers && start.IsUsable && integers > MostDenseIntegers))
        {
            start = await RunSparse(start, box, radius, options, isPrecise: false);
            options = options with { MovesIntegers = false, IsDrawn = false };
        }

        if (!isDense)
        {
            Optima.Add(start, start.Coordinates, isConverged: false, options.IsIndependent);
            return start;
        }

        var before = _problem.Best;
        var search = await Descend(_workspaces.In(box), start, radius, options, isFirst);
        if (before is not null && search.Best.Gains(before, TellingGain))
        {
            // Labels that lost in one basin may win in another.
            _tried.Clear();
        }

        _tried.Add(search.Best.Coordinates);
        while (Uses(AutoParts.Neighbours) && search.Ending != Ending.GaveWay
            && await NeighboursOf(search, options).Improve(search, options.ChangesLabels) is { } better)
        {
            search = better;
        }

        if (search.Ending == Ending.Ahead)
        {
            var region = new TrustRegion(search.Box, RescaledRadius, movesIntegers: false);
            var model = search.Model.CopyAt(search.Best);
            search = await Rescale(await Run(new(search.Workspace, model, region) { Rival = () => RivalOf(options) }), options);
        }

        var isConverged = search.Ending == Ending.Converged && box.Discrete.Length == 0;
        var destination = search.Box.FromUnit(search.Destination);
        var optimum = Optima.Add(BestOf(search), destination, isConverged, options.IsIndependent);
        optimum.IsReached |= search.Ending == Ending.Converged;
        optimum.IsNear |= search.Ending == Ending.Stalled || (search.Ending == Ending.CannotWin
            && _problem.Scale.Distance(search.Best.Coordinates, destination) < LocalParameters.Clustering.ShortStep);
        _problem.Episode.Ending = search.Ending.InWords();
        return BestOf(search);
    }

    /// <summary>Descends from a usable point in a box that was fitted to it, as precisely as the functions allow.</summary>
    public async Work<Evaluation> Polish(Evaluation start, UnitBox box)
    {
        LocalOptions options = new() { MovesIntegers = false, MustFinish = true };
        return _workspaces.Plain is null
            ? await RunSparse(start, box, RescaledRadius, options, isPrecise: true)
            : BestOf(await Run(NewSearch(_workspaces.Precise(box), start, RescaledRadius, options)));
    }

    // Power laws over wide ranges lead plain steps astray, and are nearly straight in logarithms. Sums are the reverse.
    private async Work<SqpSearch> Descend(SqpWorkspace plain, Evaluation start, double radius, LocalOptions options, bool isFirst)
    {
        if (_workspaces.Logarithmic is not { } logarithmic)
        {
            return await Rescale(await Run(NewSearch(plain, start, radius, options)), options);
        }

        var reached = start;
        if (isFirst || _problem.Random.Uniform() >= LogarithmChance)
        {
            var search = await Rescale(await Run(NewSearch(plain, start, radius, options, MostLongRejections)), options);
            if (search.Ending != Ending.TooManyRejections)
            {
                return search;
            }

            reached = search.Model.Centre;
        }

        // The same draw, read as logarithms, is a start among the small values that a uniform draw seldom takes.
        if (options.IsDrawn
            && await logarithmic.Problem.Evaluate(_problem.Box.ToUnit(start.Coordinates), "start") is { IsUsable: true } twin)
        {
            start = reached = twin;
        }

        options = options with { IsDrawn = options.IsDrawn && reached.Coordinates == start.Coordinates };
        radius = Math.Min(radius, LargestLogarithmicRadius);
        return await Rescale(await Run(NewSearch(logarithmic, reached, radius, options)), options);
    }

    // Goes on in boxes that fit better, for as long as that gains.
    private async Work<SqpSearch> Rescale(SqpSearch search, LocalOptions options)
    {
        var fruitless = 0;
        while (search.Workspace.Scales is { } scales && await scales.After(search) is var (start, box))
        {
            var before = search;
            var workspace = box == before.Box ? before.Workspace : _workspaces.In(box);
            var radius = before.Ending.NeedsRescaling() ? 1 : RescaledRadius;
            search = NewSearch(workspace, start, radius, options with { IsDrawn = false }, before.MostLongRejections);
            search.KeepIfBest(box.ToUnit(before.Best));
            await Run(search);
            fruitless += search.Best.Gains(before.Best, RescaledGain) ? 0 : 1;
            if (fruitless > (search.Ending.NeedsRescaling() ? MostFruitlessRescalings : 0))
            {
                break;
            }
        }

        return search;
    }

    private NeighbourhoodSearch NeighboursOf(SqpSearch search, LocalOptions options) =>
        new(_workspaces, search.Workspace, _tried, _compound, async next => await Rescale(await Run(next), options));

    // The start may be in any box.
    private SqpSearch NewSearch(
        SqpWorkspace workspace, Evaluation start, double radius, LocalOptions options, int mostLongRejections = int.MaxValue)
    {
        var box = workspace.Problem.Box;
        return new(workspace, workspace.NewModel(box.ToUnit(start)), new TrustRegion(box, radius, options.MovesIntegers))
        {
            IsGeneric = options.IsDrawn && box.Discrete.Length == 0,
            IsFirst = _descents++ == 0 && _problem.Context.HasStart,
            MustFinish = options.MustFinish,
            IsRough = !options.MustFinish && options.ChangesLabels && box.Choices.Length > 0 && Uses(AutoParts.Neighbours),
            Rival = () => RivalOf(options),
            GivesWay = options.MustFinish ? null : GivesWay,
            MostLongRejections = mostLongRejections,
        };
    }

    private Evaluation? RivalOf(LocalOptions options) => options.MustFinish ? null : options.Rival ?? _problem.Best;

    private Evaluation BestOf(SqpSearch search) => _problem.Box.Take(search.Best, search.Box);

    private async Work<SqpSearch> Run(SqpSearch search)
    {
        await search.Run();
        var kind = search.Workspace.IsPrecise ? "precise " : search.Box.HasLogs ? "logarithmic " : "";
        Log(kind, search.Box, search.Best, search.Ending);
        Findings.Take(search);
        return search;
    }

    private async Work<Evaluation> RunSparse(Evaluation start, UnitBox box, double radius, LocalOptions options, bool isPrecise)
    {
        var region = new TrustRegion(box, radius, options.MovesIntegers);
        var search = new SparseSearch(_problem.In(box), box.ToUnit(start), region, isPrecise) { Rival = () => RivalOf(options) };
        var ending = await search.Run();
        Log(isPrecise ? "precise sparse " : "sparse ", box, search.Best, ending);
        Findings.Take(search.Best, box, ending, isPrecise);
        _problem.Episode.Ending = ending.InWords();
        return _problem.Box.Take(search.Best, box);
    }

    private void Log(string kind, UnitBox box, Evaluation end, Ending ending)
    {
        if (_problem.Context.Log is { } log)
        {
            kind = kind == "" && box != _problem.Box ? "rescaled " : kind;
            log.Add($"{_problem.Episode}: a {kind}descent stops at {log.Describe(end)}: {ending.InWords()}");
        }
    }
}
