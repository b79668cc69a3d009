using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink;

/// <summary>The runs of a <see cref="Comparison"/> with their statistics.</summary>
public sealed class ComparisonResult
{
    private static readonly long[] UsualMarks = [1_000, 10_000, 100_000];

    private IReadOnlyList<PairTest>? _tests;

    internal ComparisonResult(Comparison comparison, IReadOnlyList<RunSeries> series, bool isComplete) =>
        (Comparison, Results, Complete) = (comparison, series, isComplete);

    /// <summary>One for each problem and solver, problem by problem.</summary>
    public IReadOnlyList<RunSeries> Results { get; }

    /// <summary>False if it was cancelled before every run had finished.</summary>
    public bool Complete { get; }

    internal Comparison Comparison { get; }

    internal IEnumerable<string> Solvers => Comparison.Solvers.Select(solver => solver.Name);

    internal IReadOnlyList<PairTest> Tests => _tests ??= PairTest.All(Results);

    /// <summary>Whether any problem's runs are scored on true values.</summary>
    internal bool HasNoise => Results.Any(series => series.Noise is not null);

    internal bool HasFronts => Results.Any(series => series.HasFronts);

    /// <summary>Figures to measure the solvers against.</summary>
    internal Baseline? Baseline { get; set; }

    /// <summary>
    /// The numbers of evaluations at which solved shares are given: the usual ones, as far as a budget reaches.
    /// </summary>
    internal IEnumerable<long> Marks => UsualMarks.Where(mark => Results.Any(series => mark <= (series.Budget ?? long.MaxValue)));

    /// <summary>
    /// A solver's share of runs solved within so many evaluations, averaged over the problems with a target; else NaN.
    /// </summary>
    public double SolvedWithin(string solver, long evaluations) => MeanOver(solver, series => series.SolvedWithin(evaluations));

    /// <summary>A solver's mean share of the best known hypervolume, over problems with several objectives; else NaN.</summary>
    public double HypervolumeShare(string solver) => MeanOver(solver, series => series.HypervolumeShare);

    /// <summary>Every figure, test and run, as <c>brink compare --json</c> prints them.</summary>
    public string ToJson() => ComparisonJson.Of(this);

    /// <summary>A row for each problem and solver, as <c>brink compare --csv</c> writes them.</summary>
    public string ToCsv() => ComparisonCsv.OfSeries(this);

    /// <summary>The tables and plots as one page that works offline, as <c>brink compare --report</c> writes it.</summary>
    public string ToHtml() => ComparisonPage.Of(this);

    /// <summary>The tables that <c>brink compare</c> prints.</summary>
    public override string ToString() => TextRenderer.Render(ComparisonBlocks.Of(this));

    /// <summary>A solver's runs on all noisy problems.</summary>
    internal IEnumerable<NoiseScore> ScoresOf(string solver) => Results.Where(series => series.Solver == solver)
        .SelectMany(series => series.Runs).Select(run => run.Noise).OfType<NoiseScore>();

    internal NoiseFigures NoiseOf(string solver) => NoiseFigures.Of(ScoresOf(solver));

    /// <summary>The mean of a figure over the problems that have it.</summary>
    internal double MeanOver(string solver, Func<RunSeries, double> figure) =>
        Results.Where(series => series.Solver == solver).Select(figure).Where(value => !double.IsNaN(value))
            .DefaultIfEmpty(double.NaN).Average();
}
