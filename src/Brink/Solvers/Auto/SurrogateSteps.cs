using Brink.Searching;
using Brink.Solvers.Local;
using Brink.Solvers.Surrogate;

namespace Brink.Solvers.Auto;

/// <summary>Steps of the surrogate's search, where an evaluation is worth some milliseconds of thought.</summary>
internal sealed class SurrogateSteps(ScaledProblem problem, LocalSearch local) : IPart
{
    private readonly SurrogateSearch _search = new(problem);
    private readonly SolverContext _context = problem.Context;
    private long _fruitless;

    public string Name => "surrogate";

    public Claim? Claim => !IsAffordable || (K.V("first", 1) == 0 && local.Optima.Found is [] && !HasChoices) ? null
        : new(K.V("share", 8) / (1 + Math.Pow(_fruitless / K.V("fade", 100), 2)), "a model of all points may show where to look");

    public bool IsReentrant => false;

    private bool HasChoices => Array.Exists(_context.Dimensions, d => d.IsUnordered);

    private bool IsAffordable => problem.Box.Count <= 40 && K.V("on", 1) > 0;

    public async Work<Evaluation?> RunEpisode()
    {
        var before = problem.Best;
        Evaluation? found = null;
        var steps = new Queue<Work<Evaluation>>();
        var misses = 0;
        var count = 0;
        do
        {
            while (steps.Count < Math.Max(1, _context.PointsInFlight) && misses < K.V("pat", 10) + (K.V("patn", 1) * problem.Box.Count))
            {
                steps.Enqueue(_search.Step());
            }

            var point = await steps.Dequeue();
            count++;
            var bar = found is null ? before : before is null ? found : Evaluation.Better(before, found);
            var gains = bar is null || point.Gains(bar, K.V("mg", 1e-3));
            misses = gains ? 0 : misses + 1;
            _fruitless = gains ? 0 : _fruitless + 1;
            found = Evaluation.Better(found, point);
        }
        while (steps.Count > 0 || misses < K.V("pat", 10) + (K.V("patn", 1) * problem.Box.Count));

        problem.Episode.Ending = "its points have stopped gaining";
        return local.Optima.Found is not [] && Portfolio.IsProgress(problem, found, before) && problem.IsLeading(found)
            ? await local.From(found, 0.1) : found;
    }
}
