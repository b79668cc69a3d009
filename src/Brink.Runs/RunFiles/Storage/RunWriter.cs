using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>
/// The one writer of a run file. A costly evaluation is synced to the disk at once, and cheap ones four times a second.
/// </summary>
internal sealed class RunWriter : IDisposable
{
    private const int TickMilliseconds = 250;
    private const double CostlySeconds = 0.005;

    private readonly Lock _lock;
    private readonly WriterLock _right;
    private readonly RunDatabase _database;
    private readonly RunFileRescue _rescue;
    private readonly string _file;
    private readonly Stopwatch _session = Stopwatch.StartNew();
    private Timer? _timer;
    private bool _isDirty;
    private bool _hasMoved;
    private Exception? _tickFailure;

    private RunWriter(string file, string name, WriterLock right)
    {
        (_file, _right, _database) = (file, right, new(file, SqliteOpenMode.ReadWrite, name));
        (Run, _lock) = (new(_database), _database.Lock);
        _rescue = new(_database, file);
        IsOnNetwork = NetworkFileSystem.Holds(file);
    }

    public StoredRun Run { get; }

    public bool IsOnNetwork { get; }

    /// <summary>Whether to delete the file on closing. That is only for one that was just made and holds no evaluation.</summary>
    public bool IsWorthless { get; set; }

    /// <summary>
    /// Makes a run file with its first session. It appears whole or not at all, and never in another file's place.
    /// </summary>
    public static RunWriter Create(string path, ProblemShape shape, string? text,
        SessionOpening opening, IEnumerable<PointRow> reused, bool isOfExperiments = false) =>
        Take(path, file =>
        {
            if (Path.Exists(file))
            {
                throw new RunFileTakenException(
                    $"'{path}' exists, and a run file is never overwritten. Resume it, or choose another name.");
            }

            // SQLite would apply the log of a deleted file of this name to the new one.
            var draft = file + "-new";
            Array.ForEach([draft, file + "-wal", file + "-shm", file + "-journal"], File.Delete);
            try
            {
                WriteDraft(new(draft, SqliteOpenMode.ReadWriteCreate, path), shape, text, opening, reused, isOfExperiments);
                File.Move(draft, file, overwrite: false);
            }
            finally
            {
                File.Delete(draft);
            }
        });

    /// <summary>Takes a run file that exists. Nothing in it changes before <see cref="Start"/>.</summary>
    public static RunWriter Open(string path)
    {
        using (var run = StoredRun.Read(path))
        {
            if (run.IsOfExperiments)
            {
                throw new InvalidInputException($"'{path}' holds experiments, which Brink cannot run itself, so it cannot be "
                    + "resumed. Go on with 'brink ask' and 'brink tell'.");
            }
        }

        return Take(path, _ => { });
    }

    /// <summary>Starts writing: in the latest session, or in a new one.</summary>
    public void Start(SessionOpening? opening = null)
    {
        lock (_lock)
        {
            if (_timer is null)
            {
                _database.StartWriting(IsOnNetwork);
                _timer = new(_ => Tick(), null, TickMilliseconds, TickMilliseconds);
            }

            if (opening is not null)
            {
                var session = new Session(Run.Sessions[^1].Number + 1, opening, 0, null);
                Insert(_database, session);
                Run.Sessions.Add(session);
                _session.Restart();
            }
        }
    }

    public void Add(PointRow row, bool isCostly)
    {
        lock (_lock)
        {
            Begin();
            Run.Evaluations.Insert(row, Run.Sessions[^1].Number);
            if (isCostly || row.Seconds >= CostlySeconds || _hasMoved)
            {
                Commit();
            }
        }
    }

    /// <summary>Puts a new attempt in an evaluation's place, and keeps the old one among the retried.</summary>
    public void Supersede(PointRow row)
    {
        lock (_lock)
        {
            Begin();
            try
            {
                _database.Execute(
                    $"INSERT INTO retried ({RunFormat.PointColumns}) SELECT {RunFormat.PointColumns} FROM evaluations "
                    + "WHERE number = $1; DELETE FROM evaluations WHERE number = $1", row.Number);
                Run.Evaluations.Insert(row, Run.Sessions[^1].Number);
                Commit();
            }
            catch (IOException) when (_database.IsInTransaction)
            {
                _database.Execute("ROLLBACK");
                throw;
            }
        }
    }

    public void End(SessionEnding ending)
    {
        lock (_lock)
        {
            Begin();
            var session = Run.Sessions[^1] = Run.Sessions[^1] with { Seconds = _session.Elapsed.TotalSeconds, Ending = ending };
            _database.Execute("UPDATE sessions SET seconds = $1, ending = $2 WHERE number = $3",
                session.Seconds, StoredJson.Write(ending), session.Number);
            Commit();
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            // Once the file has moved, those of its name may be another run's.
            var isInPlace = !_database.HasMoved;
            if (_timer is not null && isInPlace)
            {
                _database.BecomeOneFile();
            }

            _timer?.Dispose();
            _timer = null;
            Run.Dispose();
            Array.ForEach(IsWorthless && isInPlace ? [_file, _file + "-wal", _file + "-shm"] : Array.Empty<string>(),
                File.Delete);
            _right.Dispose();
        }
    }

    private static RunWriter Take(string path, Action<string> prepare)
    {
        var file = RunDatabase.Resolve(path);
        var right = new WriterLock(file, path);
        try
        {
            prepare(file);
            return new(file, path, right);
        }
        catch
        {
            right.Dispose();
            throw;
        }
    }

    private static void WriteDraft(RunDatabase draft, ProblemShape shape, string? text,
        SessionOpening opening, IEnumerable<PointRow> reused, bool isOfExperiments)
    {
        using (draft)
        {
            draft.Execute("PRAGMA journal_mode = MEMORY; BEGIN");
            var version = Math.Max(RunFormat.VersionFor(shape), isOfExperiments ? RunFormat.ExperimentsVersion : 1);
            draft.Execute(FormattableString.Invariant(
                $"PRAGMA application_id = {RunFormat.ApplicationId}; PRAGMA user_version = {version}"));
            draft.Execute(RunFormat.Schema + (isOfExperiments ? RunFormat.ExperimentsSchema : ""));
            draft.Execute("INSERT INTO run (id, problem, text) VALUES ($1, $2, $3)",
                Guid.NewGuid().ToString("N"), StoredJson.Write(shape), text);
            Insert(draft, new(1, opening, 0, null));
            var layout = shape.ToProblem().Layout;
            var inside = new PointTable(draft, "reused", layout);
            var outside = new PointTable(draft, "outside", layout);
            foreach (var row in reused)
            {
                if (row.IsOutside)
                {
                    draft.Execute(RunFormat.OutsideSchema);
                }

                (row.IsOutside ? outside : inside).Insert(row, session: 1);
            }

            draft.Execute("COMMIT");
        }
    }

    private static void Insert(RunDatabase database, Session session) =>
        database.Execute("INSERT INTO sessions (number, opening, seconds) VALUES ($1, $2, 0)",
            session.Number, StoredJson.Write(session.Opening));

    private void Begin()
    {
        if (Interlocked.Exchange(ref _tickFailure, null) is { } failure)
        {
            throw failure;
        }

        _isDirty = true;
        if (!_database.IsInTransaction)
        {
            // Without a write-ahead log, SQLite refuses to write to a file that has gone.
            if (IsOnNetwork)
            {
                _rescue.Check();
            }

            _database.Execute("BEGIN");
        }
    }

    private void Commit()
    {
        _database.Execute("COMMIT");
        _rescue.Check();
    }

    // Checkpointing this often means that a copy made without the -wal file lacks only the last moment.
    private void Tick()
    {
        lock (_lock)
        {
            if (_timer is null || !_isDirty || _tickFailure is not null)
            {
                return;
            }

            try
            {
                Begin();
                _database.Execute("UPDATE sessions SET seconds = $1 WHERE number = $2",
                    _session.Elapsed.TotalSeconds, Run.Sessions[^1].Number);
                _database.Execute("COMMIT; PRAGMA wal_checkpoint(PASSIVE)");

                // The next evaluation acts on this, so that it is rescued too.
                _hasMoved = _database.HasMoved;
                _isDirty = false;
            }
            catch (Exception exception) when (exception is IOException or InvalidInputException or OutOfMemoryException)
            {
                _tickFailure = exception;
            }
        }
    }
}
