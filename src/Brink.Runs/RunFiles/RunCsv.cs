using Brink.Problems;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles;

/// <summary>A run's points as a table, one a row. Reused points come first, with 0 as their evaluation.</summary>
internal static class RunCsv
{
    public static void Write(StoredRun run, TextWriter destination)
    {
        var layout = run.Problem.Layout;
        var columns = new PointColumns(layout);
        Field<PointRow>[] objectives = [.. Objectives(run, columns)];
        var number = columns.Free("evaluation");
        Field<PointRow>[] rest =
        [
            .. objectives,
            new(columns.Free("feasible"), row => row.Violation == 0),

            // A sum that lacks a limit's part would sort a point without numbers ahead of those that have them.
            new(columns.Free("violation"), row => row.Scores.Skip(1).Any(double.IsNaN) ? null : row.Violation),
            .. layout.Parts.Constraints.Select((constraint, i) =>
                new Field<PointRow>(columns.Free(constraint.Name + " violation"), row => ViolationOf(row, layout, i))),
            new(columns.Free("seconds"), row => row.Seconds),
            new(columns.Free("failure"), row => row.Failure),
            new(columns.Free("proposer"), row => row.Proposer),
            .. run.IsSaidToBeNoisy ? [new(columns.Free("seed"), row => row.Seed)] : Array.Empty<Field<PointRow>>(),
        ];
        CsvFile.Write(destination, [number, .. columns.Names, .. rest.Select(field => field.Name)],
            RowsOf(run).Select(row =>
                columns.Cells(row.Variables, row.Outputs).Prepend(row.Number).Concat(rest.Select(field => field.Value(row)))));
    }

    private static IEnumerable<PointRow> RowsOf(StoredRun run) =>
        run.Reused.All().Select(row => row with { Number = 0, Proposer = "reused" }).Concat(run.Evaluations.All());

    private static IEnumerable<Field<PointRow>> Objectives(StoredRun run, PointColumns columns)
    {
        var layout = run.Problem.Layout;
        if (layout.ObjectiveRows == 0)
        {
            return [new(columns.Free("objective"), row => row.Scores[0])];
        }

        double[] ValuesOf(PointRow row) => layout.ObjectivesIn(row.Scores[1..]);
        var points = RowsOf(run).Where(row => ValuesOf(row).All(double.IsFinite))
            .Select(row => ((double[])[.. row.Variables, .. row.Outputs], ValuesOf(row)));
        return columns.ForObjectives(points).Index().Where(column => column.Item.Repeats is null)
            .Select(column => new Field<PointRow>(column.Item.Title, row => ValuesOf(row)[column.Index]));
    }

    private static double ViolationOf(PointRow row, ProblemLayout layout, int constraint)
    {
        var rows = layout.RowsOf[constraint];
        return layout.Rows[rows].Select((rule, j) => rule.Violation(row.Scores[1 + rows.Start.Value + j])).Sum();
    }
}
