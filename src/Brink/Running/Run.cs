using System.Diagnostics;
using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using Brink.Results;
using Brink.Searching;
using Brink.Solvers;
using Brink.Solvers.Fronts;
using Brink.Solvers.Noisy;

namespace Brink.Running;

/// <summary>
/// A solver joined to the gate. The order of asks and tells depends on counts alone, never on which evaluation finishes
/// first, which is what lets a run be replayed.
/// </summary>
internal sealed class Run
{
    private readonly Problem _problem;
    private readonly SolveOptions _options;

    // Each with the solver that asked for it, which the run's own batches lack.
    private readonly Queue<(Batch Batch, ISolver? Asker)> _inFlight = new();
    private readonly SolverTrace? _trace;
    private readonly SearchLog? _log;
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Action<string>? _warn;
    private readonly ulong _firstStream;
    private readonly ModelSeeds _modelSeeds;
    private ISolver _solver;
    private Batch? _opening;
    private bool _hasOpened;
    private bool _hasRepeated;
    private int _pointsInFlight;
    private int _restarts;
    private long _evaluationsAtRestart = -1;
    private Status? _stop;

    /// <summary>Throws <see cref="InvalidInputException"/> for a problem and options that cannot work together.</summary>
    public Run(Problem problem, SolveOptions options, RunSetup setup)
    {
        OptionRules.Check(problem, options);
        _problem = problem;
        _options = options;
        _warn = setup.Model.Warn;
        Seed = options.Seed ?? SolveOptions.DrawSeed();
        var space = Layout.Space;
        var budget = new Budget(setup.Limits ?? [Limits.Of(problem, options)], setup.EvaluationsBefore);
        var isNoisy = options.Noisy || problem.Parts.IsRandom;
        Gate = new(Layout, budget, NewArchive(isNoisy), setup.FailedBefore, isNoisy);
        _log = options.Log is null ? null : new SearchLog(budget, Layout.Sign);
        _firstStream = (ulong)setup.Leg << 32;
        _modelSeeds = new(Seed, setup.Journal?.Offset ?? 0);
        _trace = setup.Trace ? new SolverTrace() : null;
        _solver = CreateSolver();
        _opening = space.HasStart || space.Count == 0 ? StartPoint(Layout) : null;
        _hasOpened = _opening is null;
    }

    public Gate Gate { get; }

    public Effort Effort { get; } = new();

    public ProblemLayout Layout => _problem.Layout;

    public long Seed { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Why the run has stopped; null while it goes on.</summary>
    public Status? Stop => Gate.Stop ?? _stop;

    /// <summary>A batch that holds the user's start, with the middle of the range where there is none.</summary>
    public static Batch StartPoint(ProblemLayout layout)
    {
        var batch = new Batch(layout, 1) { Count = 1, Part = "start" };
        batch.Write(batch.X, 0, [.. layout.Space.Dimensions.Select(d => d.Start)]);
        return batch;
    }

    /// <summary>
    /// Hands the points of <see cref="SolveOptions.StartFrom"/> to the gate and the solver. Call it once, before asking.
    /// </summary>
    public void AdoptKnownPoints()
    {
        var outside = new OutsidePoints(Layout);
        foreach (var batch in KnownPointBatches.Adopt(_options.StartFrom ?? [], Layout, Gate, outside))
        {
            _solver.Learn(batch);
        }

        Gate.Archive?.Outside = outside.Latest;
        _opening = outside.Opening(_opening);
        _hasOpened = _opening is null;
        if (outside.Warning is { } warning)
        {
            _warn?.Invoke(warning);
        }
    }

    /// <summary>The next admitted batch, or null when the oldest must be settled first or the run has stopped.</summary>
    public Batch? Ask()
    {
        // Nothing is asked past the start until its answer is in, because solvers begin from it.
        var isFull = _inFlight.TryPeek(out var oldest)
            && (oldest.Batch == _opening || _pointsInFlight >= (_options.Batch ?? 0) || oldest.Batch.Admitted == 0);
        if (Stop is not null || isFull)
        {
            return null;
        }

        var isOpen = Gate.Closed is null;
        var own = !isOpen ? null : _hasOpened ? RepeatedPoint() : _opening;
        var batch = own ?? (isOpen ? AskSolver() : null);
        _hasOpened = true;
        FlushLog();
        if (batch is null)
        {
            _stop ??= _inFlight.Count == 0 ? Gate.Closed ?? (HasEndedOnFlatStart() ? Status.Flat : _solver.Stop) : null;
            return _stop is not null || _inFlight.Count > 0 ? null
                : throw new InvalidOperationException("The solver neither proposed a point nor stopped.");
        }

        batch.Part ??= _options.ChosenSolver.Name;
        Gate.Admit(batch);
        batch.TakeSeeds(_modelSeeds);
        _inFlight.Enqueue((batch, own is null ? _solver : null));
        _pointsInFlight += Math.Max(1, batch.Admitted);
        return batch;
    }

    /// <summary>Judges the oldest batch in flight, and tells the solver unless the run is over.</summary>
    public void Settle()
    {
        var (batch, asker) = _inFlight.Dequeue();
        _pointsInFlight -= Math.Max(1, batch.Admitted);
        if (Gate.Stop is not null)
        {
            return;
        }

        Gate.Settle(batch);
        if (Stop is not null || (Gate.Closed is not null && Lanes.Count(batch, Fate.Skipped) > batch.PaddedCount - batch.Count))
        {
            return;
        }

        if (batch == _opening)
        {
            _solver.Learn(batch);
        }
        else if (asker is null)
        {
            FollowRepeats();
        }
        else if (asker == _solver)
        {
            _solver.Tell(batch);
        }

        FlushLog();
    }

    /// <summary>Stops for an outside reason. Batches in flight can still be settled, and their answered points count.</summary>
    public void Interrupt(Status status) => _stop ??= status;

    public RunProgress Progress(long answeredInFlight = 0) => new()
    {
        Evaluations = Gate.Evaluations + answeredInFlight,
        MaxEvals = Gate.Budget.Current.MaxEvaluations is < long.MaxValue and var budget ? budget : null,
        Failed = Gate.Failed,
        FrontSize = Gate.Front?.Count(Gate.Confirmation),
        Objective = Gate.Best.Objective,
        Violation = Gate.Best.Violation,
        IsUnconfirmed = !Gate.Confirmation.Vouches,
        Elapsed = Elapsed,
    };

    /// <summary>The result so far.</summary>
    public Result ToResult() => new(_problem, Gate.Best, Evidence(), ShadowPrices(), Gate.Confirmation, Gate.Front)
    {
        Status = Stop ?? Status.Running,
        Evaluations = Gate.Evaluations,
        Failed = Gate.Failed,
        Rejected = Gate.Rejected,
        FirstFailure = Gate.FirstFailure,
        Solver = _options.ChosenSolver.Name,
        Seed = Seed,
        Elapsed = Elapsed,
        Trace = _trace,
        Ends = Gate.Best.IsFeasible ? _solver.Ends : null,
        Fit = Stop is { } stop ? FitReview.Of(Layout, Gate.Best, _solver.FitSlopes, stop) : null,
    };

    // Where the objective is a constant, any feasible point is a solution.
    private bool HasEndedOnFlatStart() => _solver.Stop == Status.Converged && !Gate.Best.HasImproved
        && !(_problem.Parts.HasConstantObjective && Gate.Best.IsFeasible)
        && (_solver.IsOnPlateau ?? Gate.Best.Ties > Math.Max(1, Gate.Evaluations / 2));

    private Evidence Evidence() => Gate.Evidence.Snapshot(Gate.Best.Point.Variables, Stop is null ? null
        : Gate.Archive?.Since(0).Where(point => point.Fitness.Tier <= Tier.Refused)
            .Select(point => new KeptPoint(Layout.Space.ValuesAt(point.X), point.Cost, point.Values[1..], point.Violation)));

    // An equality is priced by its constant, on whichever side that stands.
    private double[]? ShadowPrices()
    {
        var prices = (double[]?)(Gate.Best.IsFeasible ? _solver.ShadowPrices(Gate.Best.X, Gate.Best.Cost) : null)?.Clone();
        for (var j = 0; j < Math.Min(prices?.Length ?? 0, Layout.Labels.Count); j++)
        {
            prices![j] *= Layout.Labels[j].IsReversed ? -1 : 1;
        }

        return prices;
    }

    // Any solver would repeat the points of a finite problem, so there all have their repeats answered.
    private Archive? NewArchive(bool isNoisy) =>
        isNoisy || _options.ChosenSolver.ReadsArchive || double.IsFinite(Layout.Space.PointCount)
            ? new Archive(Layout, answersRepeats: !isNoisy)
            : null;

    // Once in a run, the best point twice more.
    private Batch? RepeatedPoint()
    {
        if (_hasRepeated || !_solver.SuspectsNoise || Gate.Room < 2 || Gate.Archive?.Best is not { IsMeasured: true } best)
        {
            return null;
        }

        _hasRepeated = true;
        var batch = new Batch(Layout, 2) { Count = 2, Part = "noise", Purpose = Replication.Repeat };
        batch.Write(batch.X, 0, best.X);
        batch.Write(batch.X, 1, best.X);
        return batch;
    }

    private void FollowRepeats()
    {
        if (Gate.Confirmation.IsNoisy)
        {
            _log?.Add($"a repeated point gave another answer: the model is random, and the search starts anew for that");
            _solver = CreateSolver();
        }
        else
        {
            _log?.Add($"a repeated point gave no other answer: any ripple belongs to the model, and the search goes on");
        }
    }

    private void FlushLog() => _log?.Flush(_options.Log!);

    private Batch? AskSolver()
    {
        var batch = _solver.Stop is null ? _solver.Ask() : null;
        var mayRestart = _inFlight.Count == 0 && Gate.Budget.Current.Target is not null
            && Gate.Evaluations > _evaluationsAtRestart;
        if (batch is not null || _solver.Stop != Status.Converged || !mayRestart)
        {
            return batch;
        }

        _restarts++;
        _evaluationsAtRestart = Gate.Evaluations;
        _log?.Add($"restart {_restarts} begins: the solver has converged short of the target");
        _solver = CreateSolver();
        if (_opening is not null)
        {
            _solver.Learn(_opening);
        }

        return AskSolver();
    }

    private ISolver CreateSolver() => Gate.Confirmation.IsNoisy && Gate.Front is not null ? new NoisyFrontSolver(Context())
        : Gate.Confirmation.IsNoisy ? new NoisySolver(Context(), Gate.EndConfirmation)
        : Layout.Space.Count == 0 ? new RandomSearch(Context())
        : _options.ChosenSolver.Create(Context());

    private SolverContext Context() =>
        new(Layout, Gate.Budget, Gate.Archive, _options with { Noisy = Gate.Confirmation.IsNoisy },
            RandomSource.Derive((ulong)Seed, _firstStream + (ulong)_restarts))
        {
            Restart = _restarts,
            Trace = _trace,
            Log = _log,
            Effort = Effort,
        };
}
