using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Toml;

/// <summary>A key as it was typed, its place and its value.</summary>
internal sealed record TomlEntry(string Key, Location At, TomlValue Value)
{
    /// <summary>The key as one of Brink's own words: in lower case, with _ for - and for a space.</summary>
    public string Word => Key.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    /// <summary>The fault of a key that belongs above the first section.</summary>
    public ProblemFileException Astray() =>
        At.Error($"Move '{Key}' to the top of the file. Here it belongs to the section above it.");

    public ProblemFileException Repeats(TomlEntry first) =>
        At.Error(Invariant(
            $"{Location.Quote(Key)} is a duplicate: it is already defined on line {first.At.Line}. Remove or rename one."));
}

/// <summary>
/// A section or an inline table. Users' names are read from <see cref="Entries"/>, and Brink's own keys by <see cref="Find"/>.
/// </summary>
internal sealed class TomlTable(Location at, bool isInline) : TomlValue(at)
{
    private readonly OrderedDictionary<string, TomlEntry> _entries = [];

    /// <summary>Whether it was written in braces, so that nothing may be added to it later.</summary>
    public bool IsInline { get; } = isInline;

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<TomlEntry> Entries => _entries.Values;

    public TomlEntry? Exactly(string key) => _entries.GetValueOrDefault(key);

    public void Add(TomlEntry entry)
    {
        if (!_entries.TryAdd(entry.Key, entry))
        {
            throw entry.Repeats(_entries[entry.Key]);
        }
    }

    /// <summary>The value of a key in any letter case, under any one of its spellings; null if it is absent.</summary>
    public TomlValue? Find(params ReadOnlySpan<string> spellings) => FindEntry(spellings)?.Value;

    public TomlEntry? FindEntry(params ReadOnlySpan<string> spellings)
    {
        TomlEntry? found = null;
        foreach (var entry in Entries)
        {
            if (spellings.Contains(entry.Word))
            {
                found = found is null ? entry : throw entry.Repeats(found);
            }
        }

        return found;
    }

    /// <summary>Refuses the first key that is not one of these, and names the nearest.</summary>
    /// <param name="owner">What the table is called, such as "[simulator]" or "a variable".</param>
    /// <param name="known">The keys, in lower case.</param>
    public void AllowOnly(string owner, params string[] known)
    {
        foreach (var entry in Entries)
        {
            if (Array.IndexOf(known, entry.Word) < 0)
            {
                throw entry.At.Error(
                    $"{Location.Quote(entry.Key)} is not a key of {owner}.{Spelling.Hint(entry.Word, known)} "
                    + $"The keys are {string.Join(", ", known)}.");
            }
        }
    }
}
