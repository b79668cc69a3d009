namespace Brink.Runs.Reports;

/// <summary>
/// A part of what a command shows, in a form that suits both the terminal and a page. Its text is raw: renderers escape it.
/// </summary>
internal abstract record Block;

internal sealed record Heading(string Text) : Block;

/// <summary>A heading within a section of a page.</summary>
internal sealed record Subheading(string Text) : Block;

internal sealed record Paragraph(string Text) : Block;

/// <summary>Labels, each with its value.</summary>
internal sealed record Facts(IReadOnlyList<(string Label, string Value)> Items) : Block;

internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows) : Block
{
    /// <summary>A further column that only a page shows, with a small picture or nothing for each row.</summary>
    public (string Title, IReadOnlyList<Gauge?> Rows)? Gauges { get; init; }

    /// <summary>Leaves out each column that is blank in every row.</summary>
    public Table WithoutBlankColumns()
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Count).Where(i => Rows.Any(row => row[i].Length > 0))];
        return new([.. kept.Select(i => Columns[i])], [.. Rows.Select(row => Array.ConvertAll(kept, i => row[i]))]);
    }
}

/// <summary>A table's column. A string converts to a column of text.</summary>
internal sealed record Column(string Title, bool IsNumeric = false)
{
    public static implicit operator Column(string title) => new(title);

    public static Column Numeric(string title) => new(title, IsNumeric: true);

    public static IEnumerable<Column> Numerics(params string[] titles) => titles.Select(Numeric);
}

/// <summary>A bar on a track that runs from 0 to 1. Where its ends meet, it is a dot.</summary>
internal sealed record Gauge(double From, double To, bool IsBad = false);
