using System.Collections.Concurrent;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Streams;
using Brink.Problems;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles;

/// <summary>Lists a run's provisional evaluations in its file, so that a kill cannot make them pass for sound.</summary>
internal sealed class ProvisionalLedger(StoredRun run) : IAnswerLedger
{
    private const string OfSeries = "number IN (SELECT number FROM provisional WHERE series = $1)";

    private readonly ConcurrentQueue<long> _withdrawn = new();
    private bool _hasTable;

    /// <summary>How many stored evaluations are provisional.</summary>
    public long Count => HasTable ? Database.Number("SELECT count(*) FROM provisional JOIN evaluations USING (number)") : 0;

    private RunDatabase Database => run.Database;

    private bool HasTable => Database.Number("SELECT count(*) FROM sqlite_master WHERE name = 'provisional'") > 0;

    public void Add(long series, long number)
    {
        using var scope = Database.Lock.EnterScope();

        // The evaluation's own commit follows, and takes this along.
        Begin();
        if (!_hasTable)
        {
            Database.Execute("CREATE TABLE IF NOT EXISTS provisional (number INTEGER PRIMARY KEY, series INTEGER NOT NULL)");
            _hasTable = true;
        }

        Database.Execute("INSERT OR REPLACE INTO provisional (number, series) VALUES ($1, $2)", number, series);
    }

    public void Confirm(long series) => Database.Execute("DELETE FROM provisional WHERE series = $1", series);

    // Its last evaluations may still be on their way to the file.
    public void Withdraw(long series) => _withdrawn.Enqueue(series);

    /// <summary>Sets the withdrawn evaluations aside, so that their points count as never evaluated.</summary>
    public void RemoveWithdrawn()
    {
        using var scope = Database.Lock.EnterScope();
        while (_withdrawn.TryDequeue(out var series))
        {
            Begin();
            Database.Execute($"INSERT INTO retried ({RunFormat.PointColumns}) SELECT {RunFormat.PointColumns} FROM evaluations "
                + $"WHERE {OfSeries}; DELETE FROM evaluations WHERE {OfSeries}", series);
            Confirm(series);
            Database.Execute("COMMIT");
        }
    }

    /// <summary>Confirms or removes what an interrupted session has left provisional.</summary>
    /// <exception cref="OperationCanceledException">It was interrupted, and the rest stays provisional.</exception>
    public async Task AuditAsync(SimulatorPlan plan, Action<string>? warn, CancellationToken cancellation)
    {
        var isAuditable = true;
        var isNoisy = run.Latest.Settings.ContainsKey("noisy");
        foreach (var series in HasTable ? Database.Query("SELECT DISTINCT series FROM provisional", row => row.GetInt64(0)) : [])
        {
            var pairing = isAuditable
                ? await PairingAudit.RunAsync(plan, LatestOf(series, plan), isNoisy, cancellation).ConfigureAwait(false)
                : Pairing.Unknown;
            if (pairing == Pairing.Shifted)
            {
                var count = Database.Number($"SELECT count(*) FROM evaluations WHERE {OfSeries}", series);
                warn?.Invoke(PairingAudit.Withdrawn(count));
                Withdraw(series);
                RemoveWithdrawn();
                continue;
            }

            if (pairing == Pairing.Unknown && isAuditable)
            {
                isAuditable = false;
                warn?.Invoke(PairingAudit.Inconclusive);
            }

            Confirm(series);
        }
    }

    private AnsweredPoint[] LatestOf(long series, SimulatorPlan plan)
    {
        var numbers = Database.Query(
            $"SELECT number FROM evaluations WHERE answered AND {OfSeries} ORDER BY number DESC", row => row.GetInt64(0), series);
        Stack<AnsweredPoint> latest = [];
        foreach (var row in numbers.SelectMany(number => run.Evaluations.Between(number, number)))
        {
            var answered = new AnsweredPoint(row.Variables, row.Seed ?? 0, row.Outputs);
            if (answered.Repeats(latest.FirstOrDefault(), plan))
            {
                latest.Pop();
            }
            else if (latest.Count == PairingAudit.PointsNeeded)
            {
                break;
            }

            latest.Push(answered);
        }

        return [.. latest];
    }

    private void Begin()
    {
        if (!Database.IsInTransaction)
        {
            Database.Execute("BEGIN");
        }
    }
}
