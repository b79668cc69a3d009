using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Cma;

/// <summary>
/// The solvers cma and csa: runs one after another from random places, with a population that doubles each time (Auger and
/// Hansen, 2005, "A restart CMA evolution strategy with increasing population size").
/// </summary>
internal sealed class RestartingCma : ISolver
{
    public const Settings Takes = Settings.Parents | Settings.Offspring | Settings.Constraints | Settings.Generations;

    private const int MostDoublings = 6;
    private const int FruitlessRunsToStop = 2;

    // A run is fruitless if it gains less than this share.
    private const double LeastGain = 1e-6;

    // k₁ for every second run, and its divisor for csa: a high penalty makes a narrow valley, which only a covariance can follow.
    // Both were tuned on cec2006.
    private const double LowPenaltyLevel = 3;
    private const double CsaPenaltyDivisor = 3;

    private readonly SolverContext _context;
    private readonly CmaParameters _first;
    private readonly HandlerRanking? _chosenRanking;
    private readonly RandomSource _random;
    private Evaluation? _best;
    private CmaRun? _run;
    private Fitness _bestBeforeRun;
    private int _runs;
    private int _fruitlessRuns;
    private long _generations;

    public RestartingCma(SolverContext context, bool adaptsCovariance)
    {
        _context = context;
        _random = new RandomSource(context.Seed);
        var options = context.Options;
        var n = context.Dimensions.Length;
        var usual = options.Parents is { } parents ? (int)Math.Min(2L * parents, int.MaxValue)
            : CmaParameters.DefaultOffspring(n);
        var offspring = options.Offspring ?? Math.Max(usual, context.PointsInFlight);
        CmaRules.Check(context, offspring, adaptsCovariance);
        _first = new CmaParameters(n, offspring, options.Parents, adaptsCovariance);
        _chosenRanking = options.Constraints is { } handler
            ? new HandlerRanking(context, handler.Create(context), _first.Offspring, _first.Parents)
            : null;
    }

    public Status? Stop { get; private set; }

    public void Learn(Batch batch) => _best = Evaluation.BestOf(batch, _best);

    public Batch? Ask() => Stop is null ? (_run ??= StartRun()).Ask() : null;

    public void Tell(Batch batch)
    {
        _best = Evaluation.BestOf(batch, _best);
        _run!.Tell(batch);
        if (_run.Stop is not null)
        {
            _context.Log?.Add($"run {_runs} ends with the best at {_context.Log.Describe(_best)}: it has converged");
            _run = null;
            _fruitlessRuns = HasGained() || _chosenRanking?.IsSettled == false ? 0 : _fruitlessRuns + 1;
            var mustStopItself = _context is { HasDefaultBudget: true, HasTarget: false };
            Stop = mustStopItself && _fruitlessRuns >= FruitlessRunsToStop ? Status.Converged : null;
        }

        Stop = ++_generations >= _context.Options.Generations ? Status.Budget : Stop;
    }

    private bool HasGained() => _best is { Fitness: var now } && now.IsBetterThan(_bestBeforeRun)
        && (now.Tier < _bestBeforeRun.Tier || now.Violation < _bestBeforeRun.Violation * (1 - LeastGain)
            || now.Cost < _bestBeforeRun.Cost - (LeastGain * Math.Abs(_bestBeforeRun.Cost)));

    private CmaRun StartRun()
    {
        var dimensions = _context.Dimensions;
        var n = dimensions.Length;

        // A population that the user set stays, and so does one that a handler's schedule is planned for.
        var grows = _context.Options is { Parents: null, Offspring: null, Constraints: null };
        var offspring = Math.Min(_first.Offspring << (_runs % (MostDoublings + 1)), CmaRules.MostOffspring(_context));
        var parameters = grows ? new CmaParameters(n, offspring, adaptsCovariance: _first.AdaptsCovariance) : _first;
        var level = _runs % 2 == 0 ? AugmentedLagrangian.UsualPenaltyLevel : LowPenaltyLevel;
        level /= _first.AdaptsCovariance ? 1 : CsaPenaltyDivisor;
        var ranking = _chosenRanking ?? (IRanking)new AugmentedLagrangian(_context.Rows, n, parameters, level);
        var mean = _runs == 0 && _best is not null ? _best.X : new Sampler(_context, _random).Uniform();
        _bestBeforeRun = _best?.Fitness ?? Fitness.Worst;
        _runs++;
        _context.Log?.Add($"run {_runs} begins with {parameters.Offspring} offspring");
        return new CmaRun(_context, _random.NextBits(), mean, dimensions.Map(d => d.Step), parameters, ranking);
    }
}
