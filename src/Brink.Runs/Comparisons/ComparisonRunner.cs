using Brink.Problems;
using Brink.Running;
using Brink.Runs.Reports;
using Brink.Runs.Statistics;
using Brink.Searching;

namespace Brink.Runs.Comparisons;

/// <summary>Checks a comparison and makes its runs.</summary>
internal sealed class ComparisonRunner(Comparison comparison)
{
    public const int MostRuns = 1_000_000;

    public ComparisonResult Run(CancellationToken cancellation)
    {
        Check();
        Pairing[] all = [.. from problem in comparison.Problems from solver in comparison.Solvers select Pair(problem, solver)];
        var useless = all.GroupBy(pairing => pairing.Solver.Name).FirstOrDefault(own => own.All(p => p.Refusal is not null));
        if ((useless?.First() ?? Array.Find(all, p => p.Problem.HasFronts && !p.Options.ChosenSolver.HandlesFronts)) is { } unfit)
        {
            throw new InvalidInputException($"{unfit.Solver.Name} cannot run on {unfit.Problem.Name}: {unfit.Refusal}");
        }

        // Seed by seed, so that an interrupted comparison has about as many runs of each pairing.
        var fit = Array.FindAll(all, pairing => pairing.Refusal is null);
        var workers = Math.Min(comparison.Workers, comparison.Problems.Min(problem => problem.MostAtOnce));
        var runs = Spread.Run(fit.Length * comparison.Seeds, workers,
            job => RunOnce(fit[job % fit.Length], comparison.Seed + (job / fit.Length), cancellation),
            comparison.Progress, cancellation);

        var runsOf = runs.Index().Where(job => job.Item is not null)
            .ToLookup(job => fit[job.Index % fit.Length], job => job.Item!);
        RunSeries[] series =
        [
            .. from ofProblem in all.Chunk(comparison.Solvers.Count)
               let scale = ScaleOf(ofProblem[0].Problem, [.. ofProblem.SelectMany(p => runsOf[p])])
               from p in ofProblem
               select new RunSeries(p.Problem, p.Solver.Name, [.. runsOf[p]], p.Options.MaxEvals, p.Refusal) { Scale = scale },
        ];
        return new(comparison, series, isComplete: !runs.Contains(null));
    }

    private static HypervolumeScale? ScaleOf(ComparedProblem problem, ComparedRun[] runs) =>
        problem.HasFronts ? FrontScoring.GivenScale(problem) ?? FrontScoring.ScoreTogether(problem, runs) : null;

    private void Check()
    {
        var fault = comparison switch
        {
            { Problems.Count: 0 } or { Solvers.Count: 0 } => "A comparison needs at least one problem and one solver.",
            { Seeds: < 1 } => "The number of seeds must be at least 1.",
            _ when (double)comparison.Seeds * comparison.Problems.Count * comparison.Solvers.Count > MostRuns =>
                "A comparison can have at most 1,000,000 runs.",
            _ when comparison.Seed > long.MaxValue - (comparison.Seeds - 1) => "The last seed would be too large.",
            _ when Twice(comparison.Problems.Select(problem => problem.Name)) is { } name => $"Two problems are named '{name}'.",
            _ when Twice(comparison.Solvers.Select(solver => solver.Name)) is { } name => $"The solver '{name}' is given twice.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }

        foreach (var problem in comparison.Problems)
        {
            FrontScoring.Check(problem);
            OptionRules.Check(problem.Problem,
                new() { Seed = comparison.Seed, Workers = comparison.Workers, Target = problem.Target });
        }

        static string? Twice(IEnumerable<string> names) =>
            names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;
    }

    private Pairing Pair(ComparedProblem problem, ComparedSolver solver)
    {
        var options = solver.Options with
        {
            MaxEvals = solver.Options.MaxEvals ?? comparison.MaxEvals ?? problem.Defaults.MaxEvals,
            MaxTime = solver.Options.MaxTime ?? comparison.MaxTime ?? problem.Defaults.MaxTime,
            Batch = solver.Options.Batch ?? problem.Defaults.Batch,
            Noisy = solver.Options.Noisy || problem.Defaults.Noisy,
            Workers = 1,
            Progress = null,
        };
        if (Limits.Of(problem.Problem, options) is { IsDefault: true } limits)
        {
            var isCostly = problem.Problem.Parts.Model is Model.Opened { IsCostly: true };
            var usual = problem.Truth is null ? Comparison.DefaultBudget : Comparison.NoisyBudget;
            options = options with { MaxEvals = isCostly ? limits.MaxEvaluations : usual };
        }

        try
        {
            _ = new Run(problem.InstanceFor(comparison.Seed).Problem, options, RunSetup.Plain);
            return new(problem, solver, options, refusal: null);
        }
        catch (InvalidInputException refusal)
        {
            return new(problem, solver, options, refusal.Message);
        }
    }

    private ComparedRun? RunOnce(Pairing pairing, long seed, CancellationToken cancellation)
    {
        var instance = pairing.Problem.InstanceFor(seed);
        var options = pairing.Options with { Seed = seed, Target = comparison.FullBudget ? null : instance.Target };
        try
        {
            var result = Optimizer.Solve(instance.Problem, options, cancellation);
            return result.Status == Status.Cancelled ? null : Kept(result, error: null);
        }
        catch (RunFailedException failure)
        {
            return Kept(failure.Result, FaultText.Of(failure));
        }

        // Scoring at once, where that can be done, shares the work among the workers and frees the front's memory.
        ComparedRun Kept(Result result, string? error)
        {
            var run = new ComparedRun(result, instance, error, pairing.Problem.Truth);
            if (FrontScoring.GivenScale(pairing.Problem) is { } scale)
            {
                run.Score(scale.ShareOf(run.Front));
            }

            return run;
        }
    }

    private sealed class Pairing(ComparedProblem problem, ComparedSolver solver, SolveOptions options, string? refusal)
    {
        public ComparedProblem Problem => problem;

        public ComparedSolver Solver => solver;

        public SolveOptions Options => options;

        public string? Refusal => refusal;
    }
}
