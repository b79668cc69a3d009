using Brink.Problems;
using Brink.Searching;
using Brink.Solvers.Fronts;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Stopping;

namespace Brink.Solvers.Auto;

/// <summary>
/// The default solver: a portfolio of local searches and populations that share an archive and compete for the budget.
/// </summary>
internal sealed class AutoSolver : ISolver
{
    private readonly ScaledProblem _problem;
    private readonly LocalSearch _local;
    private readonly ViolationSearch? _violationSearch;
    private readonly Relaxations? _relaxations;
    private readonly LastCheck? _check;
    private readonly CmaRuns? _cma;
    private readonly BoundaryRuns? _boundary;
    private readonly SurrogateSteps? _surrogate;
    private readonly Portfolio _portfolio;
    private readonly List<Work> _episodes = [];

    private AutoSolver(SolverContext context, AutoParts parts)
    {
        _problem = new ScaledProblem(context, Workspaces.ScoringFor(context, parts));
        _local = new LocalSearch(_problem, parts);
        _violationSearch = parts.HasFlag(AutoParts.Cma) ? new ViolationSearch(_problem) : null;
        _check = parts.HasFlag(AutoParts.Check) ? new LastCheck(_problem, _local, delay => _portfolio!.HasWaited(delay)) : null;
        _cma = parts.HasFlag(AutoParts.Cma) ? new CmaRuns(_problem, _local, _check) : null;
        _surrogate = parts.HasFlag(AutoParts.Surrogate) ? new SurrogateSteps(_problem, _local) : null;
        _local.GivesWay = () => _surrogate?.TakesOver == true;
        IPart?[] all =
        [
            _surrogate,
            new Multistart(_problem, _local),
            _relaxations = parts.HasFlag(AutoParts.Check) ? new Relaxations(_problem, _local, parts) : null,
            _boundary = parts.HasFlag(AutoParts.Boundary) ? new BoundaryRuns(_problem, _local) : null,
            parts.HasFlag(AutoParts.Hopping) ? new BasinHopping(_problem, _local) : null,
            parts.HasFlag(AutoParts.Neighbours) ? new Annealing(_problem, _local) : null,
            _cma,
            new Enumeration(_problem),
            _violationSearch,
            _check,
        ];
        _portfolio = new Portfolio(_problem, all.OfType<IPart>());
    }

    public Status? Stop { get; private set; }

    public bool? IsOnPlateau => _check?.IsFlat;

    public Slopes? FitSlopes => _local.Findings.FitSlopes;

    public SearchEnds? Ends => _local.Optima.ToEnds();

    // Only descents see ripple, so a model on which they do not lead is suspect too.
    public bool SuspectsNoise => !_problem.Context.IsFormulasOnly && (_local.Findings.IsNoisy
        || (_problem.Context.Evaluations >= EvaluationsBeforeRepeat && (_surrogate?.Leads == true
            || (_problem.Context.HasSimulator && (!_problem.Box.HasReals || _local.Findings.IsBlocked)))));

    private bool HasOpenDoubt => _violationSearch?.Claim is not null || _relaxations?.Claim is not null
        || _check?.IsNeeded == true
        || (_check?.IsUneven == true && _cma?.IsRefining == true) || _boundary?.HasLabelsToTry == true;

    /// <summary>The default solver with only some of its parts, to measure what the others contribute.</summary>
    public static Solver Of(AutoParts parts) =>
        new("auto", "The default: chooses and joins methods by itself",
            context => context.Objectives > 0 ? new FrontSolver(context, parts) : new AutoSolver(context, parts))
        {
            ReadsArchive = true,
            Regresses = true,
            HandlesFronts = true,
            DefaultBudget = dimensions => Math.Clamp(BudgetADimension * dimensions, LeastBudget, MostBudget),
        };

    /// <summary>The archive has these points already.</summary>
    public void Learn(Batch batch)
    {
    }

    public Batch? Ask()
    {
        if (_problem.Requests.IsHeld)
        {
            return null;
        }

        while (!_problem.Requests.HasNext)
        {
            ForgetFinishedEpisodes();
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

    public void Tell(Batch batch) => _problem.Requests.Answer();

    public double[]? ShadowPrices(double[] x, double cost) => _local.Findings.Prices?.At(x, cost);

    private void ForgetFinishedEpisodes()
    {
        foreach (var episode in _episodes)
        {
            // Throws what the episode threw.
            episode.GetResult();
        }

        _episodes.RemoveAll(episode => episode.IsCompleted);
    }

    // It goes on for longer the likelier a new optimum is.
    private bool HasSearchedEnough()
    {
        var context = _problem.Context;
        var novelty = _local.Optima.Novelty;
        var patience = (_problem.Box.Count + 2) * (Patience + (PatienceForNovelty * novelty * novelty))
            * (context.HasDefaultBudget ? 1 : GivenBudgetFactor);
        return !context.HasTarget && !HasOpenDoubt && _portfolio.HasWaited(patience);
    }
}
