using Brink.Runs.Reports;

namespace Brink.Cli.Results.Fronts;

/// <summary>A front as a table, one point a row, from the best in the first objective to the worst.</summary>
internal static class FrontCsv
{
    public static void Write(Result result, TextWriter destination)
    {
        var columns = new PointColumns(result.Problem.Layout);
        var objectives = columns.ForObjectives(result.Front.Select(point =>
            ((double[])[.. point.Entry.Variables, .. point.Outputs], point.Objectives.ToArray())));
        bool IsNew<T>(T cell, int place) => !Array.Exists(objectives, column => column.Repeats == place);
        Field<FrontPoint>[] rest =
        [
            new(columns.Free("evaluation"), point => point.Entry.Number > 0 ? point.Entry.Number : null),
            .. result.Noise is null ? Array.Empty<Field<FrontPoint>>()
                : [new(columns.Free("replicates"), point => point.Entry.Estimate?.Replicates)],
            new(columns.Free("chosen"), point => point == result.Chosen),
        ];
        CsvFile.Write(destination,
            [.. objectives.Select(column => column.Title), .. columns.Names.Where(IsNew), .. rest.Select(field => field.Name)],
            result.Front.Select(point => (object?[])
            [
                .. point.Objectives, .. columns.Cells(point.Entry.Variables, point.Entry.Outputs).Where(IsNew),
                .. rest.Select(field => field.Value(point)),
            ]));
    }
}
