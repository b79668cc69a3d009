using Brink.Runs.Statistics;

namespace Brink.Runs.Comparisons;

/// <summary>What two solvers are tested on.</summary>
internal enum Measure
{
    /// <summary>The final objective. Welch's test sees the feasible runs; Mann-Whitney's ranks the others last.</summary>
    Objective,

    /// <summary>
    /// The evaluations to the target. Welch's test sees what each run spent; Mann-Whitney's ranks unsolved runs last.
    /// </summary>
    Evaluations,

    /// <summary>The front's share of the best known hypervolume, in every run.</summary>
    Hypervolume,
}

/// <summary>
/// Two-sided tests of two solvers on one problem. A positive t, or a superiority above a half, speaks for the first.
/// </summary>
internal sealed record PairTest(RunSeries First, RunSeries Second, Measure Measure, WelchTest Welch, MannWhitneyTest MannWhitney)
{
    public const double Level = 0.05;

    public double WelchHolm { get; private init; }

    public double MannWhitneyHolm { get; private init; }

    /// <summary>The better solver by the corrected Mann-Whitney test, which sees every run and assumes no distribution.</summary>
    public string? Better => MannWhitneyHolm < Level ? (MannWhitney.Superiority > 0.5 ? First : Second).Solver : null;

    /// <summary>Tests each pair of solvers on each problem. Holm's family is the tests of one kind on one measure.</summary>
    public static IReadOnlyList<PairTest> All(IReadOnlyList<RunSeries> series) =>
    [
        .. Corrected([.. Pairs(series.Where(each => !each.HasFronts), Measure.Objective)]),
        .. Corrected([.. Pairs(series.Where(each => each.HasTarget), Measure.Evaluations)]),
        .. Corrected([.. Pairs(series.Where(each => each.HasFronts), Measure.Hypervolume)]),
    ];

    private static IEnumerable<PairTest> Pairs(IEnumerable<RunSeries> series, Measure measure) =>
        from ofProblem in series.Where(each => each.Runs.Count > 0).GroupBy(each => each.Problem)
        from first in ofProblem.Index()
        from second in ofProblem.Skip(first.Index + 1)
        select Of(first.Item, second, measure);

    private static PairTest Of(RunSeries first, RunSeries second, Measure measure) => new(first, second, measure,
        WelchTest.Of(Costs(second, measure), Costs(first, measure)),
        MannWhitneyTest.Of(Merits(first, measure), Merits(second, measure)));

    private static Sample Costs(RunSeries series, Measure measure) => measure != Measure.Evaluations
        ? series.Objectives with { Mean = series.Sign * series.Mean }
        : Sample.Of([.. series.Runs.Select(run => (double)run.Spent)]);

    private static double[] Merits(RunSeries series, Measure measure) => [.. series.Runs.Select(run =>
        measure == Measure.Evaluations ? -run.SolvedAt ?? double.NegativeInfinity
            : double.IsNaN(run.Outcome) ? double.NegativeInfinity : -series.Sign * run.Outcome)];

    private static IEnumerable<PairTest> Corrected(PairTest[] family)
    {
        var welch = Holm.Adjust([.. family.Select(test => test.Welch.PTwoSided)]);
        var mannWhitney = Holm.Adjust([.. family.Select(test => test.MannWhitney.P)]);
        return family.Select((test, i) => test with { WelchHolm = welch[i], MannWhitneyHolm = mannWhitney[i] });
    }
}
