using System.Text.Json;
using Brink.Modeling.Text;
using Brink.Runs.Reports;

namespace Brink.Runs.Comparisons;

/// <summary>A comparison for scripts. It holds no times, so the same seeds give the same bytes.</summary>
internal static class ComparisonJson
{
    public static string Of(ComparisonResult result) => JsonText.Of(json =>
    {
        json.WriteBoolean("complete", result.Complete);
        json.WriteNumber("seed", result.Comparison.Seed);
        json.WriteNumber("seeds", result.Comparison.Seeds);
        json.WriteBoolean("full_budget", result.Comparison.FullBudget);
        json.Objects("solvers", result.Solvers, solver => WriteSolver(json, result, solver));
        json.Objects("results", result.Results, series => WriteSeries(json, result, series));
        json.Objects("tests", result.Tests, test => WriteTest(json, test));
    });

    private static void WriteSolver(Utf8JsonWriter json, ComparisonResult result, string solver)
    {
        json.WriteString("solver", solver);
        json.Number("feasible_share", result.MeanOver(solver, series => series.FeasibleShare));
        json.Number("solved_share", result.SolvedWithin(solver, long.MaxValue));
        WriteMarks(json, result, mark => result.SolvedWithin(solver, mark));
        json.Members(result.HasNoise ? ComparisonFields.OfNoise : [], result.NoiseOf(solver));
        if (result.HasFronts)
        {
            json.Number("hypervolume_share", result.HypervolumeShare(solver));
        }

        if (result.Baseline?.StandingOf(result, solver) is { } standing)
        {
            json.Object("baseline", () =>
            {
                json.Number("geometric_mean", standing.GeometricMean);
                json.WriteNumber("problems", standing.Problems);
                json.Strings("missed", standing.Missed);
                json.Strings("gained", standing.Gained);
            });
        }
    }

    private static void WriteSeries(Utf8JsonWriter json, ComparisonResult result, RunSeries series)
    {
        json.Members(ComparisonFields.OfSeries(result).Where(field => field.Name != "runs"), series);
        if (series.Scale is { } scale)
        {
            json.Numbers("ideal", scale.Ideal);
            json.Numbers("nadir", scale.Nadir);
        }

        var ofRun = ComparisonFields.OfRunIn(result);
        json.Objects("runs", series.Runs, run => json.Members(ofRun, run));
    }

    private static void WriteMarks(Utf8JsonWriter json, ComparisonResult result, Func<long, double> share)
    {
        foreach (var mark in result.Marks)
        {
            json.Number($"solved_within_{TypedNumber.Text(mark)}", share(mark));
        }
    }

    private static void WriteTest(Utf8JsonWriter json, PairTest test)
    {
        json.WriteString("problem", test.First.Problem);
        json.WriteString("solver", test.First.Solver);
        json.WriteString("against", test.Second.Solver);
        json.WriteString("measure", test.Measure.ToString().ToLowerInvariant());
        json.Object("welch", () =>
        {
            json.Number("t", test.Welch.T);
            json.Number("degrees_of_freedom", test.Welch.Freedom);
            json.Number("p", test.Welch.PTwoSided);
            json.Number("p_holm", test.WelchHolm);
        });
        json.Object("mann_whitney", () =>
        {
            json.Number("u", test.MannWhitney.U);
            json.Number("superiority", test.MannWhitney.Superiority);
            json.Number("p", test.MannWhitney.P);
            json.Number("p_holm", test.MannWhitneyHolm);
        });
        json.WriteString("better", test.Better);
    }
}
