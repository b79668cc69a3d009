using Brink.Runs.Comparisons;
using Brink.Runs.Statistics;

namespace Brink;

/// <summary>
/// The runs of one solver on one problem. The figures on objectives are over the feasible runs alone, and are NaN where
/// there are too few of those. With several objectives they are figures on
/// <see cref="ComparedRun.HypervolumeShare"/>, over all runs.
/// </summary>
public sealed class RunSeries
{
    internal RunSeries(ComparedProblem problem, string solver, IReadOnlyList<ComparedRun> runs, long? budget, string? refusal)
    {
        (Source, Solver, Runs, Budget, Refusal) = (problem, solver, runs, budget, refusal);
        double[] sorted =
            [.. runs.Select(run => run.Outcome).Where(outcome => !double.IsNaN(outcome)).OrderBy(outcome => Sign * outcome)];
        (Best, Median, Worst) = (Sample.Quantile(sorted, 0), Sample.Quantile(sorted, 0.5), Sample.Quantile(sorted, 1));
        Objectives = Sample.Of(sorted);
        Noise = problem.Truth is null ? null : NoiseFigures.Of(runs.Select(run => run.Noise!));
    }

    /// <summary>The problem's name.</summary>
    public string Problem => Source.Name;

    /// <summary>The solver's name.</summary>
    public string Solver { get; }

    /// <summary>The runs, in the order of their seeds.</summary>
    public IReadOnlyList<ComparedRun> Runs { get; }

    /// <summary>Why the solver cannot run on this problem, which then counts as never solved; null if it can.</summary>
    public string? Refusal { get; }

    /// <summary>The best final objective.</summary>
    public double Best { get; }

    /// <summary>The median final objective.</summary>
    public double Median { get; }

    /// <summary>The mean final objective.</summary>
    public double Mean => Objectives.Mean;

    /// <summary>The worst final objective.</summary>
    public double Worst { get; }

    /// <summary>The sample standard deviation of the final objectives.</summary>
    public double Deviation => Objectives.Deviation;

    /// <summary>The share of runs that found a feasible point.</summary>
    public double FeasibleShare => ShareOf(Runs.Count(run => run.Feasible));

    /// <summary>The share of runs that reached the target; NaN without a target.</summary>
    public double SolvedShare => SolvedWithin(long.MaxValue);

    /// <summary>
    /// The evaluations of all runs, each until it was solved or ended, divided by the number solved. It is infinite if none
    /// was, and NaN without a target.
    /// </summary>
    public double ExpectedEvaluations =>
        !HasTarget ? double.NaN : SolvedCount == 0 ? double.PositiveInfinity : Runs.Sum(run => (double)run.Spent) / SolvedCount;

    internal ComparedProblem Source { get; }

    internal long? Budget { get; }

    internal Sample Objectives { get; }

    /// <summary>Null unless its runs are scored on true values.</summary>
    internal NoiseFigures? Noise { get; }

    /// <summary>What its fronts were measured against; null with one objective, or with neither reference nor point.</summary>
    internal HypervolumeScale? Scale { get; init; }

    internal bool HasFronts => Source.HasFronts;

    /// <summary>The mean share; 0 if the solver refuses the problem, and NaN with one objective.</summary>
    internal double HypervolumeShare => !HasFronts ? double.NaN : Refusal is null ? Mean : 0;

    internal bool HasTarget => Source.Target is not null;

    internal int SolvedCount => Runs.Count(run => run.SolvedAt is not null);

    internal double Sign => HasFronts || Source.Problem.IsMaximized ? -1 : 1;

    /// <summary>The share of runs that reached the target within so many evaluations; NaN without a target.</summary>
    public double SolvedWithin(long evaluations) =>
        HasTarget ? ShareOf(Runs.Count(run => run.SolvedAt <= evaluations)) : double.NaN;

    private double ShareOf(int count) => Refusal is not null ? 0 : (double)count / Runs.Count;
}
