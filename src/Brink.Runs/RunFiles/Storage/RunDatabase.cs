using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using static System.FormattableString;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>A connection to a run file, which puts SQLite's errors into the user's terms. Any thread may use it.</summary>
internal sealed class RunDatabase : IDisposable
{
    private const int WaitSeconds = 60;
    private const int HasMovedControl = 20;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];
    private PrivateCopy? _copy;

    /// <param name="file">The file to open.</param>
    /// <param name="mode">How to open it.</param>
    /// <param name="name">What messages call it.</param>
    public RunDatabase(string file, SqliteOpenMode mode, string name)
    {
        Name = name;
        var settings =
            new SqliteConnectionStringBuilder { DataSource = file, Mode = mode, Pooling = false, DefaultTimeout = WaitSeconds };
        _connection = new(settings.ToString());
        try
        {
            _connection.Open();
        }
        catch (SqliteException exception)
        {
            _connection.Dispose();
            throw Translate(exception);
        }

        // SQLite would fall back to reading, and leave read-only files of its own beside this one.
        if (mode != SqliteOpenMode.ReadOnly && raw.sqlite3_db_readonly(_connection.Handle, "main") == 1)
        {
            _connection.Dispose();
            throw new InvalidInputException(
                $"The run file '{name}' may not be written. Make it writable, or resume a copy that is.");
        }
    }

    public string Name { get; }

    /// <summary>Held for each statement. Hold it longer to keep a transaction whole.</summary>
    public Lock Lock { get; } = new();

    public bool IsInTransaction => raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    /// <summary>Whether the path no longer leads to the open file. Windows does not let that happen.</summary>
    public bool HasMoved =>
        sqlite3_file_control(_connection.Handle!, 0, HasMovedControl, out var hasMoved) == raw.SQLITE_OK && hasMoved != 0;

    /// <summary>
    /// Opens a file without changing it, and throws an <see cref="InvalidInputException"/> unless it is a whole run file.
    /// </summary>
    public static RunDatabase OpenToRead(string path)
    {
        var file = Resolve(path);
        if (!File.Exists(file))
        {
            throw new InvalidInputException(Directory.Exists(file) ? $"'{path}' is a folder, not a run file."
                : $"There is no run file '{path}'.");
        }

        try
        {
            return IsBestLeftAlone(file) ? CheckedCopy(file, path) : Checked(file, SqliteOpenMode.ReadOnly, path);
        }
        catch (IOException exception)
            when (exception.InnerException is SqliteException { SqliteErrorCode: raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN })
        {
            // Its log needs an index that cannot be made here, or a kill has left a transaction to undo.
            return CheckedCopy(file, path);
        }
    }

    /// <summary>Whether a file is meant as a run file, by its ending or else by SQLite's header.</summary>
    public static bool MayBe(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.EndsWith(".brink", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // A pipe has no length, and what is read from it would be lost.
        var magic = "SQLite format 3"u8;
        if (new FileInfo(Resolve(path)) is not { Exists: true } file || file.Length < magic.Length)
        {
            return false;
        }

        using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[magic.Length];
        stream.ReadExactly(start);
        return start.SequenceEqual(magic);
    }

    /// <summary>The full path with links followed, as SQLite follows them to place its own files.</summary>
    public static string Resolve(string path) => string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal)
        ? throw new InvalidInputException("A run file needs a name.")
        : new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    public InvalidInputException Damaged(string detail, Exception? cause = null) =>
        new($"The run file '{Name}' is damaged or cut short ({detail}), and has been left as it is. "
            + "If it is a copy, copy it again together with its -wal file.", cause);

    /// <summary>Runs statements whose parameters are $1, $2 and so on.</summary>
    public void Execute(string sql, params ReadOnlySpan<object?> values)
    {
        using var scope = Lock.EnterScope();
        try
        {
            Bind(sql, values).ExecuteNonQuery();
        }
        catch (SqliteException exception)
        {
            throw Translate(exception);
        }
    }

    /// <summary>All rows at once, so that no lock is held while they are used.</summary>
    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object?> values)
    {
        using var scope = Lock.EnterScope();
        try
        {
            List<T> rows = [];
            using var reader = Bind(sql, values).ExecuteReader();
            while (reader.Read())
            {
                rows.Add(read(reader));
            }

            return rows;
        }
        catch (SqliteException exception)
        {
            throw Translate(exception);
        }
        catch (Exception exception)
            when (exception is System.Text.Json.JsonException or InvalidOperationException or InvalidDataException)
        {
            throw Damaged(exception.Message.TrimEnd('.'), exception);
        }
    }

    /// <summary>A whole number, or 0 for NULL.</summary>
    public long Number(string sql, params ReadOnlySpan<object?> values) =>
        Query(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0), values)[0];

    public bool HasTable(string name) => Number("SELECT count(*) FROM sqlite_schema WHERE name = $1", name) > 0;

    /// <summary>Makes every commit durable, with a write-ahead log unless other machines may open the file.</summary>
    public void StartWriting(bool isOnNetwork) => Execute(
        $"PRAGMA journal_mode = {(isOnNetwork ? "TRUNCATE" : "WAL")}; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");

    /// <summary>
    /// Folds the write-ahead log into the file if it can. With a reader at work or a full disk, the log keeps its rows.
    /// </summary>
    public void BecomeOneFile() => raw.sqlite3_exec(_connection.Handle, "PRAGMA journal_mode = DELETE");

    public void Dispose()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
        _copy?.Dispose();
        _copy = null;
    }

    // SQLitePCLRaw does not offer this function.
    [DllImport("e_sqlite3", CallingConvention = CallingConvention.Cdecl)]
    private static extern int sqlite3_file_control(SafeHandle database, nint schema, int operation, out int result);

    // A reader makes a -wal and a -shm file where they are missing, and those of a read-only file would bar the next writer.
    // With a -shm file there, a run may be going on, and only SQLite's locks give a consistent view.
    private static bool IsBestLeftAlone(string file) =>
        new FileInfo(file).IsReadOnly && !File.Exists(file + "-shm") && !WriterLock.IsHeld(file) && UsesLog(file);

    // The header's read version is 2 with a write-ahead log: https://sqlite.org/fileformat.html#the_database_header
    private static bool UsesLog(string file)
    {
        const int ReadVersionOffset = 19, LogVersion = 2;
        using var header = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        header.Position = ReadVersionOffset;
        return header.ReadByte() == LogVersion;
    }

    private static RunDatabase CheckedCopy(string file, string name)
    {
        var copy = new PrivateCopy(file, name);
        try
        {
            var database = Checked(copy.Path, SqliteOpenMode.ReadWrite, name);
            database._copy = copy;
            return database;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private static RunDatabase Checked(string file, SqliteOpenMode mode, string name)
    {
        var database = new RunDatabase(file, mode, name);
        try
        {
            database.Check(file);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private void Check(string file)
    {
        // SQLite takes a page that is cut short for one that ends in zeros.
        var hasLog = new FileInfo(file + "-wal") is { Exists: true, Length: > 0 };
        var length = new FileInfo(file).Length;
        if (Number("PRAGMA application_id") != RunFormat.ApplicationId)
        {
            throw NotARunFile();
        }

        if (Number("PRAGMA user_version") is > RunFormat.Version and var version)
        {
            throw new InvalidInputException(
                Invariant($"The run file '{Name}' has format {version}, which is newer than this release of ")
                + Invariant($"Brink can read (format {RunFormat.Version}). Update Brink to open it."));
        }

        if (!hasLog && length % Number("PRAGMA page_size") != 0)
        {
            throw Damaged("its last page is incomplete");
        }

        if (Query("PRAGMA quick_check(1)", row => row.GetString(0)) is not ["ok"])
        {
            throw Damaged("SQLite's check of it fails");
        }
    }

    private InvalidInputException NotARunFile() => new($"'{Name}' is not a Brink run file, or too little of it is left to tell.");

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            _prepared[sql] = command = new SqliteCommand(sql, _connection);
            for (var i = 0; i < values.Length; i++)
            {
                command.Parameters.Add(new() { ParameterName = Invariant($"${i + 1}") });
            }
        }

        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }

    private Exception Translate(SqliteException exception) => exception.SqliteErrorCode switch
    {
        raw.SQLITE_NOTADB => NotARunFile(),
        raw.SQLITE_CORRUPT => Damaged("SQLite finds it malformed", exception),
        raw.SQLITE_ERROR => Damaged(exception.Message.TrimEnd('.'), exception),
        raw.SQLITE_FULL =>
            new IOException($"The disk is full, so the run file '{Name}' cannot grow. What it holds is safe.", exception),
        raw.SQLITE_IOERR =>
            new IOException($"The run file '{Name}' cannot be written or read. The disk may be full, or the file at its "
            + "size limit. What it holds is safe.", exception),
        raw.SQLITE_NOMEM => new InsufficientMemoryException(exception.Message),
        raw.SQLITE_BUSY => new IOException($"Another program has kept the run file '{Name}' locked for a minute.", exception),
        _ => new IOException($"The run file '{Name}' cannot be used: {exception.Message}", exception),
    };
}
