using Brink.Problems;
using Brink.Searching;

namespace Brink.Evolution;

/// <summary>
/// The succession of generations: selects each set of parents, and says when to stop. While no parent suits the constraint
/// handler, it seeks one by minimising the violation.
/// </summary>
internal sealed class GenerationLoop
{
    private const int MissesBeforeNarrowing = 1_000;
    private const int MostNarrowings = 60;

    private readonly SolverContext _context;
    private readonly StrategyPlan _plan;
    private readonly Mutator _mutator;
    private readonly Breeder _breeder;
    private readonly Handler _handler;
    private readonly Handler _seeker = new FeasibleFirst(Admission.Measured);
    private readonly Convergence _convergence;
    private readonly StrategyTrace? _trace;
    private readonly int[] _order;
    private long _ranked;
    private int _misses;
    private int _narrowings;

    public GenerationLoop(SolverContext context, StrategyPlan plan, Mutator mutator, Breeder breeder, Handler handler)
    {
        (_context, _plan, _mutator, _breeder, _handler) = (context, plan, mutator, breeder, handler);
        var n = context.Dimensions.Length;
        _order = new int[plan.Parents + plan.Offspring];
        Parents = new Population(plan.Parents, n, breeder.GeneCount, context.Rows);
        OffspringPool = new OffspringPool(plan, new Population(_order.Length, n, breeder.GeneCount, context.Rows), _seeker);
        _convergence = new Convergence(context.Dimensions, mutator.Sizes, plan.Offspring);
        _trace = context.Trace is null ? null : new StrategyTrace(context, mutator);
    }

    /// <summary>Best first.</summary>
    public Population Parents { get; }

    public OffspringPool OffspringPool { get; }

    public long Generation { get; private set; }

    public bool IsSeeking => OffspringPool.Handler == _seeker;

    public Status? Stop { get; private set; }

    public bool IsBreeding => Stop is null;

    /// <summary>Starts, or starts again, from points that have no genes yet.</summary>
    public void StartFrom(Population founders)
    {
        var children = OffspringPool.Children;
        for (children.Count = 0; children.Count < founders.Count; children.Count++)
        {
            founders.Point(children.Count).CopyTo(children.Point(children.Count));
            children.Scores.Copy(children.Count, founders.Scores, children.Count);
            _mutator.Initialize(children.Genes(children.Count));
        }

        (Stop, _misses, _narrowings) = (null, 0, 0);
        _convergence.Reset();
        Select(_seeker);
    }

    public void Watch(Batch batch) => _trace?.Count(batch, Parents);

    public void SelectIfComplete()
    {
        if (OffspringPool.Needed == 0)
        {
            EndGeneration();
        }
    }

    /// <summary>Hears of draws that gave no child, or with 0 of one that did.</summary>
    public void CountMisses(int misses)
    {
        (_misses, _narrowings) = misses == 0 ? (0, 0) : (_misses + misses, _narrowings);
        if (_misses >= MissesBeforeNarrowing && IsBreeding)
        {
            Narrow();
        }
    }

    private void EndGeneration()
    {
        for (var i = 0; _plan.Selection == Selection.Plus && i < Parents.Count; i++)
        {
            OffspringPool.Children.Add(Parents, i);
        }

        Generation++;
        Select(OffspringPool.Handler);
        _trace?.Record(Parents);
        Stop = _convergence.HasRunAway(Parents) ? Status.Diverging
            : _context.Options.Generations is { } last ? (Generation >= last ? Status.Budget : null)
            : _convergence.IsReached(Parents, OffspringPool.Handler.IsSettled) ? Status.Converged
            : null;
    }

    private void Select(Handler handler)
    {
        var children = OffspringPool.Children;
        var isHandedOver = handler == _seeker && KeepOnlySuitable(children);
        if (isHandedOver)
        {
            handler = _handler;
            _convergence.Reset();
        }

        var order = _order.AsSpan(0, children.Count);
        var survivors = Math.Min(_plan.Parents, order.Length);
        handler.Rank(children.Scores, order, Stage.Of(_context, handler == _seeker ? 1 : ++_ranked, survivors, _plan.Offspring));
        Parents.Become(children, order[..survivors]);
        if (isHandedOver && handler is ProbingHandler probing && probing.Recast(Parents))
        {
            _mutator.Initialize(Parents.Genes(0));
        }

        _mutator.Observe(Parents);
        _breeder.BreedFrom(Parents);
        OffspringPool.Begin(handler);
    }

    // Changes nothing, and returns false, if none is suitable.
    private bool KeepOnlySuitable(Population children)
    {
        var (scores, all) = (children.Scores, children.Count);
        children.Count = 0;
        for (var i = 0; i < all; i++)
        {
            if (_handler.Admission == Admission.Feasible ? scores.Violation[i] == 0 : double.IsFinite(scores.Cost[i]))
            {
                children.Add(children, i);
            }
        }

        var hasAny = children.Count > 0;
        children.Count = hasAny ? children.Count : all;
        return hasAny;
    }

    // The steps are too long for the region, or the parents lie in different parts of it.
    private void Narrow()
    {
        _misses = 0;
        Stop = ++_narrowings > MostNarrowings ? Status.Stalled : null;
        Parents.Count = (Parents.Count + 1) / 2;
        for (var i = 0; i < Parents.Count; i++)
        {
            foreach (ref var size in Parents.Genes(i)[.._mutator.Sizes.Count])
            {
                size /= 2;
            }
        }

        _breeder.BreedFrom(Parents);
    }
}
