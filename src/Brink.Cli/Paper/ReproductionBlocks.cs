using Brink.Modeling.Text;
using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Cli.Paper;

/// <summary>The paper's tables, measured beside published.</summary>
internal static class ReproductionBlocks
{
    public const string Title =
        "Kramer, Ting and Kleine Büning (2005), \"A New Mutation Operator for Evolution Strategies for Constrained Problems\"";

    public static IEnumerable<Block> Of(Reproduction reproduction) =>
    [
        new Paragraph($"{Figures.Count(reproduction.Seeds, "run")} of each strategy on each problem, "
            + $"from seed {TypedNumber.Text(reproduction.Seed)}, with death penalty. "
            + $"A run is solved if it ends within {Figures.Number(Reproduction.Tolerance)} of the optimum."
            + (reproduction.Complete ? "" : " INTERRUPTED: these figures are from the runs that had finished.")),
        new Heading("Table 1: settings"),
        new Table(
            ["Problem", "Strategy", .. Column.Numerics("Gamma", "Generations", "Optimum")],
            [.. reproduction.Cases.Select(each => new[]
            {
                each.Paper.Problem, FormattableString.Invariant($"({PaperCase.Parents},{each.Paper.Offspring})"),
                Figures.Number(PaperCase.Gamma),
                Figures.Count(each.Paper.Generations), Figures.Fixed(each.Optimum, 3),
            })]),
        new Heading("Table 2: the plain strategy, with n-step mutation"),
        Results(reproduction.Cases.Select(each => each.Plain)),
        new Heading("Table 3: the biased mutation operator (BMO)"),
        Results(reproduction.Cases.Select(each => each.Biased)),
        new Heading("Table 4: one-tailed Welch tests of whether the BMO is better"),
        new Table(["Problem", "Source", .. Column.Numerics("t", "Freedom", "p"), "Finding"],
            [.. reproduction.Cases.SelectMany(TestRows)]),
        new Heading("Where the measurements and the paper differ"),
        .. Differences(reproduction).Select(text => new Paragraph(text)),
    ];

    public static string FindingOf(MeasuredCase measured) => measured.Test.PGreater switch
    {
        double.NaN => "too few runs",
        < PairTest.Level => "the BMO is better",
        _ => "no gain from the bias",
    };

    public static IEnumerable<string> Differences(Reproduction reproduction)
    {
        string[] means =
        [
            .. from each in reproduction.Cases
               from strategy in new[] { each.Plain, each.Biased }
               where strategy.DiffersFromPaper
               select MeanAgainstPaper(strategy, strategy == each.Plain ? "the plain strategy" : "the BMO"),
        ];
        if (means.Length > 0)
        {
            yield return $"Means more than three standard errors from the published ones: {string.Join("; ", means)}. "
                + "The paper does not give its start, its first step sizes or how many parents a child has.";
        }

        foreach (var each in reproduction.Cases.Where(each => each.Test is { T: < 0, PTwoSided: < PairTest.Level }))
        {
            yield return $"On {each.Paper.Problem} the BMO's mean is worse than the plain strategy's by "
                + $"{Figures.Number(each.Biased.Series.Mean - each.Plain.Series.Mean, 2)}, which is more than chance "
                + $"(two-sided p = {Figures.Number(each.Test.PTwoSided, 2)}).";
        }

        yield return "Table 2's published deviations, and Table 3's on g04 and g09, are too small to be standard deviations "
            + "of 100 runs with the best, mean and worst printed beside them. The published t-values follow from those "
            + "deviations, so they are far too large.";
    }

    private static string MeanAgainstPaper(MeasuredStrategy strategy, string name)
    {
        var (measured, published) = (strategy.Series.Mean, strategy.Published.Mean);
        return $"{name} does {(measured > published ? "worse" : "better")} on {strategy.Series.Problem} "
            + $"({Figures.Fixed(measured, 2)} against {Figures.Fixed(published, 2)})";
    }

    private static Table Results(IEnumerable<MeasuredStrategy> strategies) => new(
        ["Problem", "Source", .. Column.Numerics("Best", "Mean", "Worst", "Deviation", "Solved")],
        [.. strategies.SelectMany(strategy => ResultRows(strategy.Series, strategy.Published))]);

    private static string[][] ResultRows(RunSeries series, PublishedRow paper) =>
    [
        [
            series.Problem, "measured", Figures.Fixed(series.Best, 3), Figures.Fixed(series.Mean, 3),
            Figures.Fixed(series.Worst, 3),
            Figures.Number(series.Deviation, 3), $"{Figures.Count(series.SolvedCount)} of {Figures.Count(series.Runs.Count)}",
        ],
        [
            series.Problem, "published", AsPrinted(paper.Best), AsPrinted(paper.Mean), AsPrinted(paper.Worst),
            Figures.Number(paper.Deviation), "",
        ],
    ];

    private static string AsPrinted(double value) => Figures.Fixed(value, Math.Round(value, 2) == value ? 2 : 3);

    private static string[][] TestRows(MeasuredCase measured)
    {
        var (test, paper) = (measured.Test, measured.Paper.Test);
        return
        [
            [
                measured.Paper.Problem, "measured", Figures.Fixed(test.T, 2),
                Figures.Fixed(test.Freedom, 1), Figures.Number(test.PGreater, 3), FindingOf(measured),
            ],
            [
                measured.Paper.Problem, "published", Figures.Fixed(paper?.T ?? double.NaN, 2),
                Figures.Number(paper?.Freedom), Figures.Number(paper?.P, 3),
                paper is null ? "no gain from the bias" : "the BMO is better",
            ],
        ];
    }
}
