namespace Brink.Runs.RunFiles.Storage;

/// <summary>
/// The formats that docs/run-files.md describes. Every later release must read them. A release may add tables, columns and
/// JSON members that older ones can ignore; any other change needs a new version.
/// </summary>
internal static class RunFormat
{
    /// <summary>The newest that this release reads.</summary>
    public const int Version = 3;

    /// <summary>"BRNK", in SQLite's header.</summary>
    public const int ApplicationId = 0x42524E4B;

    /// <summary>The columns that every file has. Those of release 0.1.0 lack proposer and seed until a point is added.</summary>
    public const string PointColumns =
        "number, session, seconds, variables, outputs, scores, objective, violation, failure, answered";

    public const string Schema = $"""
        CREATE TABLE run (id TEXT NOT NULL, problem TEXT NOT NULL, text TEXT);
        CREATE TABLE sessions (number INTEGER PRIMARY KEY, opening TEXT NOT NULL, seconds REAL NOT NULL, ending TEXT);
        CREATE TABLE evaluations (number INTEGER PRIMARY KEY, {PointFields});
        CREATE TABLE reused (number INTEGER PRIMARY KEY, {PointFields});
        CREATE TABLE retried (number INTEGER NOT NULL, {PointFields});
        """;

    /// <summary>Made only where it is needed. Among the reused points, an older release would report one as the result.</summary>
    public const string OutsideSchema = $"CREATE TABLE IF NOT EXISTS outside (number INTEGER PRIMARY KEY, {PointFields})";

    /// <summary>The format of a run of experiments, which an older release would try to resume.</summary>
    public const int ExperimentsVersion = 3;

    /// <summary>What such a run adds. Its evaluations are only a view of the trials, as the latest problem scores them.</summary>
    public const string ExperimentsSchema = """
        CREATE TABLE trials (id INTEGER PRIMARY KEY, record TEXT NOT NULL);
        CREATE TABLE corrected (id INTEGER NOT NULL, time TEXT NOT NULL, record TEXT NOT NULL);
        CREATE TABLE standing (record TEXT NOT NULL);
        """;

    /// <summary>
    /// The oldest that is right for a problem. A reader of format 1 would take a choice's place for its value, and one of
    /// format 2 an objective's row for a constraint's.
    /// </summary>
    public static int VersionFor(ProblemShape shape) => shape.Objectives is not null ? 3
        : Array.Exists(shape.Variables, v => v.Choices is not null) ? 2 : 1;

    // SQLite has no NaN and drops the sign of zero, so what replay needs is in blobs of little-endian doubles.
    private const string PointFields = "session INTEGER NOT NULL, seconds REAL NOT NULL, variables BLOB NOT NULL, "
        + "outputs BLOB NOT NULL, scores BLOB NOT NULL, objective REAL, violation REAL, failure TEXT, answered INTEGER NOT NULL, "
        + "proposer TEXT, seed INTEGER";
}
