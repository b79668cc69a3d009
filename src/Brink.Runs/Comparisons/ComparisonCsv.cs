using System.Globalization;
using Brink.Runs.Reports;

namespace Brink.Runs.Comparisons;

/// <summary>A comparison for spreadsheets.</summary>
internal static class ComparisonCsv
{
    /// <summary>A row for each problem and solver.</summary>
    public static string OfSeries(ComparisonResult result)
    {
        var fields = ComparisonFields.OfSeries(result);
        return Text(fields.Select(field => field.Name),
            result.Results.Select(series => fields.Select(field => field.Value(series))));
    }

    /// <summary>A row for each run.</summary>
    public static string OfRuns(ComparisonResult result)
    {
        var fields = ComparisonFields.OfRunIn(result);
        return Text(
            ["problem", "solver", .. fields.Select(field => field.Name), "seconds"],
            from series in result.Results
            from run in series.Runs
            select (object?[])
                [series.Problem, series.Solver, .. fields.Select(field => field.Value(run)), run.Elapsed.TotalSeconds]);
    }

    private static string Text(IEnumerable<string> titles, IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        CsvFile.Write(text, titles, rows);
        return text.ToString();
    }
}
