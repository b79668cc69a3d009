using Brink.Numerics;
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
        if ((isFirst ? problem.Best : problem.Context.Archive.HasReused ? NextReused() : null) is { } known)
        {
            _knownStarts.Add(known);
            return await local.From(known, radius: 1, new() { IsIndependent = true });
        }

        var start = await (isFirst ? FirstStart() : Draw());
        for (var draws = 1; draws < MostDraws && !start.IsUsable; draws++)
        {
            start = Evaluation.Better(start, await Draw());
        }

        return await local.From(start, radius: 1, new() { IsDrawn = true, IsIndependent = true });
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
        return next is null ? null : problem.Take(next);
    }

    // Near the middle. Where a vast range reaches down to small values, it is also cut to widths of 1, 1000 and so on.
    private async Work<Evaluation> FirstStart()
    {
        var shares = _box.Random(problem.Random).Map(x => 0.5 + (MiddleWidth * (x - 0.5)));
        var best = await local.EvaluateStart(shares.Map((x, i) => _box.Snap(i, x)));
        var dimensions = problem.Context.Dimensions;
        var smallest = best with { Coordinates = dimensions.Map(d => Math.Clamp(0, d.Lower, d.Upper)) };
        var vast = dimensions.Map((d, i) =>
            d.IsBounded && d.Width > LearntScale.VastWidth * Math.Max(1, Math.Abs(smallest.Coordinates[i])) ? d.Width : 0);
        for (var width = 1.0; width * WidthFactor <= Spans.MaxNorm(vast); width *= WidthFactor)
        {
            var box = _box.Around(smallest, dimensions.Map((d, i) => width < vast[i] ? width : d.Width));
            best = Evaluation.Better(best, _box.Take(await problem.In(box).Evaluate(shares, "start"), box));
        }

        return best;
    }

    // Where a range is open, later starts look further and further out.
    private async Work<Evaluation> Draw()
    {
        var box = problem.Scale.IsLearnt && problem.Random.Uniform() < LearntChance ? problem.Scale.Box : _box;
        var x = FreeFormulas.Draw(problem.In(box), problem.Best,
            () => box.Random(problem.Random, stretch: Math.Pow(1 + _count, 2 * problem.Random.Uniform())));
        return _box.Take(await problem.In(box).Evaluate(x, "start"), box);
    }
}
