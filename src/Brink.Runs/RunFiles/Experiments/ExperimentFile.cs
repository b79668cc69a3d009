using System.Globalization;
using Brink.Experiments;
using Brink.Numerics;
using Brink.Running;
using Brink.Runs.RunFiles.Storage;
using Brink.Searching;
using Microsoft.Data.Sqlite;
using static System.FormattableString;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>
/// One visit to a run of experiments. It is a single SQLite transaction, so others wait their turn, and nothing is stored unless
/// it reaches <see cref="Commit"/>. Between visits the run is one plain file.
/// </summary>
internal sealed class ExperimentFile : IDisposable
{
    public const int MostTrials = 10_000;

    // For another process that is making the file.
    private const int CreationAttempts = 100;

    private readonly StoredRun _run;
    private readonly Problem _problem;
    private readonly bool _isNoisy;
    private readonly StoredTrial[] _stored;

    private ExperimentFile(StoredRun run, Problem problem, bool isNoisy)
    {
        _run = run;
        _problem = problem;
        _isNoisy = isNoisy;
        var name = run.Database.Name;
        if (!run.IsOfExperiments)
        {
            throw new InvalidInputException($"'{name}' holds a run that Brink evaluated itself. Name another run file, and "
                + "to start from those points, tell it the table that 'brink show --csv' writes of them.");
        }

        var trials = run.Database.Query("SELECT id, record FROM trials ORDER BY id",
            row => (Id: row.GetInt64(0), Trial: StoredJson.Read<StoredTrial>(row.GetString(1))));
        _stored = [.. trials.Select((each, k) => each.Id == k + 1
            && each.Trial is { Settings: { Numbers: not null, Choices: not null }, Outputs: not null }
                ? each.Trial
                : throw run.Database.Damaged(Invariant($"trial {k + 1} is missing")))];
        if (_stored.Select(trial => trial.Settings.MisfitIn(problem)).OfType<string>().FirstOrDefault() is { } misfit)
        {
            throw new InvalidInputException($"'{name}' does not fit the problem: {misfit}. To go on with other variables, write "
                + "its table with 'brink show --csv', add any new column, and tell that to a new run file.");
        }

        Entries = [.. _stored.Select((trial, k) => trial.ToEntry(k + 1, problem))];
    }

    /// <summary>In the order of their ids. Change and add, but never remove.</summary>
    public List<Entry> Entries { get; }

    public long Seed => SeedOf(_run);

    public static long SeedOf(StoredRun run) =>
        long.TryParse(run.Latest.Settings.GetValueOrDefault("seed"), CultureInfo.InvariantCulture, out var seed) ? seed : 0;

    /// <summary>Waits for its turn, and makes the file with this seed if there is none.</summary>
    public static ExperimentFile Open(string path, Problem problem, bool isNoisy, long? seed)
    {
        Create(path, problem, isNoisy, seed ?? SolveOptions.DrawSeed());
        RunDatabase.OpenToRead(path).Dispose();
        var database = new RunDatabase(RunDatabase.Resolve(path), SqliteOpenMode.ReadWrite, path);
        try
        {
            database.Execute("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
            database.Execute("BEGIN IMMEDIATE");
            return new(new StoredRun(database), problem, isNoisy);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>The experiments that have some result, as the problem scores them now.</summary>
    public List<Measurement> Measurements()
    {
        var scorer = new KnownPointScorer(_problem.Layout);
        return [.. Entries.Where(entry => entry.HasResult)
            .Select(entry => Measurement.Of(entry.Id, entry.ToKnownPoint(), _problem.Layout, scorer))];
    }

    /// <summary>The trials that await all of their result, or some.</summary>
    public List<Entry> Pending()
    {
        HashSet<long> partial = [.. Measurements().Where(each => each.IsPartial).Select(each => each.Id)];
        return Entries.FindAll(entry => entry.HasResult ? partial.Contains(entry.Id) : !entry.IsWithdrawn);
    }

    /// <summary>Stores all that has changed, and gives the result so far.</summary>
    /// <param name="effort">Counts the arithmetic.</param>
    /// <param name="corrected">The trials whose earlier records are to be kept.</param>
    public Result Commit(Effort effort, IReadOnlySet<long>? corrected = null)
    {
        var database = _run.Database;
        foreach (var entry in Entries)
        {
            var earlier = _stored.ElementAtOrDefault((int)entry.Id - 1);
            var before = earlier is null ? null : StoredJson.Write(earlier);
            if (StoredJson.Write(StoredTrial.Of(entry, _problem, earlier)) is var record && record == before)
            {
                continue;
            }

            database.Execute("INSERT OR REPLACE INTO trials (id, record) VALUES ($1, $2)", entry.Id, record);
            if (before is not null && corrected?.Contains(entry.Id) == true)
            {
                database.Execute("INSERT INTO corrected (id, time, record) VALUES ($1, datetime('now'), $2)", entry.Id, before);
            }
        }

        StoredStanding.Write(_run, _problem, Measurements(), _isNoisy, effort);
        var opening = OpeningOf(_problem, database.Name, _isNoisy, Seed) with { Started = _run.Latest.Started };
        if (StoredJson.Write(opening) is var text && text != StoredJson.Write(_run.Latest))
        {
            database.Execute("UPDATE sessions SET opening = $1; UPDATE run SET text = $2", text,
                _problem.Parts.Origin?.StorableText);
        }

        var result = StoredStanding.Read(new StoredRun(database), _problem);
        database.Execute("COMMIT");
        return result;
    }

    public void Dispose() => _run.Dispose();

    private static SessionOpening OpeningOf(Problem problem, string path, bool isNoisy, long seed) => RecordedRun.OpeningOf(
        problem, path, new() { Solver = Solver.Surrogate, Seed = seed, Noisy = isNoisy }, new(0, 0), Limits.None);

    private static void Create(string path, Problem problem, bool isNoisy, long seed)
    {
        for (var attempt = 1; !Path.Exists(RunDatabase.Resolve(path)); attempt++)
        {
            try
            {
                RunWriter.Create(path, ProblemShape.Of(problem), problem.Parts.Origin?.StorableText,
                    OpeningOf(problem, path, isNoisy, seed), reused: [], isOfExperiments: true).Dispose();
            }
            catch (Exception exception) when (exception is RunFileTakenException ? attempt < CreationAttempts
                : exception is IOException && File.Exists(path))
            {
                // Another process is making it, or has just done so.
            }
        }
    }
}
