using System.Globalization;
using Brink.Judging;
using Brink.Problems;
using Brink.Runs.Reports;
using Brink.Runs.RunFiles.Experiments;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles;

/// <summary>Finds a run's result from its stored points alone, by the gate's own rules and with no solver or model.</summary>
internal sealed class StoredResult
{
    private const int BatchSize = 64;

    private readonly Judge _judge;
    private readonly Incumbent _best;
    private readonly RowScales _scales;
    private readonly EvidenceKeeper _evidence;
    private readonly Confirmation _confirmation;
    private readonly FrontKeeper? _front;
    private readonly Batch _batch;
    private long _evaluations;
    private long _failed;
    private string? _firstFailure;

    private StoredResult(ProblemLayout layout, bool isNoisy)
    {
        (_judge, _best, _scales, _batch) = (new(layout), new(layout), new(layout), new(layout, BatchSize));
        _confirmation = new(layout, _best, _scales, isNoisy);
        _evidence = new(layout, _judge, _scales);
        _front = FrontKeeper.For(layout);
    }

    /// <param name="run">The file.</param>
    /// <param name="problem">The problem that the result names.</param>
    /// <param name="ending">How the latest session ended.</param>
    public static Result Of(StoredRun run, Problem problem, SessionEnding ending)
    {
        var tally = new StoredResult(problem.Layout, run.IsSaidToBeNoisy);
        tally.Take(run.Reused.All(), isPaid: false);
        tally.Take(run.Evaluations.All(ending.Through ?? long.MaxValue), isPaid: true);
        var evidence = tally._evidence.Snapshot(tally._best.Point.Variables,
            from row in run.Reused.All().Concat(run.Evaluations.All(ending.Through ?? long.MaxValue))
            where row.Violation is not null
            select new KeptPoint(row.Variables, problem.Layout.Sign * row.Scores[0], row.Scores[1..], row.Violation!.Value));
        return new(problem, tally._best, evidence, RowPrices(problem.Layout, ending), tally._confirmation, tally._front)
        {
            Status = Enum.TryParse<Status>(ending.Status, ignoreCase: true, out var status) ? status : Status.Cancelled,
            Evaluations = tally._evaluations,
            Failed = tally._failed,
            Rejected = RejectedIn([.. run.Sessions[..^1], run.Sessions[^1] with { Ending = ending }]),
            FirstFailure = tally._firstFailure,
            Solver = run.Latest.Settings.GetValueOrDefault("solver", ""),
            Seed = long.TryParse(run.Latest.Settings.GetValueOrDefault("seed"), CultureInfo.InvariantCulture, out var seed)
                ? seed : 0,
            Elapsed = TimeSpan.FromSeconds(run.Sessions.Sum(session => session.Seconds)),
            Fit = ending.Fit,
            Ends = ending.Ends,
        };
    }

    /// <summary>The result as the file has it now. A run that was killed counts as cancelled.</summary>
    public static Result Of(StoredRun run) => run.IsOfExperiments ? StoredStanding.Read(run, run.Problem)
        : Of(run, run.Problem, run.Sessions[^1].Ending ?? new()
        {
            Status = StatusName.Of(WriterLock.IsHeld(RunDatabase.Resolve(run.Database.Name)) ? Status.Running : Status.Cancelled),
        });

    // Each session counts its leg's rejections again as it replays, as far as it gets.
    private static long RejectedIn(IEnumerable<Session> sessions) =>
        sessions.GroupBy(session => session.Opening.Leg).Sum(leg => leg.Max(session => session.Ending?.Rejected ?? 0));

    // A constraint's price is the sum of its rows' prices.
    private static double[] RowPrices(ProblemLayout layout, SessionEnding ending) =>
    [
        .. new double[layout.ObjectiveRows],
        .. layout.Parts.Constraints.SelectMany((constraint, i) => layout.Rows[layout.RowsOf[i]].Select((_, row) =>
            row > 0 ? 0 : ending.ShadowPrices?.GetValueOrDefault(constraint.Name, double.NaN) ?? double.NaN)),
    ];

    private void Take(IEnumerable<PointRow> rows, bool isPaid)
    {
        foreach (var chunk in rows.Chunk(BatchSize))
        {
            _batch.Count = chunk.Length;
            for (var lane = 0; lane < chunk.Length; lane++)
            {
                _batch.Write(_batch.Values, lane, chunk[lane].Variables);
                chunk[lane].Answer(_batch, lane);
            }

            _judge.Assess(_batch);
            _scales.Observe(_batch);
            _evidence.Take(_batch, areReused: !isPaid);
            for (var lane = 0; lane < chunk.Length; lane++)
            {
                Take(chunk[lane], lane, isPaid);
            }
        }
    }

    private void Take(PointRow row, int lane, bool isPaid)
    {
        if (isPaid)
        {
            (_evaluations, _failed) = (_evaluations + 1, _failed + (row.Failure is null ? 0 : 1));
            _firstFailure ??= row.Failure;
            _confirmation.Take(_batch, lane, row.Proposer?.Split('/')[^1], row.Number);
        }

        _front?.Take(_batch, lane, isPaid ? row.Number : 0);
        if (_best.IsBeatenBy(_batch, lane))
        {
            _best.Take(_batch, lane, isPaid ? row.Number : 0, _evaluations);
        }
    }
}
