using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// The self-adaptive (μ,λ) and (μ+λ) evolution strategy. With points in flight it draws on past the end of a generation, and
/// children that come late join the next one.
/// </summary>
internal sealed class EvolutionStrategy : ISolver
{
    // The violation may have several minima, so a search for a feasible point that fails is tried afresh.
    private const int MostStarts = 5;
    private const int SmallestBatch = 64;
    private const int LargestBatch = 1_024;
    private const int MostSlopesAtOnce = 10_000_000;

    private readonly SolverContext _context;
    private readonly StrategyPlan _plan;
    private readonly Handler _handler;
    private readonly GenerationLoop _generations;
    private readonly OffspringQueue _queue;
    private readonly ProbeScheduler? _probes;
    private readonly Queue<(Batch Batch, IPointSource Source)> _inFlight = new();
    private readonly Stack<Batch> _spare = new();
    private InitialPopulation? _initial;
    private int _starts;

    /// <exception cref="InvalidInputException">The settings cannot work together, or not on this problem.</exception>
    public EvolutionStrategy(SolverContext context, Mutation usualMutation)
    {
        (_context, _plan) = (context, StrategyPlan.Of(context, usualMutation));
        var gamma = (float)(context.Options.Gamma ?? MutatorSetup.UsualGamma);
        var mutator = _plan.Mutation.Create(new(context.Dimensions, gamma, RandomSource.Derive(context.Seed, 0)));
        var breeder = new Breeder(context.Dimensions, _plan, mutator, RandomSource.Derive(context.Seed, 1));
        _handler = _plan.Constraints.Create(context);
        _generations = new GenerationLoop(context, _plan, mutator, breeder, _handler);
        _queue = new OffspringQueue(breeder, _generations);
        var mostSequences = (int)Math.Max(1, MostSlopesAtOnce / (context.Dimensions.Length * (context.Rows.Length + 1L)));
        _probes = _handler is ProbingHandler probing ? new ProbeScheduler(breeder, _generations, probing, mostSequences) : null;
        _initial = NewInitialPopulation();
    }

    public Status? Stop => _initial is null ? _generations.Stop : _initial.IsHopeless ? Status.Stalled : null;

    public void Learn(Batch batch) => _initial?.Consider(batch);

    public Batch? Ask()
    {
        if (_initial is { IsDone: true })
        {
            _generations.StartFrom(_initial.Best());
            _initial = null;
        }

        IPointSource source = _initial is not null ? _initial : _probes is null || _generations.IsSeeking ? _queue : _probes;
        var wanted = _context.PointsInFlight == 0 ? source.Needed : _context.PointsInFlight - BeingEvaluated();
        var batch = _spare.TryPop(out var spare) ? spare : NewBatch();
        if (wanted <= 0 || !source.Fill(batch, wanted))
        {
            _spare.Push(batch);
            return null;
        }

        _inFlight.Enqueue((batch, source));
        return batch;
    }

    public void Tell(Batch batch)
    {
        _inFlight.Dequeue().Source.Take(batch);
        _spare.Push(batch);
        if (_initial is null && _generations is { Stop: Status.Converged, IsSeeking: true } && _starts < MostStarts)
        {
            _initial = NewInitialPopulation();
        }
    }

    private int BeingEvaluated()
    {
        var count = 0;
        foreach (var (batch, _) in _inFlight)
        {
            count += batch.Admitted;
        }

        return count;
    }

    private Batch NewBatch() =>
        _context.NewBatch(Math.Clamp(_plan.Offspring, SmallestBatch, LargestBatch) + (2 * OffspringBlock.Size));

    private InitialPopulation NewInitialPopulation() =>
        new(_context, _plan, _handler, RandomSource.Derive(_context.Seed, (ulong)(100 + _starts++)));
}
