using System.Text.Json;
using Brink.Runs.Comparisons;
using Brink.Runs.Reports;

namespace Brink.Cli.Paper;

/// <summary>The paper's experiment for scripts.</summary>
internal static class ReproductionJson
{
    public static string Of(Reproduction reproduction) => JsonText.Of(json =>
    {
        json.WriteBoolean("complete", reproduction.Complete);
        json.WriteNumber("seed", reproduction.Seed);
        json.WriteNumber("seeds", reproduction.Seeds);
        json.Number("tolerance", Reproduction.Tolerance);
        json.Objects("problems", reproduction.Cases, measured => WriteCase(json, measured));
        json.Strings("differences", ReproductionBlocks.Differences(reproduction));
    });

    private static void WriteCase(Utf8JsonWriter json, MeasuredCase measured)
    {
        json.WriteString("problem", measured.Paper.Problem);
        json.Number("optimum", measured.Optimum);
        json.WriteNumber("parents", PaperCase.Parents);
        json.WriteNumber("offspring", measured.Paper.Offspring);
        json.WriteNumber("generations", measured.Paper.Generations);
        json.Number("gamma", PaperCase.Gamma);
        WriteStrategy(json, measured.Plain);
        WriteStrategy(json, measured.Biased);
        json.Object("welch", () =>
        {
            WriteTest(json, measured.Test.T, measured.Test.Freedom, measured.Test.PGreater);
            json.WriteString("finding", ReproductionBlocks.FindingOf(measured));
            if (measured.Paper.Test is { } paper)
            {
                json.Object("published", () => WriteTest(json, paper.T, paper.Freedom, paper.P));
            }
        });
    }

    private static void WriteStrategy(Utf8JsonWriter json, MeasuredStrategy strategy) => json.Object(strategy.Series.Solver, () =>
    {
        var (series, paper) = (strategy.Series, strategy.Published);
        WriteRow(json, series.Best, series.Mean, series.Worst, series.Deviation);
        json.WriteNumber("solved", series.SolvedCount);
        json.Object("published", () => WriteRow(json, paper.Best, paper.Mean, paper.Worst, paper.Deviation));
        json.Objects("runs", series.Runs, run => json.Members(ComparisonFields.OfRun, run));
    });

    private static void WriteRow(Utf8JsonWriter json, double best, double mean, double worst, double deviation)
    {
        json.Number("best", best);
        json.Number("mean", mean);
        json.Number("worst", worst);
        json.Number("deviation", deviation);
    }

    private static void WriteTest(Utf8JsonWriter json, double t, double freedom, double p)
    {
        json.Number("t", t);
        json.Number("degrees_of_freedom", freedom);
        json.Number("p", p);
    }
}
