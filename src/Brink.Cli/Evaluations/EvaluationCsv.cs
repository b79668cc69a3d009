using Brink.Evaluating;
using Brink.Modeling.Data;
using Brink.Problems;
using Brink.Runs.Reports;

namespace Brink.Cli.Evaluations;

/// <summary>Every repeat of every point as a row, in a table that tell and --reuse can read.</summary>
internal static class EvaluationCsv
{
    public static void Write(TextWriter destination, ProblemFile file, SampleSet sampleSet, IReadOnlyList<TableRow>? rows,
        IEnumerable<Sample> samples)
    {
        var problem = file.Problem;
        var columns = new PointColumns(problem.Layout);
        Field<Sample>[] Column(bool isWanted, string title, Func<Sample, object?> cell) =>
            isWanted ? [new(columns.Free(title), cell)] : [];

        // A trial has one answer, and a scattered point is not the trial's.
        var hasIds = !sampleSet.IsRepeated && rows?.Any(row => row.Id is not null) == true;
        Field<Sample>[] before =
        [
            .. Column(hasIds, "id", sample => rows![sample.Point].Id),
            .. Column(rows is not null && sampleSet.IsRepeated, "point", sample => sample.Point + 1),
            .. Column(sampleSet.IsRepeated, "repeat", sample => sample.Repeat),
        ];
        var failure = Column(true, "failure",
            sample => sample.Fate == Fate.Rejected ? "not evaluated, as it breaks a hard constraint" : sample.Failure);
        Field<Sample>[] after =
        [
            .. Column(problem.Objectives.Count == 0, "objective", sample => sample.Objectives[0]),
            .. problem.Objectives.SelectMany((objective, k) => Array.IndexOf(columns.Names, objective.Name) < 0
                ? Column(true, objective.Name, sample => sample.Objectives[k])
                : Column(file.ObjectiveTexts[k] != objective.Name, objective.Name + " objective",
                    sample => sample.Objectives[k])),
            .. Column(true, "feasible", sample => sample.HasPassed && sampleSet.Points[sample.Point].IsAllowed),
            .. problem.Constraints.SelectMany((constraint, i) => constraint.Kind == ConstraintKind.PassFail
                ? Column(true, constraint.Name + " violation", sample => sample.Constraints[i].Violation)
                : Column(true, constraint.Name + " margin", sample => sample.Constraints[i].Margin)),
            .. failure,
            .. Column(problem.Parts.IsRandom, "seed", sample => sample.Seed),
        ];
        CsvFile.Write(destination,
            [.. before.Select(field => field.Name), .. columns.Names, .. after.Select(field => field.Name)],
            samples.Select(sample => before.Select(field => field.Value(sample))
                .Concat(columns.Cells(sample.Variables, sample.Outputs)).Concat(after.Select(field => field.Value(sample)))));
    }
}
