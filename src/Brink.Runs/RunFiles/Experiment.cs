using Brink.Experiments;
using Brink.Modeling.Data;
using Brink.Numerics;
using Brink.Runs.RunFiles.Experiments;
using Brink.Runs.RunFiles.Storage;
using static System.FormattableString;

namespace Brink;

/// <summary>
/// A search whose points someone else measures, over days or weeks. All that is known lies in a run file, which each call reads
/// and writes whole or not at all, so any number of threads and processes may share it. Bounds, limits and formulas may change
/// from one day to the next. Each method throws an <see cref="InvalidInputException"/> for a file or a result that cannot be
/// used.
/// </summary>
public sealed class Experiment
{
    internal const int MostAsked = 1_000;

    private readonly Problem _problem;
    private readonly string _path;

    /// <summary>Reads and writes nothing yet.</summary>
    /// <param name="problem">Its outputs are what is measured, as <see cref="Problem.WithOutputs"/> declares them.</param>
    /// <param name="path">The run file, which the first call makes.</param>
    public Experiment(Problem problem, string path)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(path);
        const int MostVariables = Solvers.Surrogate.SurrogateParameters.Sizes.MostDimensions;
        _problem = problem.Layout.Names.OutputCount == 0
            ? throw new InvalidInputException("An experiment needs a problem with outputs, since they are what is measured.")
            : problem.Layout.Space.Count is > MostVariables and var count
            ? throw new InvalidInputException(Invariant($"An experiment has at most {MostVariables} variables, not {count}."))
            : problem;
        _path = path;
        Noisy = problem.Parts.Origin is not { IsExperiment: true } || problem.Parts.IsRandom;
    }

    /// <summary>Whether the same settings can give another result. True, unless a problem file says otherwise.</summary>
    public bool Noisy { get; init; }

    /// <summary>What the suggestions are drawn from. It counts only where the run file is made.</summary>
    public long? Seed { get; init; }

    /// <summary>Takes a line for the user.</summary>
    internal Action<string>? Warn { get; init; }

    internal CancellationToken Cancellation { get; init; }

    private bool Exists => Path.Exists(RunDatabase.Resolve(_path));

    /// <summary>
    /// New trials, which differ from each other and from those that are pending. There are fewer only where the variables and
    /// the hard constraints leave no more.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and no trial is stored.</exception>
    public IReadOnlyList<Trial> Ask(int count = 1, CancellationToken cancellationToken = default) =>
        AskBesidePending(count, cancellationToken).New;

    /// <summary>The trials that await a result, with any outputs that they have already.</summary>
    public IReadOnlyList<Trial> Pending()
    {
        using var file = Exists ? Open() : null;
        return file?.Pending().ConvertAll(TrialOf) ?? [];
    }

    /// <summary>
    /// Stores the outputs that are set in these trials, or their failures, in place of any earlier values. Gives the result so
    /// far.
    /// </summary>
    public Result Tell(params IEnumerable<Trial> trials)
    {
        ArgumentNullException.ThrowIfNull(trials);
        var asAsked = Unknown(_problem.Variables.Count);
        var readings = trials.Select(trial =>
            new Reading(trial.Number, asAsked, Outputs(trial.Outputs.Values), trial.Outputs.Failure));
        return Tell([.. readings], name: null).Result;
    }

    /// <summary>Stores the result of a trial that was run at other settings than those asked.</summary>
    public Result Tell(long id, KnownPoint point) => Tell([ReadingOf(id, point)], name: null).Result;

    /// <summary>Stores experiments of the user's own. Those that are stored already change nothing.</summary>
    public Result TellKnown(params IEnumerable<KnownPoint> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        return Tell([.. points.Select(point => ReadingOf(id: null, point))], name: null).Result;
    }

    /// <summary>
    /// Stores a table of results, as text or .xlsx, with a column for each variable and output and perhaps an id.
    /// </summary>
    public Result TellTable(string path) => Tell(ReadTable(path), Path.GetFileName(path)).Result;

    /// <summary>
    /// The best experiment so far, by the problem as it is now. Under noise it is the best that is feasible with 95% confidence,
    /// or else the most promising, and its numbers are estimates from all experiments.
    /// </summary>
    public Result ReadResult() => Tell([], name: null).Result;

    /// <summary>New trials, and the ids of those that were pending before them.</summary>
    internal (IReadOnlyList<Trial> New, List<long> Earlier) AskBesidePending(int count, CancellationToken cancellation)
    {
        if (count is < 1 or > MostAsked)
        {
            throw new InvalidInputException(Invariant($"The count of trials must be from 1 to {MostAsked}, not {count}."));
        }

        using var file = Open();
        var first = file.Entries.Count;
        RequireRoom(first + count);
        var seed = RandomSource.Derive((ulong)file.Seed, (ulong)first);
        var planner = new Planner(_problem, file.Measurements(), Noisy, seed, NewEffort(cancellation));
        var pending = file.Pending();
        foreach (var values in planner.Suggest(count, pending.ConvertAll(entry => entry.Variables)))
        {
            file.Entries.Add(new(file.Entries.Count + 1, values, Unknown(_problem.Layout.Names.OutputCount)) { Asked = values });
        }

        cancellation.ThrowIfCancellationRequested();
        file.Commit(NewEffort(cancellation));
        return (file.Entries[first..].ConvertAll(TrialOf), pending.ConvertAll(entry => entry.Id));
    }

    internal List<Reading> ReadTable(string path) => PointsTable.ReadResults(path, _problem, Warn).ConvertAll(Reading.Of);

    /// <summary>Whether telling these would change nothing.</summary>
    internal bool Holds(IReadOnlyList<Reading> readings, string name)
    {
        using var file = Exists ? Open() : null;
        var entries = file?.Entries ?? [];
        return readings.All(reading => !(reading.Id > entries.Count))
            && TellTo(entries, readings, name).Unchanged == readings.Count;
    }

    internal (Telling Telling, Result Result, List<Entry> Pending) Tell(IReadOnlyList<Reading> readings, string? name)
    {
        // A table that is refused must not leave a new file behind.
        _ = Exists ? null : TellTo([], readings, name);
        using var file = Open();
        var telling = TellTo(file.Entries, readings, name);
        return (telling, file.Commit(NewEffort(Cancellation), telling.Corrected), file.Pending());
    }

    private static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private static void RequireRoom(int trials)
    {
        if (trials > ExperimentFile.MostTrials)
        {
            throw new InvalidInputException(
                Invariant($"A run of experiments holds at most {ExperimentFile.MostTrials:N0} trials."));
        }
    }

    private Telling TellTo(List<Entry> entries, IReadOnlyList<Reading> readings, string? name)
    {
        RequireRoom(readings.Count);
        var telling = new Telling(entries, readings, name, Noisy);
        RequireRoom(entries.Count);
        return telling;
    }

    private static Effort NewEffort(CancellationToken cancellation) => new() { Interruption = cancellation };

    private ExperimentFile Open()
    {
        var file = ExperimentFile.Open(_path, _problem, Noisy, Seed);
        if (Seed is { } seed && seed != file.Seed)
        {
            Warn?.Invoke(Invariant($"The run file keeps its seed {file.Seed}. A seed counts only where the file is made."));
        }

        return file;
    }

    private Trial TrialOf(Entry entry)
    {
        var point = new Point(_problem.Layout.Names);
        entry.Variables.CopyTo(point.Variables, 0);
        entry.Outputs.CopyTo(point.Outputs.Values, 0);
        return new(entry.Id, point);
    }

    private double[] Outputs(IReadOnlyList<double> values) =>
        values.Count == _problem.Layout.Names.OutputCount && !values.Any(double.IsInfinity) ? [.. values]
        : throw new InvalidInputException(
            Invariant($"A result needs {_problem.Layout.Names.OutputCount} outputs: ")
            + "finite numbers, or NaN for those still to come.");

    private Reading ReadingOf(long? id, KnownPoint point)
    {
        ArgumentNullException.ThrowIfNull(point);
        bool IsValue(Variable variable, double value) =>
            double.IsFinite(value)
                && (variable.Choices is null || (double.IsInteger(value) && value >= 1 && value <= variable.Choices.Count));
        if (point.Variables.Count != _problem.Variables.Count || _problem.Variables.Zip(point.Variables, IsValue).Contains(false))
        {
            throw new InvalidInputException(Invariant($"A known point needs {_problem.Variables.Count} variables: ")
                + "finite numbers, with a choice as its label's place from 1.");
        }

        var isBareFailure = point is { Failure: not null, Outputs: [] };
        var outputs = isBareFailure ? Unknown(_problem.Layout.Names.OutputCount) : Outputs(point.Outputs);
        return new(id, [.. point.Variables], outputs, point.Failure);
    }
}
