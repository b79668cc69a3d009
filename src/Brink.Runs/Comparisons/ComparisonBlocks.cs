using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Runs.Comparisons;

/// <summary>A comparison for people.</summary>
internal static class ComparisonBlocks
{
    public static IEnumerable<Block> Of(ComparisonResult result) =>
    [
        Setup(result), .. Success(result), .. NoiseBlocks.ByProblem(result), .. Objectives(result),
        .. FrontComparisonBlocks.ByProblem(result), .. Tests(result), .. Overall(result), .. NoiseBlocks.Overall(result),
        .. FrontComparisonBlocks.Overall(result),
    ];

    /// <summary>One line for each solver that refused a problem, or that could not go on in some runs.</summary>
    public static IEnumerable<string> Warnings(ComparisonResult result) =>
    [
        .. from series in result.Results
           where series.Refusal is not null
           group series.Problem by (series.Solver, series.Refusal) into refused
           select $"{refused.Key.Solver} refuses {string.Join(", ", refused)}, where it counts as unsolved. "
               + refused.Key.Refusal,
        .. from series in result.Results
           let failed = series.Runs.Where(run => run.Error is not null).ToArray()
           where failed.Length > 0
           select $"{Figures.Count(failed.Length, "run")} of {series.Solver} on {series.Problem} could not go on. "
               + $"Seed {TypedNumber.Text(failed[0].Seed)}: {failed[0].Error}",
    ];

    public static Paragraph Setup(ComparisonResult result)
    {
        var comparison = result.Comparison;
        var budgets = result.Results.Select(series => series.Budget).Distinct().ToArray();
        var seeds = comparison.Seeds == 1 ? $"seed {TypedNumber.Text(comparison.Seed)}"
            : $"seeds {TypedNumber.Text(comparison.Seed)} to {TypedNumber.Text(comparison.Seed + (comparison.Seeds - 1))}";
        var sizes = $"{Figures.Count(comparison.Problems.Count, "problem")}, {Figures.Count(comparison.Solvers.Count, "solver")}";
        var limit = budgets is [{ } budget] ? $", at most {Figures.Count(budget, "evaluation")} a run" : "";
        var ending = !result.Results.Any(series => series.HasTarget) ? ""
            : comparison.FullBudget ? " Runs go on past the target."
            : " Runs stop at the target.";
        var finished = Figures.Count(result.Results.Sum(series => series.Runs.Count), "run");
        return new($"{sizes}, {seeds}{limit}.{ending}"
            + (result.Complete ? "" : $" INTERRUPTED: these figures are from the {finished} that had finished."));
    }

    public static IEnumerable<Block> Success(ComparisonResult result)
    {
        var baseline = result.Baseline;
        yield return new Heading("Success");
        yield return new Table(
            [
                "Problem", "Solver", .. Column.Numerics("Runs", "Feasible", "Solved", "Expected evals"),
                "Best peer", .. Column.Numerics("Its evals", "Ratio"),
            ],
            [.. result.Results.Select(series => new[]
            {
                series.Problem,
                series.Solver,
                series.Refusal is null ? Figures.Count(series.Runs.Count) : "refused",
                Figures.Percent(series.FeasibleShare),
                series.HasTarget ? Figures.Percent(series.SolvedShare) : "",
                series.HasTarget ? Figures.Count(series.ExpectedEvaluations) : "",
                baseline?.BestOn(series.Problem) is { } peer ? peer.Name ?? "none solves it" : "",
                baseline is null ? "" : Figures.Count(baseline.BestOn(series.Problem)?.ExpectedEvaluations),
                baseline is null ? "" : Figures.Number(baseline.RatioOf(series), 3),
            })]).WithoutBlankColumns();
    }

    public static IEnumerable<Block> Objectives(ComparisonResult result) => result.Results.All(s => s.HasFronts) ? [] :
    [
        new Heading("Final objectives of the feasible runs"),
        new Table(
            ["Problem", "Solver", .. Column.Numerics("Best", "Median", "Mean", "Worst", "Deviation")],
            [.. result.Results.Where(series => !series.HasFronts).Select(series => new[]
            {
                series.Problem, series.Solver, Figures.Number(series.Best, 9), Figures.Number(series.Median, 9),
                Figures.Number(series.Mean, 9), Figures.Number(series.Worst, 9), Figures.Number(series.Deviation, 3),
            })]),
    ];

    public static IEnumerable<Block> Tests(ComparisonResult result)
    {
        // Runs that stop at the target differ in their objectives only by chance, so there the evaluations tell them apart.
        PairTest[] shown = [.. result.Tests.Where(test => test.Measure == Measure.Evaluations
            == (!result.Comparison.FullBudget && test.First.SolvedCount + test.Second.SolvedCount > 0))];
        return shown.Length == 0 ? [] :
        [
            new Heading("Two-sided tests, with Holm's correction"),
            new Table(
                ["Problem", "Solver", "Against", "On", .. Column.Numerics("Welch p", "Mann-Whitney p"), "Better (p < 0.05)"],
                [.. shown.Select(test => new[]
                {
                    test.First.Problem, test.First.Solver, test.Second.Solver, test.Measure.ToString().ToLowerInvariant(),
                    Figures.Number(test.WelchHolm, 2), Figures.Number(test.MannWhitneyHolm, 2), test.Better ?? "neither",
                })]),
        ];
    }

    public static IEnumerable<Block> Overall(ComparisonResult result)
    {
        var counted = result.Comparison.Problems.Count(problem => problem.Target is not null);
        if (counted == 0)
        {
            yield break;
        }

        long[] marks = [.. result.Marks];
        yield return new Heading($"Runs solved, averaged over {Figures.Count(counted, "problem")} with a target");
        yield return new Table(
            ["Solver", .. marks.Select(mark => Column.Numeric($"Within {Figures.Count(mark)}")), Column.Numeric("In all")],
            [.. result.Solvers.Select(solver => marks.Append(long.MaxValue)
                .Select(mark => Figures.Percent(result.SolvedWithin(solver, mark), 1)).Prepend(solver).ToArray())]);

        foreach (var solver in result.Solvers)
        {
            if (result.Baseline?.StandingOf(result, solver) is { } standing)
            {
                yield return new Paragraph(Describe(solver, standing));
            }
        }
    }

    private static string Describe(string solver, Baseline.Standing standing) =>
        (standing.Problems == 0 ? $"{solver} solves no problem that a peer solves."
            : $"{solver} needs {Figures.Number(standing.GeometricMean, 3)} times the best peer's evaluations, "
                + $"as a geometric mean over {Figures.Count(standing.Problems, "problem")} that both solve.")
        + (standing.Missed.Length > 0 ? $" Only a peer solves {string.Join(", ", standing.Missed)}." : "")
        + (standing.Gained.Length > 0 ? $" Unlike any peer, it solves {string.Join(", ", standing.Gained)}." : "");
}
