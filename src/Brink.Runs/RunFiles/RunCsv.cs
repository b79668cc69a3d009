using Brink.Problems;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles;

/// <summary>A run's evaluations as a table, one a row.</summary>
internal static class RunCsv
{
    public static void Write(StoredRun run, TextWriter destination)
    {
        var layout = run.Problem.Layout;
        string[] names = [.. layout.Names.Variables.Concat(layout.Names.Outputs).SelectMany(NamesIn)];
        HashSet<string> taken = [.. names];

        // A model's output is often named objective. The user's names stay, and ours give way.
        string Free(string title) => taken.Add(title) ? title : Free(title + "_");
        var hasSeeds = run.IsSaidToBeNoisy;
        string[] titles =
        [
            Free("evaluation"), .. names, Free("objective"), Free("feasible"), Free("violation"),
            .. layout.Parts.Constraints.Select(constraint => Free(constraint.Name + " violation")),
            Free("seconds"), Free("failure"), Free("proposer"), .. hasSeeds ? [Free("seed")] : Array.Empty<string>(),
        ];
        CsvFile.Write(destination, titles,
            run.Evaluations.All().Select(row => hasSeeds ? CellsOf(row, layout).Append(row.Seed) : CellsOf(row, layout)));
    }

    private static IEnumerable<string> NamesIn(Slot slot) => slot.Elements.Select(element => element.Name);

    private static IEnumerable<object?> CellsOf(PointRow row, ProblemLayout layout) =>
    [
        row.Number, .. row.Variables.Select((value, place) => layout.Names.LabelOf(place, value) ?? (object)value),
        .. row.Outputs, row.Scores[0], row.Violation == 0,

        // A sum that lacks a limit's part would sort a point without numbers ahead of those that have them.
        row.Scores.Skip(1).Any(double.IsNaN) ? null : row.Violation,
        .. layout.RowsOf.Select(rows =>
            layout.Rows[rows].Select((rule, j) => rule.Violation(row.Scores[1 + rows.Start.Value + j])).Sum()),
        row.Seconds, row.Failure, row.Proposer,
    ];
}
