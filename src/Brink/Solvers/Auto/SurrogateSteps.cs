using Brink.Searching;
using Brink.Solvers.Local;
using Brink.Solvers.Surrogate;
using static Brink.Solvers.Auto.AutoParameters.Surrogates;

namespace Brink.Solvers.Auto;

/// <summary>
/// Steps of the surrogate's search, where an evaluation is worth some milliseconds of thought. It leads where descents are of
/// little use, and else only helps to look for other optima.
/// </summary>
internal sealed class SurrogateSteps(ScaledProblem problem, LocalSearch local) : IPart
{
    private readonly SolverContext _context = problem.Context;

    // Descents know more of a fit or a kink, find the surface of an equality sooner, and can do without bounds.
    private readonly bool _suitsProblem = problem.Scoring.Composed is [] && !problem.Context.HasEqualityToFind
        && Array.TrueForAll(problem.Context.Dimensions, d => d.IsBounded && d.Width < LearntScale.VastWidth);

    private SurrogateSearch? _search;
    private long _operations;
    private bool _hasHadTurn;

    public string Name => "surrogate";

    public Claim? Claim => !IsAffordable ? null
        : LeadingReason is { } reason ? new(LeadingShare / Fading, reason)
        : MayHelp ? new(HelpingShare / Fading, "a model of all points may show a better optimum")
        : null;

    public bool IsReentrant => false;

    /// <summary>Whether descents should stop at once, since they have met noise and it has not had its turn.</summary>
    public bool TakesOver => !_hasHadTurn && _suitsProblem && IsAffordable && local.Findings.HasStrongNoise;

    public bool Leads => IsAffordable && LeadingReason is not null;

    private int Misses => _search?.Misses ?? 0;

    private double Fading => 1 + (Misses * Misses / (MissesToHalve * MissesToHalve));

    private bool IsAffordable => _context.IsCostly && problem.Box.Count <= MostDimensions && _context.DistinctGroups is []
        && Misses < MostMisses
        && _operations < OperationsAnEvaluation * Math.Max(SolverContext.CostlyBudget, _context.Evaluations);

    private bool HasChoices => problem.Box.Choices.Length > 0;

    private bool IsRough =>
        local.Findings.HasStrongNoise || local.Findings.IsBlocked || local.Findings.EndingAtBest == Ending.Stalled;

    private string? LeadingReason => HasChoices ? "one model can compare all choices"
        : !_suitsProblem ? null
        : IsRough ? "descents have found the ground rough"
        : _context.MaxEvaluations <= ShortBudgetADimension * (problem.Box.Count + 1) ? "the budget allows few descents"
        : null;

    private bool MayHelp => _context.HasSimulator && !_context.HasEqualityToFind && local.Optima.Found.Count > (IsRough ? 0 : 1);

    // Where it leads, the other parts take many evaluations to gain. They get what is left once the budget runs low.
    private double ExtraPatience => HasChoices || (IsRough && _suitsProblem)
        ? Math.Min(MostExtraPatience, (_context.MaxEvaluations - _context.Evaluations) / 2)
        : 0;

    public async Work<Evaluation?> RunEpisode()
    {
        var before = problem.Best;
        var found = await TakeSteps(_search ??= new(problem));
        problem.Episode.Ending = "its points have stopped gaining";

        // Before any descent, the first one starts from the best point anyway.
        return found is not null && local.Optima.Found is not [] && problem.IsLeading(found)
            && Portfolio.IsProgress(problem, found, before) ? await local.From(found, PolishRadius) : found;
    }

    private async Work<Evaluation?> TakeSteps(SurrogateSearch search)
    {
        var steps = new Queue<Work<Evaluation>>();
        var patience = LeastPatience + problem.Box.Count;
        var earlierMisses = search.Misses;
        bool GoesOn() => IsAffordable && search.Misses < patience + Math.Max(earlierMisses, ExtraPatience);
        Evaluation? found = null;
        while (steps.Count > 0 || GoesOn())
        {
            while (steps.Count < Math.Max(1, _context.PointsInFlight) && GoesOn())
            {
                var operations = _context.Effort.Operations;
                steps.Enqueue(search.Step());
                _operations += _context.Effort.Operations - operations;
            }

            found = Evaluation.Better(found, await steps.Dequeue());
            earlierMisses = Math.Min(earlierMisses, search.Misses);
        }

        _hasHadTurn = true;
        return found;
    }
}
