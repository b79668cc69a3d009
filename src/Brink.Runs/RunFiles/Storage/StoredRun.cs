namespace Brink.Runs.RunFiles.Storage;

/// <summary>What an open run file holds. The points stay on the disk until they are asked for.</summary>
internal sealed class StoredRun : IDisposable
{
    /// <summary>Takes over the connection.</summary>
    public StoredRun(RunDatabase database)
    {
        try
        {
            Database = database;
            var runs = database.Query("SELECT id, problem, text FROM run", row => (
                row.GetString(0),
                Described(StoredJson.Read<ProblemShape>(row.GetString(1))),
                row.IsDBNull(2) ? null : row.GetString(2)));
            Sessions = database.Query("SELECT number, opening, seconds, ending FROM sessions ORDER BY number", row => new Session(
                row.GetInt64(0),
                StoredJson.Read<SessionOpening>(row.GetString(1)),
                row.GetDouble(2),
                row.IsDBNull(3) ? null : StoredJson.Read<SessionEnding>(row.GetString(3))));
            (Id, (Shape, Problem), Text) = runs is [var run] && Sessions.Count > 0 ? run
                : throw database.Damaged("it describes no run");
            (Evaluations, Reused) = (new(database, "evaluations", Problem.Layout), new(database, "reused", Problem.Layout));
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public RunDatabase Database { get; }

    public string Id { get; }

    public ProblemShape Shape { get; }

    /// <summary>The problem without its model.</summary>
    public Problem Problem { get; }

    /// <summary>The problem file as it was at first, but for the values of its env.</summary>
    public string? Text { get; }

    public List<Session> Sessions { get; }

    public SessionOpening Latest => Sessions[^1].Opening;

    /// <summary>Whether the run was begun as a noisy one. Its evaluations may show that it is, too.</summary>
    public bool IsSaidToBeNoisy => Latest.Settings.ContainsKey("noisy");

    /// <summary>Whether ask and tell keep it.</summary>
    public bool IsOfExperiments => Database.HasTable("trials");

    public PointTable Evaluations { get; }

    /// <summary>The points that the run started from, which cost it nothing.</summary>
    public PointTable Reused { get; }

    /// <summary>Those, and then the ones at values that the variables do not allow.</summary>
    public IEnumerable<PointRow> Given =>
        Reused.All().Concat(Database.HasTable("outside") ? new PointTable(Database, "outside", Problem.Layout).All() : []);

    /// <exception cref="InvalidInputException">It is no run file, is damaged, or has a newer format.</exception>
    public static StoredRun Read(string path) => new(RunDatabase.OpenToRead(path));

    public void Dispose() => Database.Dispose();

    private static (ProblemShape, Problem) Described(ProblemShape shape) =>
        shape is { Variables.Length: > 0, Outputs: not null, Constraints: not null } ? (shape, shape.ToProblem())
            : throw new InvalidDataException("its problem is incomplete");
}
