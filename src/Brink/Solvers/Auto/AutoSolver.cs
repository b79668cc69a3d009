using Brink.Evolution;
using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Boundary;
using Brink.Solvers.Episodes;
using Brink.Solvers.Local;

namespace Brink.Solvers.Auto;

/// <summary>The default solver: local searches and populations that share their points and compete for the budget.</summary>
internal sealed class AutoSolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly LocalSearch _local;
    private readonly ViolationSearch _compromise;
    private readonly Portfolio _portfolio;
    private readonly List<Work<bool>> _episodes = [];

    private AutoSolver(SolverContext context, AutoParts parts)
    {
        _problem = new ScaledProblem(context, parts);
        (_local, _compromise) = (new LocalSearch(_problem), new ViolationSearch(_problem));
        _portfolio = new Portfolio(_problem,
        [
            new Multistart(_problem, _local),
            new BoundaryRuns(_problem, _local, AutoParts.Boundary, claim: 30, seed => new BoundarySolver(context, seed)),
            new BasinHopping(_problem, _local),
            new DifferentialEvolutionRuns(_problem, _local),
            new CmaRuns(_problem, _local),
            new Enumeration(_problem),
            _compromise,
            new BoundaryRuns(_problem, _local, AutoParts.Bmo, claim: 1,
                seed => new EvolutionStrategy(context.Reseeded(seed), Mutation.Biased)),
        ]);
    }

    public Status? Stop { get; private set; }

    /// <summary>The default solver with only some of its parts, to measure what the others contribute.</summary>
    public static Solver Of(AutoParts parts) =>
        new("auto", "The default: chooses and joins methods by itself", context => new AutoSolver(context, parts))
        {
            RemembersPoints = true,
            DefaultBudget = dimensions => Math.Clamp(2_000L * dimensions, 100_000, 500_000),
        };

    public void Learn(Batch batch) => _problem.Consider(batch);

    public Batch? Ask()
    {
        while (!_problem.Requests.HasNext)
        {
            // Taking a finished episode's result lets its exception out.
            _episodes.RemoveAll(episode => episode.IsCompleted && (episode.GetResult() || true));
            if (HasSearchedEnough())
            {
                Stop = _episodes.Count == 0 ? Status.Converged : null;
                return null;
            }

            if (_portfolio.StartEpisode() is not { } started)
            {
                return null;
            }

            _episodes.Add(started);
        }

        return _problem.Requests.Next();
    }

    public void Tell(Batch batch)
    {
        _problem.Consider(batch);
        _problem.Requests.Answer();
    }

    public double[]? ShadowPrices(ReadOnlySpan<double> x) =>
        _local.PricesAt([.. x.ToArray().Select((coordinate, i) => _problem.Box.ToUnit(i, coordinate))]);

    // It goes on for as long again as its last progress took, and then for longer the likelier a restart is to end somewhere new.
    // A user who names a budget is willing to spend it, and is given a hundred times the patience.
    private bool HasSearchedEnough()
    {
        var (context, novelty) = (_problem.Context, _local.Optima.Novelty);
        var patience = (_problem.Box.Count + 2) * (50 + (2000 * novelty * novelty)) * (context.HasDefaultBudget ? 1 : 100);
        return !context.HasTarget && _compromise.Claim == 0 && context.Evaluations > (2 * _portfolio.LastProgress) + patience;
    }
}
