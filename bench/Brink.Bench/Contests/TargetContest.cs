namespace Brink.Bench;

/// <summary>A contest in which a run is solved at its first feasible point that reaches the problem's target.</summary>
internal sealed record TargetContest(string Name, Entrant[] Entrants) : Contest(Name, Entrants)
{
    public bool ShowsResiduals { get; init; }

    public override Outcome Play(Entrant entrant, Job job, Bench bench)
    {
        var instance = job.Problem.InstanceFor(job.Seed);
        var problem = entrant.Form?.Invoke(instance.Problem, job.Seed) ?? instance.Problem;
        var result = Optimizer.Solve(
            problem, new() { Solver = entrant.Solver, Seed = job.Seed, MaxEvals = job.Budget, Target = instance.Target });
        var run = new ComparedRun(result, instance, error: null);
        return Outcome.OfTarget(problem.Layout.Space.Count, run.Spent, run.SolvedAt is not null);
    }

    public override Referee RefereeOf(Job job)
    {
        var instance = job.Problem.InstanceFor(job.Seed);
        return new TargetReferee(instance.Problem, instance.Target!.Value, job.Budget, ShowsResiduals);
    }
}
