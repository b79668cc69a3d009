using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using Brink.Results;
using Brink.Searching;
using static System.FormattableString;

namespace Brink.Experiments;

/// <summary>Which experiments are the best so far. Run files store it as JSON, so no member may be renamed.</summary>
/// <param name="Best">
/// The best that is feasible, under noise with 95% confidence; else the most promising. Null if none has all its outputs.
/// </param>
/// <param name="Front">With several objectives, the feasible ones that no other dominates.</param>
/// <param name="Warnings">What to know before trusting it.</param>
internal sealed record Standing(Assessment? Best, Assessment[] Front, string[] Warnings)
{
    private const int MostNamed = 5;

    public static Standing Of(Problem problem, IReadOnlyList<Measurement> measurements, bool isNoisy, Effort effort)
    {
        var layout = problem.Layout;
        var whole = measurements.Where(each => each is { IsAllowed: true, IsPartial: false });
        List<Measurement[]> groups = [.. whole.GroupBy(each => each.Point.Variables, PointComparer.Instance)
            .Select(group => group.OrderBy(each => each.Evaluation.HasFailed).ToArray())
            .Where(group => !group[0].Evaluation.HasFailed)];
        var all = isNoisy ? new Assessor(problem, measurements, effort).Assess(groups)
            : groups.ConvertAll(group => AsMeasured(group.MinBy(each => each.Evaluation.Fitness)!, layout));
        Assessment[] ranked = [.. all.OrderBy(each => FitnessOf(each, layout))];
        var feasible = Array.FindAll(ranked, each => each.Violation == 0 && Unconfirmed(each, layout) is []);
        var best = feasible.FirstOrDefault() ?? ranked.FirstOrDefault();
        return new(best, FrontOf(feasible, layout),
            [.. NotAllowed(measurements), .. isNoisy && best is not null ? Doubts(best, ranked[0], layout) : []]);
    }

    public Result ToResult(Problem problem, bool isNoisy, Evidence evidence, Improvement[] history, Tally tally) =>
        new(problem, Best?.ToPoint(problem.Layout, isNoisy) ?? ReportedPoint.Of(new Incumbent(problem.Layout), noise: null),
            Front.Select(each => each.ToEntry(isNoisy)), evidence, history, Warnings)
        {
            Status = Status.Running,
            Solver = Solver.Surrogate.Name,
            Evaluations = tally.Experiments,
            Failed = tally.Failed,
            FirstFailure = tally.FirstFailure,
            Seed = tally.Seed,
        };

    private static Assessment AsMeasured(Measurement measurement, ProblemLayout layout) => new()
    {
        Id = measurement.Id,
        Variables = [.. measurement.Point.Variables],
        Outputs = [.. measurement.Point.Outputs],
        Cost = measurement.Evaluation.Cost,
        CostLow = measurement.Evaluation.Cost,
        CostHigh = measurement.Evaluation.Cost,
        Rows = [.. layout.Rows.Take(layout.StatedRowCount).Zip(measurement.Scores.Skip(1), (row, value) =>
            new RowAssessment(value, row.Violation(value), row.Excess(value), row.Excess(value), row.Excess(value) <= 0))],
        Violation = measurement.Evaluation.Violation,
        Replicates = 1,
        Failures = 0,
    };

    private static Fitness FitnessOf(Assessment each, ProblemLayout layout)
    {
        var tier = double.IsInfinity(each.Violation) ? Tier.Failed
            : Array.Exists(layout.VerdictRows, j => each.Rows[j].Violation > 0) ? Tier.Refused
            : Tier.Measured;
        return Fitness.Of(tier, each.Violation, each.Cost);
    }

    private static string[] Unconfirmed(Assessment each, ProblemLayout layout) => [.. layout.Parts.Constraints
        .Where((_, i) => !Array.TrueForAll(each.Rows[layout.RowsOf[i]], row => row.Holds)).Select(constraint => constraint.Name)];

    private static Assessment[] FrontOf(Assessment[] feasible, ProblemLayout layout)
    {
        if (layout.ObjectiveRows == 0)
        {
            return [];
        }

        var front = new ParetoSet<Assessment>(layout.ObjectiveRows, FrontKeeper.MostPoints);
        double[] worst = [.. layout.Parts.Objectives.Select(objective => objective.WorstCost)];
        foreach (var each in feasible)
        {
            var costs = Array.ConvertAll(each.Rows[..layout.ObjectiveRows], row => row.Value);
            if (Dominance.Covers(costs, worst) && front.Admits(costs))
            {
                front.Add(costs, each);
            }
        }

        return [.. front.ToList().Select(pair => pair.Item)];
    }

    private static IEnumerable<string> NotAllowed(IReadOnlyList<Measurement> measurements)
    {
        if (measurements.Where(each => !each.IsAllowed).Select(each => Invariant($"{each.Id}")).ToList() is [_, ..] ids)
        {
            var noun = ids is [_] ? "experiment" : "experiments";
            yield return $"The problem does not allow the settings of {noun} {Listed(ids)}. "
                + "Such results guide the search, but are never reported as the best.";
        }
    }

    private static IEnumerable<string> Doubts(Assessment best, Assessment leader, ProblemLayout layout)
    {
        if (double.IsNaN(best.CostLow) && !double.IsNaN(best.Cost))
        {
            yield return "There are too few results to tell the noise. The numbers are a single reading that was picked as the "
                + "best, so they may flatter it.";
        }

        if (leader.Violation == 0 && Unconfirmed(leader, layout) is [_, ..] names
            && (layout.ObjectiveRows == 0 || leader == best))
        {
            var objective = Invariant($"{layout.Sign * leader.Cost:G6}");
            yield return Invariant($"Experiment {leader.Id} ")
                + (leader == best ? "is the most promising" : $"may be better ({objective})")
                + $", but the results do not confirm that it meets {Listed([.. names.Select(name => $"'{name}'")])}. "
                + "Repeating it would help to tell.";
        }

        if (best.Failures > 0)
        {
            yield return Invariant($"{best.Failures} of the {best.Replicates} experiments at these settings failed.");
        }
    }

    private static string Listed(List<string> items) =>
        string.Join(", ", items.Take(MostNamed))
            + (items.Count > MostNamed ? Invariant($" and {items.Count - MostNamed} more") : "");

    /// <summary>What a result says of the whole run.</summary>
    internal sealed record Tally(long Experiments, long Failed, string? FirstFailure, long Seed);
}
