using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Runs.Comparisons;

/// <summary>The figures of a comparison, listed once so that JSON and CSV agree.</summary>
internal static class ComparisonFields
{
    public static IReadOnlyList<Field<NoiseFigures?>> OfNoise { get; } =
    [
        new("reported_feasible_share", figures => figures?.ReportedShare),
        new("truly_feasible_share", figures => figures?.TrueShare),
        new("interval_holds_share", figures => figures?.IntervalShare),
        new("median_gap", figures => figures?.MedianGap),
    ];

    public static IReadOnlyList<Field<ComparedRun>> OfRun { get; } =
    [
        new("seed", run => run.Seed),
        new("status", run => StatusName.Of(run.Status)),
        new("feasible", run => run.Feasible),
        new("objective", run => run.Objective),
        new("violation", run => run.Violation),
        new("evaluations", run => run.Evaluations),
        new("solved_at", run => run.SolvedAt),
        new("error", run => run.Error),
    ];

    public static IReadOnlyList<Field<ComparedRun>> OfRunIn(ComparisonResult result) =>
    [
        .. OfRun,
        .. !result.HasNoise ? [] : new Field<ComparedRun>[]
        {
            new("reported_feasible", run => run.Noise?.ReportsFeasible),
            new("reported_objective", run => run.Noise?.ReportedObjective),
            new("interval_low", run => run.Noise?.Interval.Low),
            new("interval_high", run => run.Noise?.Interval.High),
            new("gap", run => run.Noise?.Gap),
        },
        .. !result.HasFronts ? [] : new Field<ComparedRun>[]
        {
            new("hypervolume_share", run => run.HypervolumeShare),
            new("front_size", run => double.IsNaN(run.HypervolumeShare) ? null : run.FrontSize),
        },
    ];

    public static IReadOnlyList<Field<RunSeries>> OfSeries(ComparisonResult result) =>
    [
        new("problem", series => series.Problem),
        new("solver", series => series.Solver),
        new("runs", series => series.Runs.Count),
        new("max_evals", series => series.Budget),
        new("target", series => series.Source.Target),
        new("best", series => series.Best),
        new("median", series => series.Median),
        new("mean", series => series.Mean),
        new("worst", series => series.Worst),
        new("deviation", series => series.Deviation),
        new("feasible_share", series => series.FeasibleShare),
        new("solved_share", series => series.SolvedShare),
        .. result.Marks.Select(mark =>
            new Field<RunSeries>($"solved_within_{TypedNumber.Text(mark)}", series => series.SolvedWithin(mark))),
        new("expected_evaluations", series => series.ExpectedEvaluations),
        .. result.Baseline is not { } baseline ? [] : new Field<RunSeries>[]
        {
            new("best_peer", series => baseline.BestOn(series.Problem)?.Name),
            new("best_peer_evaluations", series => baseline.BestOn(series.Problem)?.ExpectedEvaluations),
            new("ratio", series => baseline.RatioOf(series)),
        },
        new("refusal", series => series.Refusal),
        .. !result.HasNoise ? [] : OfNoise.Select(field => new Field<RunSeries>(field.Name, series => field.Value(series.Noise)))
            .Append(new("noise_deviation", series => series.Source.Truth?.Deviation)),
        .. !result.HasFronts ? [] : new Field<RunSeries>[]
        {
            new("hypervolume_share", series => series.HypervolumeShare),
            new("reference_hypervolume", series => series.Scale?.Best),
            new("reference_given", series => series.HasFronts ? series.Source.Hypervolume is not null : null),
        },
    ];
}
