using Brink.Searching;
using Brink.Solvers.Local;
using Brink.Solvers.Surrogate;
using static Brink.Solvers.Auto.AutoParameters.Surrogates;

namespace Brink.Solvers.Auto;

/// <summary>
/// Steps of the surrogate's search, where an evaluation is worth some milliseconds of thought. It leads where descents are of
/// little use, and else only helps to choose among optima.
/// </summary>
internal sealed class SurrogateSteps(ScaledProblem problem, LocalSearch local) : IPart
{
    private readonly SolverContext _context = problem.Context;
    private readonly bool _hasChoices = Array.Exists(problem.Context.Dimensions, dimension => dimension.IsUnordered);
    private SurrogateSearch? _search;
    private long _operations;

    public string Name => "surrogate";

    public Claim? Claim => !IsAffordable ? null
        : LeadingReason is { } reason ? new(LeadingShare / Fading, reason)
        : _context.HasSimulator && local.Optima.Found.Count > 1 && !_context.HasEqualityToFind
            ? new(HelpingShare / Fading, "a model of all points may show a better optimum")
        : null;

    public bool IsReentrant => false;

    private int Misses => _search?.Misses ?? 0;

    private double Fading => 1 + Math.Pow(Misses / MissesToHalve, 2);

    // A program is costly, and so is code to which its user gives few evaluations. Formulas never are.
    private bool IsAffordable => problem.Box.Count <= MostDimensions && _context.DistinctGroups is []
        && (_context.HasSimulator || (!_context.IsFormulasOnly && _context.MaxEvaluations <= CostlyBudget))
        && Misses < MostMisses && _operations < OperationsAnEvaluation * Math.Max(CostlyBudget, _context.Evaluations);

    private bool IsRough => local.Findings.IsBlocked || local.Findings.NoiseLength > RoughNoiseLength
        || local.Findings.EndingAtBest == Ending.Stalled;

    // Descents know more of a fit, find a surface sooner, and can do without bounds.
    private bool IsBudgetShort => _context.MaxEvaluations <= ShortBudgetADimension * (problem.Box.Count + 1)
        && problem.Scoring.Composed is [] && !_context.HasEqualityToFind
        && Array.TrueForAll(_context.Dimensions, d => d.IsBounded && d.Width < LearntScale.VastWidth);

    private string? LeadingReason => _hasChoices ? "one model can compare all choices"
        : IsRough ? "descents have found the ground rough"
        : IsBudgetShort ? "the budget allows few descents"
        : null;

    // Where descents do badly, the other parts take many evaluations to gain. They get what is left once the budget runs low.
    private double ExtraPatience =>
        IsRough || _hasChoices ? Math.Min(RoughPatience, (_context.MaxEvaluations - _context.Evaluations) / 2) : 0;

    public async Work<Evaluation?> RunEpisode()
    {
        var search = _search ??= new(problem);
        var before = problem.Best;
        var steps = new Queue<Work<Evaluation>>();
        var earlierMisses = search.Misses;
        var patience = LeastPatience + problem.Box.Count;
        bool GoesOn() => IsAffordable && search.Misses < patience + Math.Max(earlierMisses, ExtraPatience);
        Evaluation? found = null;
        while (true)
        {
            earlierMisses = Math.Min(earlierMisses, search.Misses);
            while (steps.Count < Math.Max(1, _context.PointsInFlight) && GoesOn())
            {
                var operations = _context.Effort.Operations;
                steps.Enqueue(search.Step());
                _operations += _context.Effort.Operations - operations;
            }

            if (!steps.TryDequeue(out var step))
            {
                break;
            }

            found = Evaluation.Better(found, await step);
        }

        // Before any descent, the first one starts from here anyway.
        problem.Episode.Ending = "its points have stopped gaining";
        var needsPolish = local.Optima.Found is not [] && Portfolio.IsProgress(problem, found, before) && problem.IsLeading(found!);
        return needsPolish ? await local.From(found!, PolishRadius) : found;
    }
}
