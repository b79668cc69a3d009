using Brink.Runs.Statistics;
using Brink.Searching;

namespace Brink.Runs.Comparisons;

/// <summary>Scores the runs on a problem with several objectives by the hypervolumes of their fronts.</summary>
internal static class FrontScoring
{
    // The common front of a thousand runs is thinned to this, so that measuring it stays quick.
    private const int MostCommonPoints = 50_000;

    /// <summary>Throws an <see cref="InvalidInputException"/> unless the problem's ideal, nadir and hypervolume fit it.</summary>
    public static void Check(ComparedProblem problem)
    {
        var objectives = problem.Problem.Objectives;
        var fault = problem switch
        {
            { Objective: not null } when objectives.Count > 0 =>
                "several objectives have an ideal and a nadir, but no best objective",
            { Ideal: null, Nadir: null, Hypervolume: null } => null,
            _ when objectives.Count == 0 => "an ideal, a nadir and a hypervolume need several objectives",
            { Ideal: null } or { Nadir: null } => "the ideal and the nadir are both needed to scale the objectives",
            { Hypervolume: not (null or (> 0 and < double.PositiveInfinity)) } =>
                "the hypervolume must be a finite number above 0",
            _ when problem.Ideal.Count != objectives.Count || problem.Nadir.Count != objectives.Count =>
                "the ideal and the nadir need one number for each objective",
            _ => objectives.Where((objective, k) =>
                    objective.Sign * (problem.Nadir[k] - problem.Ideal[k]) is not (> 0 and < double.PositiveInfinity))
                .Select(objective => $"the nadir of '{objective.Name}' must be finite and worse than its ideal").FirstOrDefault(),
        };
        if (fault is not null)
        {
            throw new InvalidInputException($"{problem.Name}: {fault}.");
        }
    }

    /// <summary>Null unless the problem gives all of it.</summary>
    public static HypervolumeScale? GivenScale(ComparedProblem problem) =>
        problem is { Ideal: { } ideal, Nadir: { } nadir, Hypervolume: { } best } ? new(ideal, nadir, best) : null;

    /// <summary>
    /// Scores runs against the front of all their points together, which also gives the ideal and nadir if the problem does not.
    /// </summary>
    /// <returns>The scale; null if no run has a point.</returns>
    public static HypervolumeScale? ScoreTogether(ComparedProblem problem, IReadOnlyList<ComparedRun> runs)
    {
        var objectives = problem.Problem.Objectives;
        var all = runs.SelectMany(run => run.Front);
        var common = new ParetoSet<IReadOnlyList<double>>(objectives.Count, MostCommonPoints);
        foreach (var point in all)
        {
            double[] costs = [.. point.Select((value, k) => objectives[k].Sign * value)];
            if (common.Admits(costs))
            {
                common.Add(costs, point);
            }
        }

        var front = common.ToList().ConvertAll(pair => pair.Item);
        if (front.Count == 0)
        {
            return null;
        }

        var ideal = problem.Ideal
            ?? [.. objectives.Select((objective, k) => front.MinBy(point => objective.Sign * point[k])![k])];

        // Where the common front has no extent, the worst of any run gives one, or else the ideal's own size.
        var nadir = problem.Nadir ?? [.. objectives.Select((objective, k) => new[] { front, all }
            .Select(points => points.MaxBy(point => objective.Sign * point[k])![k])
            .FirstOrDefault(worst => worst != ideal[k], ideal[k] + (objective.Sign * Math.Max(1, Math.Abs(ideal[k])))))];
        var scale = new HypervolumeScale(ideal, nadir, Best: 1);
        double[] volumes = [.. runs.Select(run => scale.VolumeOf(run.Front))];
        scale = scale with { Best = volumes.Append(scale.VolumeOf(front)).Max() };
        foreach (var (run, volume) in runs.Zip(volumes))
        {
            run.Score(volume > 0 ? volume / scale.Best : 0);
        }

        return scale;
    }
}
