using Brink.Running;
using Brink.Runs.Comparisons;
using Brink.Runs.Statistics;
using Brink.Searching;

namespace Brink.Cli.Paper;

/// <summary>The paper's experiment as measured: both strategies on each of its problems, with the same seeds.</summary>
internal sealed record Reproduction(IReadOnlyList<MeasuredCase> Cases, long Seed, int Seeds, bool Complete)
{
    /// <summary>A run that ends this close to the optimum counts as solved.</summary>
    public const double Tolerance = 0.005;

    /// <summary>Figure 5 shows this many runs of each strategy on this problem.</summary>
    public const int PlottedRuns = 20;

    public const string PlottedProblem = "g04";

    /// <summary>Cancelling gives the runs that had finished.</summary>
    public static Reproduction Run(
        long seed, int seeds, int workers, IProgress<ComparisonProgress>? progress, CancellationToken cancellation)
    {
        Strand[] strands =
        [
            .. from paper in PaperCase.All
               let problem = Load(paper)
               from solver in new[] { Solver.Es, Solver.Bmo }
               select new Strand(paper, problem, solver),
        ];
        var runs = Spread.Run(strands.Length * seeds, workers, RunJob, progress, cancellation);
        var cases = PaperCase.All.Select((paper, i) => new MeasuredCase(paper, Gather(2 * i), Gather((2 * i) + 1)));
        return new([.. cases], seed, seeds, Complete: !runs.Contains(null));

        Finished? RunJob(int job)
        {
            var (round, strand) = Math.DivRem(job, strands.Length);
            return strands[strand].Run(seed + round, isEarly: round < PlottedRuns, cancellation);
        }

        MeasuredStrategy Gather(int strand) =>
            strands[strand].Gather([.. runs.Where((_, job) => job % strands.Length == strand).OfType<Finished>()]);
    }

    private static ComparedProblem Load(PaperCase paper)
    {
        var file = BuiltInProblems.Load(paper.Problem);
        var optimum = file.Reference!.Objective;
        return new(paper.Problem, file.Problem) { Objective = optimum, Target = optimum + Tolerance };
    }

    private sealed record Finished(ComparedRun Run, double[] Course);

    /// <summary>One strategy on one problem.</summary>
    private sealed record Strand(PaperCase Paper, ComparedProblem Problem, Solver Solver)
    {
        public Finished? Run(long seed, bool isEarly, CancellationToken cancellation)
        {
            var setup = new RunSetup { Trace = isEarly && Paper.Problem == PlottedProblem };
            var result = Runner.Solve(Problem.Problem, Paper.OptionsFor(Solver, seed), setup, cancellation);
            return result.Status == Status.Cancelled ? null
                : new(new(result, Problem.InstanceFor(seed), error: null), CourseOf(result));
        }

        public MeasuredStrategy Gather(Finished[] runs) => new(
            new RunSeries(Problem, Solver.Name, [.. runs.Select(each => each.Run)], budget: null, refusal: null),
            Solver == Solver.Bmo ? Paper.Biased : Paper.Plain,
            [.. runs.Select(each => each.Course).Where(course => course.Length > 0)]);

        // The trace has a sample at the end of each generation.
        private static double[] CourseOf(Result result) => [.. (result.Trace?.Of(TraceKind.StepSizes) ?? [])
            .Select(generation => result.History.LastOrDefault(step => step.Evaluation <= generation.Evaluations))
            .Select(step => step is { Evaluation: > 0, Violation: 0 } ? step.Objective : double.PositiveInfinity)];
    }
}

/// <summary>Both strategies on one problem.</summary>
internal sealed record MeasuredCase(PaperCase Paper, MeasuredStrategy Plain, MeasuredStrategy Biased)
{
    public double Optimum => Plain.Series.Source.Objective!.Value;

    /// <summary>Its <see cref="WelchTest.PGreater"/> is the one-tailed p-value for "the BMO is better".</summary>
    public WelchTest Test => WelchTest.Of(Plain.Series.Objectives, Biased.Series.Objectives);
}

/// <summary>One strategy's runs on one problem, beside the published row.</summary>
/// <param name="Series">The runs.</param>
/// <param name="Published">The row of Table 2 or 3.</param>
/// <param name="Courses">For each run of Figure 5, the best objective so far after each generation.</param>
internal sealed record MeasuredStrategy(RunSeries Series, PublishedRow Published, IReadOnlyList<double[]> Courses)
{
    /// <summary>Whether the means lie more than three standard errors apart, taking the measured deviation for both.</summary>
    public bool DiffersFromPaper => Math.Abs(Series.Mean - Published.Mean)
        > PublishedRow.Rounding + (3 * Series.Deviation * Math.Sqrt((1.0 / Series.Runs.Count) + (1.0 / PaperCase.Runs)));
}
