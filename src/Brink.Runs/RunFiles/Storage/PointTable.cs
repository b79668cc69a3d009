using Brink.Numerics;
using Brink.Problems;
using Microsoft.Data.Sqlite;
using static Brink.Numerics.PackedDoubles;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>A table of points, in the order of their numbers.</summary>
internal sealed class PointTable(RunDatabase database, string table, ProblemLayout layout)
{
    private const int DoublesAPage = 1 << 16;

    private readonly string _insert =
        $"INSERT INTO {table} ({RunFormat.PointColumns}, proposer, seed) "
        + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)";

    private bool _hasProposers;
    private bool _hasSeeds;

    public long Highest => database.Number($"SELECT max(number) FROM {table}");

    /// <summary>Whether a model has given outputs for any of them.</summary>
    public bool HasAnswer => database.Number($"SELECT EXISTS (SELECT 1 FROM {table} WHERE answered)") != 0;

    // Asked again while the answer is no, since a writer may add the column at any time.
    private bool HasProposers => _hasProposers = _hasProposers || HasColumn("proposer");

    private bool HasSeeds => _hasSeeds = _hasSeeds || HasColumn("seed");

    private string Select => "SELECT number, seconds, variables, outputs, scores, violation, failure, answered, "
        + $"{(HasProposers ? "proposer" : "NULL")}, {(HasSeeds ? "seed" : "NULL")} FROM {table} "
        + "WHERE number BETWEEN $1 AND $2";

    public long Count(long through = long.MaxValue) =>
        database.Number($"SELECT count(*) FROM {table} WHERE number <= $1", through);

    public long CountFailed(long through) =>
        database.Number($"SELECT count(*) FROM {table} WHERE number <= $1 AND failure NOT NULL", through);

    public List<PointRow> Between(long first, long last) => database.Query(Select, Read, first, last);

    /// <summary>Reads a page at a time, so that memory stays flat and a writer is never kept waiting.</summary>
    public IEnumerable<PointRow> All(long through = long.MaxValue)
    {
        var page = Math.Clamp(DoublesAPage / (layout.Names.Count + layout.Rows.Length), 1, 1024);
        var last = Math.Min(through, Highest);
        for (var first = 1L; first <= last;)
        {
            var rows = database.Query(Select + " ORDER BY number LIMIT $3", Read, first, last, page);
            first = rows.Count == 0 ? last + 1 : rows[^1].Number + 1;
            foreach (var row in rows)
            {
                yield return row;
            }
        }
    }

    public void Insert(PointRow row, long session)
    {
        if (!HasProposers)
        {
            database.Execute($"ALTER TABLE {table} ADD COLUMN proposer TEXT");
        }

        if (!HasSeeds)
        {
            database.Execute($"ALTER TABLE {table} ADD COLUMN seed INTEGER");
        }

        database.Execute(_insert,
            row.Number, session, row.Seconds, Pack(row.Variables), Pack(row.Outputs), Pack(row.Scores),
            double.IsFinite(row.Scores[0]) ? row.Scores[0] : null, row.Violation, row.Failure, row.IsAnswered,
            row.Proposer, row.Seed);
    }

    private static double[] Unpack(object blob, int count) =>
        PackedDoubles.Unpack(blob as byte[], count) ?? throw new InvalidDataException("an evaluation does not fit its problem");

    private bool HasColumn(string name) =>
        database.Number("SELECT count(*) FROM pragma_table_info($1) WHERE name = $2", table, name) > 0;

    private PointRow Read(SqliteDataReader row) => new(
        row.GetInt64(0),
        row.GetDouble(1),
        Unpack(row[2], layout.Names.VariableCount),
        Unpack(row[3], layout.Names.OutputCount),
        Unpack(row[4], layout.Rows.Length + 1),
        row.IsDBNull(5) ? null : row.GetDouble(5),
        row.IsDBNull(6) ? null : row.GetString(6),
        row.GetBoolean(7))
    {
        Proposer = row.IsDBNull(8) ? null : row.GetString(8),
        Seed = row.IsDBNull(9) ? null : row.GetInt32(9),
    };
}
