using Brink.Experiments;
using Brink.Judging;
using Brink.Numerics;
using Brink.Problems;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>
/// Keeps what follows from the trials and the latest problem: their scores, as a run's evaluations, and which is the best. With
/// these, the file can be shown and reused as any other, without the problem.
/// </summary>
internal static class StoredStanding
{
    /// <summary>Writes nothing if the file has these scores already.</summary>
    public static void Write(StoredRun run, Problem problem, IReadOnlyList<Measurement> measurements, bool isNoisy, Effort effort)
    {
        var database = run.Database;
        var shape = StoredJson.Write(ProblemShape.Of(problem));

        // A label that the problem has dropped has no place in a row.
        PointRow[] rows =
            [.. measurements.Where(each => HasLabels(problem, each.Point)).Select(each => RowOf(each, problem.Layout))];
        if (shape == StoredJson.Write(run.Shape) && isNoisy == run.IsSaidToBeNoisy
            && database.Number("SELECT count(*) FROM standing") > 0
            && rows.SequenceEqual(run.Evaluations.All(), EqualityComparer<PointRow>.Create(AreSame)))
        {
            return;
        }

        database.Execute("DELETE FROM evaluations; DELETE FROM standing");
        database.Execute("UPDATE run SET problem = $1", shape);
        database.Execute("INSERT INTO standing (record) VALUES ($1)",
            StoredJson.Write(Standing.Of(problem, measurements, isNoisy, effort)));
        var table = new PointTable(database, "evaluations", problem.Layout);
        Array.ForEach(rows, row => table.Insert(row, session: 1));
    }

    public static Result Read(StoredRun run, Problem problem)
    {
        var layout = problem.Layout;
        var standing =
            run.Database.Query("SELECT record FROM standing", row => Checked(StoredJson.Read<Standing>(row.GetString(0)), layout))
            .FirstOrDefault() ?? new(null, [], []);
        PointRow[] rows = [.. run.Evaluations.All()];
        var tally = new Standing.Tally(rows.Length, rows.Count(row => row.Failure is not null),
            Array.Find(rows, row => row.Failure is not null)?.Failure, ExperimentFile.SeedOf(run));
        var scales = new RowScales(layout);
        var judge = new Judge(layout);
        var evidence = new EvidenceKeeper(layout, judge, scales);
        var history = new History();
        var batch = new Batch(layout, 1) { Count = 1 };
        (double Violation, double Cost) best = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (var row in rows.Where(row => row.Violation is not null || row.Failure is not null))
        {
            batch.Write(batch.Values, 0, row.Variables);
            row.Answer(batch, 0);
            judge.Assess(batch);
            scales.Observe(batch);
            evidence.Take(batch, areReused: false);
            var fitness = (row.Violation ?? double.PositiveInfinity, layout.Sign * row.Scores[0]);
            if (row.Violation is not null && fitness.CompareTo(best) < 0)
            {
                best = fitness;
                history.Add(new(row.Number, row.Scores[0], best.Violation));
            }
        }

        return standing.ToResult(problem, run.IsSaidToBeNoisy, evidence.Snapshot(), history.ToArray(), tally);
    }

    private static Standing Checked(Standing standing, ProblemLayout layout) =>
        standing is { Front: not null, Warnings: not null } && standing.Front.Append(standing.Best).All(each => each is null
            || (each.Variables.Length == layout.Names.VariableCount && each.Outputs.Length == layout.Names.OutputCount
                && each.Rows.Length == layout.StatedRowCount))
            ? standing
            : throw new InvalidDataException("its best experiment does not fit its problem");

    private static bool HasLabels(Problem problem, KnownPoint point) =>
        problem.Variables.Zip(point.Variables).All(each => each.First.Choices is null || each.Second > 0);

    // Only a failure that was told is stored as one, so that the table of these rows can be told again.
    private static PointRow RowOf(Measurement each, ProblemLayout layout) => new(
        each.Id, Seconds: 0, [.. each.Point.Variables], [.. each.Point.Outputs], each.Scores[..(layout.StatedRowCount + 1)],
        each.IsAllowed && !each.Evaluation.HasFailed ? each.Evaluation.Violation : null, each.Point.Failure,
        IsAnswered: each.Point.Failure is null);

    private static bool AreSame(PointRow? one, PointRow? other) => one!.Number == other!.Number && one.Failure == other.Failure
        && one.Violation == other.Violation && one.Variables.SequenceEqual(other.Variables)
        && one.Outputs.SequenceEqual(other.Outputs) && one.Scores.SequenceEqual(other.Scores);
}
