using Brink.Searching;
using Brink.Solvers.Local;
using static Brink.Solvers.Auto.AutoParameters.Starts;

namespace Brink.Solvers.Auto;

/// <summary>
/// Local searches from fresh points: first the best one known, or else one near the middle; then reused points of other regions;
/// and then random ones.
/// </summary>
internal sealed class Multistart(ScaledProblem problem, LocalSearch local) : IPart
{
    private readonly UnitBox _box = problem.Box;
    private readonly List<Evaluation> _knownStarts = [];
    private bool _mayReuse = true;
    private int _count;

    public string Name => "multistart";

    /// <summary>Each further start is less likely to find what the earlier ones missed.</summary>
    public Claim? Claim => new(LeastShare + (FirstExtraShare / (1 + (_count / StartsToHalve))),
        _count == 0 ? "the first descent" : "another start may lead to another optimum");

    public bool IsReentrant => true;

    public async Work<Evaluation?> RunEpisode()
    {
        var isFirst = _count++ == 0;
        if ((isFirst ? problem.Best : NextReused()) is { } known)
        {
            _knownStarts.Add(known);
            return await local.From(known, radius: 1);
        }

        var start = await problem.Evaluate(isFirst ? NearMiddle() : Draw(), "start");
        for (var draws = 1; draws < MostDraws && !start.IsUsable; draws++)
        {
            start = Evaluation.Better(start, await problem.Evaluate(Draw(), "start"));
        }

        return await local.From(start, radius: 1, new() { IsDrawn = true });
    }

    // An earlier run's other optima are good starts, and one of them may be the best under the new formulas.
    private Evaluation? NextReused()
    {
        if (!_mayReuse || _knownStarts.Count > MostReusedStarts)
        {
            return null;
        }

        Evaluation[] visited = [.. _knownStarts, .. local.Optima.Found.Select(optimum => optimum.Point)];
        var next = problem.Context.Archive.Reused.Select(_box.ToUnit)
            .Where(point => point.IsUsable && Array.TrueForAll(visited, other => other.DistanceTo(point.X) > ReusedSeparation))
            .MinBy(point => point.Fitness);
        _mayReuse = next is not null;
        return next;
    }

    private double[] NearMiddle() =>
        [.. _box.Random(problem.Random).Select((x, i) => _box.Snap(i, 0.5 + (MiddleWidth * (x - 0.5))))];

    // Where a range is open, later starts look further and further out.
    private double[] Draw() => _box.Random(problem.Random, stretch: Math.Pow(1 + _count, 2 * problem.Random.Uniform()));
}
