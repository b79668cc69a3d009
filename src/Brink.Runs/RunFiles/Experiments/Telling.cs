using Brink.Modeling.Identity;
using Brink.Modeling.Text;

namespace Brink.Runs.RunFiles.Experiments;

/// <summary>
/// Puts one table's readings among the trials, and notes what that changed. Telling them again changes nothing.
/// </summary>
internal sealed class Telling
{
    /// <summary>Changes the list, or throws for a reading that cannot be used.</summary>
    public Telling(List<Entry> entries, IReadOnlyList<Reading> readings, string? name, bool isNoisy)
    {
        var matching = new Matching(entries, readings, name, isNoisy);
        var table = Digest.Of([.. readings.Select(TextOf)]);
        foreach (var (k, reading) in readings.Index())
        {
            var before = matching.Matches[k] is { } match ? entries[(int)match.Id - 1] : null;
            var after = Merged(before ?? new(entries.Count + 1, reading.Variables, reading.Outputs), reading);
            Note(before, after, reading, matching.RepeatedBy(k));

            // A row with an id needs no such clue, and leaves that of a row without one in place.
            after = reading is { Id: null, IsEmpty: false } ? after with { Source = new(table, name, k) } : after;
            if (before is null)
            {
                entries.Add(after);
            }
            else
            {
                entries[(int)before.Id - 1] = after;
            }
        }
    }

    /// <summary>The trials that have gained a result or more of one, or have been withdrawn or planned by the user.</summary>
    public SortedSet<long> Stored { get; } = [];

    /// <summary>Those in which a value has replaced another.</summary>
    public SortedSet<long> Corrected { get; } = [];

    /// <summary>New trials at the settings of earlier ones.</summary>
    public List<(long Id, long Earlier)> Replicates { get; } = [];

    /// <summary>How many readings changed nothing.</summary>
    public int Unchanged { get; private set; }

    /// <summary>What a reading leaves out stays as it was.</summary>
    public static Entry Merged(Entry entry, Reading reading)
    {
        // The table as it was handed out, which still has the asked settings, must not undo the real ones.
        var keepsSettings = entry.Asked is { } asked && Reading.Conflicts(reading.Variables, asked) == 0
            && reading.Overlap(entry) == 0;
        return entry with
        {
            Variables = keepsSettings ? entry.Variables : Overlaid(entry.Variables, reading.Variables),
            Outputs = Overlaid(entry.Outputs, reading.Outputs),
            Failure = reading.IsEmpty ? entry.Failure : reading.Failure,
        };
    }

    private static double[] Overlaid(double[] stored, double[] told) =>
        [.. stored.Zip(told, (old, now) => double.IsNaN(now) || Reading.AreSame(old, now) ? old : now)];

    private static string TextOf(Reading reading) =>
        string.Join(',', reading.Variables.Concat(reading.Outputs).Select(TypedNumber.Text).Append(reading.Failure));

    private void Note(Entry? before, Entry after, Reading reading, Entry? repeated)
    {
        var hasMoved = before is not null && !before.Variables.SequenceEqual(after.Variables);
        if (before is not null && (reading.Contradicts(before) || (hasMoved && before.HasResult)))
        {
            Corrected.Add(after.Id);
        }
        else if (before is null || hasMoved || before.Failure != after.Failure || !before.Outputs.SequenceEqual(after.Outputs))
        {
            Stored.Add(after.Id);
            Replicates.AddRange(repeated is null || reading.IsEmpty ? [] : [(after.Id, repeated.Id)]);
        }
        else
        {
            Unchanged++;
        }
    }
}
