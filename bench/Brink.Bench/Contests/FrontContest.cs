using Brink.Modeling.Tests.Solvers;
using Brink.Runs.Statistics;

namespace Brink.Bench;

/// <summary>A contest for the hypervolume of all feasible points evaluated, as a share of the best known.</summary>
internal sealed record FrontContest(string Name, Entrant[] Entrants) : Contest(Name, Entrants)
{
    private const int Decimals = 5;

    public static IReadOnlyList<long> Marks { get; } = [100, 300, 1_000, 10_000];

    public static string ColumnOf(long mark) => $"share_after_{mark}";

    // With a simulator, a run on a smaller budget is the beginning of one on a larger.
    public override Outcome Play(Entrant entrant, Job job, Bench bench)
    {
        var truth = job.Problem.Problem;
        List<double[]> seen = [];
        Optimizer.Solve(
            HiddenFront.Of(truth, see: seen.Add), new() { Solver = entrant.Solver, Seed = job.Seed, MaxEvals = job.Budget });
        var numbered = seen.Select((rows, k) => (k + 1L, rows));
        return OutcomeOf(job, [.. numbered.Where(each => HiddenFront.IsFeasible(truth, each.rows))]);
    }

    public override Referee RefereeOf(Job job) => new FrontReferee(job);

    private static Outcome OutcomeOf(Job job, List<(long Evaluation, double[] Costs)> feasible)
    {
        var problem = job.Problem;
        var scale = new HypervolumeScale(problem.Ideal!, problem.Nadir!, problem.Hypervolume!.Value);
        Outcome outcome = [];
        foreach (var mark in Marks)
        {
            var points = feasible.Where(each => each.Evaluation <= mark)
                .Select(each => problem.Problem.Layout.ObjectivesIn(each.Costs));
            outcome[ColumnOf(mark)] =
                mark > job.Budget ? double.NaN : Math.Round(scale.ShareOf(points), Decimals, MidpointRounding.ToZero);
        }

        return outcome;
    }

    private sealed class FrontReferee(Job job) : Referee(job.Problem.Problem, job.Budget)
    {
        private readonly List<(long, double[])> _feasible = [];

        public override Outcome Outcome => OutcomeOf(job, _feasible);

        protected override void SeeFeasible(ReadOnlySpan<double> costs) => _feasible.Add((Evaluations, costs.ToArray()));
    }
}
