using Brink.Modeling.Data;
using static System.FormattableString;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>
/// Finds the stored trial that each reading is about. One without an id is matched by its settings: to a trial that has its
/// result already, else to one that awaits it, else to one that it corrects. Otherwise it is new, and perhaps a replicate.
/// </summary>
internal sealed class Matching
{
    private readonly IReadOnlyList<Entry> _entries;
    private readonly IReadOnlyList<Reading> _readings;
    private readonly HashSet<long> _taken = [];

    // For each reading without an id, the trials at its settings.
    private readonly Entry[][] _alike;

    /// <param name="entries">The stored trials, in the order of their ids from 1.</param>
    /// <param name="readings">One table's rows.</param>
    /// <param name="name">That table's name, if it has one.</param>
    /// <param name="isNoisy">Whether the same settings can give another result.</param>
    public Matching(IReadOnlyList<Entry> entries, IReadOnlyList<Reading> readings, string? name, bool isNoisy)
    {
        _entries = entries;
        _readings = readings;
        _alike = [.. readings.Select(reading =>
            reading.Id is null ? entries.Where(entry => IsAt(reading, entry)).ToArray() : [])];
        Matches = [.. BadRows.RefuseAll(readings, ById)];
        RefuseTwoAnswers();
        Match((reading, entry) => reading.IsToldIn(entry) && reading.Overlap(entry) == entry.Outputs.Count(double.IsFinite));
        Match((reading, entry) => reading.IsToldIn(entry));
        var revised = RevisedTables(name);
        bool IsRevised(Entry entry) => revised.Contains(entry.Source?.Table);
        Match((reading, entry) => !reading.IsEmpty && !reading.Contradicts(entry) && reading.Overlap(entry) > 0);
        Match((reading, entry) => !reading.IsEmpty && !reading.Contradicts(entry));
        Match((reading, entry) => reading.IsEmpty || !isNoisy || IsRevised(entry));
        MatchCorrectedSettings(IsRevised);
    }

    /// <summary>For each reading; null for a new point.</summary>
    public Entry?[] Matches { get; }

    /// <summary>A stored trial with a result at the settings of a reading that is new; null if there is none.</summary>
    public Entry? RepeatedBy(int reading) =>
        Matches[reading] is null ? Array.Find(_alike[reading], entry => entry.HasResult) : null;

    private static bool IsAt(Reading reading, Entry entry) =>
        Reading.AreSame(reading.Variables[0], entry.Variables[0]) && Reading.Conflicts(reading.Variables, entry.Variables) == 0;

    private Entry? ById(Reading reading)
    {
        if (reading.Id is not { } id)
        {
            return null;
        }

        _taken.Add(id);
        var known = _entries.Count == 0 ? "none yet" : Invariant($"1 to {_entries.Count}");
        return id >= 1 && id <= _entries.Count ? _entries[(int)id - 1] : throw reading.Error(
            Invariant($"There is no trial {id}: the run has {known}. ")
            + "For points of your own, leave the id empty or rename the column.");
    }

    private void RefuseTwoAnswers()
    {
        foreach (var answers in _readings.Where(reading => reading.Id is not null).GroupBy(reading => reading.Id!.Value))
        {
            Entry? said = null;
            foreach (var reading in answers)
            {
                said = said is null || !(reading.Contradicts(said) || Reading.Conflicts(reading.Variables, said.Variables) > 0)
                    ? Telling.Merged(said ?? new(answers.Key, reading.Variables, reading.Outputs), reading)
                    : throw reading.Error(Invariant($"Trial {answers.Key} is answered twice, with different values. ")
                        + "Delete the wrong row, or leave the id empty in a replicate.");
            }
        }
    }

    private void Match(Func<Reading, Entry, bool> fits)
    {
        for (var k = 0; k < Matches.Length; k++)
        {
            Matches[k] ??= Array.Find(_alike[k], entry => fits(_readings[k], entry) && _taken.Add(entry.Id));
        }
    }

    // This table is a new version of one with which it shares a result, or of one with its name whose every row it repeats.
    // Null stands for the results that were told by id, which an exported table holds too.
    private HashSet<string?> RevisedTables(string? name)
    {
        HashSet<long> present = [.. _taken, .. _alike.SelectMany(entries => entries).Select(entry => entry.Id)];
        var shared = _readings.Zip(Matches).Where(pair => pair.Second is { } entry && pair.First.IsToldIn(entry));
        var rewritten = _entries.Where(entry => name is not null && entry.Source?.Name == name)
            .GroupBy(entry => entry.Source!.Table)
            .Where(table => table.All(entry => present.Contains(entry.Id)));
        return [.. shared.Select(pair => pair.Second!.Source?.Table), .. rewritten.Select(table => table.Key)];
    }

    // In a new version, a row that keeps its place and its result and changes one setting mends a slip in that.
    private void MatchCorrectedSettings(Func<Entry, bool> isRevised)
    {
        var orphans = _entries.Where(entry => entry.Source is not null && isRevised(entry) && !_taken.Contains(entry.Id))
            .ToLookup(entry => entry.Source!.Row);
        foreach (var (k, reading) in _readings.Index())
        {
            Matches[k] ??= orphans[k].FirstOrDefault(entry => reading.IsToldIn(entry) && reading.Overlap(entry) > 0
                && Reading.Conflicts(reading.Variables, entry.Variables) == 1);
        }
    }
}
