using Brink.Modeling.Text;
using nietras.SeparatedValues;

namespace Brink.Modeling.Data;

/// <summary>A text split into rows and cells, each of which knows its place. Empty rows and comment lines are left out.</summary>
internal sealed class Cells
{
    private readonly SourceText _source;

    // For each row, where its cells start, and then where one more would.
    private readonly List<int> _starts = [];
    private readonly List<int> _rows = [0];

    private Cells(SourceText source, char delimiter) => (_source, Delimiter) = (source, delimiter);

    public char Delimiter { get; }

    public int RowCount => _rows.Count - 1;

    /// <summary>A cell without its padding and quotes; empty past the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column] => Raw(row, column) is var cell && cell is ['"', .. var quoted, '"']
        ? TextFile.Trim(quoted) : cell;

    public static Cells Split(SourceText source, char delimiter, int mostRows = int.MaxValue)
    {
        // A stray quote, such as an inch mark, would swallow the rows up to the next one.
        var cells = new Cells(source, delimiter);
        if (!cells.TryFill(mostRows, heedQuotes: true))
        {
            cells = new(source, delimiter);
            cells.TryFill(mostRows, heedQuotes: false);
        }

        return cells;
    }

    /// <summary>A cell as text, in which a quote that was doubled for being inside quotes is single again.</summary>
    public string TextOf(int row, int column) => Raw(row, column) is ['"', .., '"']
        ? this[row, column].ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
        : this[row, column].ToString();

    public int WidthOf(int row) => _rows[row + 1] - _rows[row] - 1;

    public Location At(int row, int column) =>
        _source.At(column < WidthOf(row) ? _starts[_rows[row] + column] : _starts[_rows[row + 1] - 1] - 1);

    public string[] Row(int row) => [.. Enumerable.Range(0, WidthOf(row)).Select(column => this[row, column].ToString())];

    private ReadOnlySpan<char> Raw(int row, int column) => column >= WidthOf(row) ? []
        : TextFile.Trim(_source.Text.AsSpan(_starts[_rows[row] + column]..(_starts[_rows[row] + column + 1] - 1)));

    private bool TryFill(int mostRows, bool heedQuotes)
    {
        var options = new SepReaderOptions(new Sep(Delimiter))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !heedQuotes,
        };
        try
        {
            using var reader = options.FromText(_source.Text);
            for (var offset = 0; RowCount < mostRows && reader.MoveNext();)
            {
                if (!TryAdd(reader.Current, ref offset) && heedQuotes)
                {
                    return false;
                }
            }

            return true;
        }
        catch (NotSupportedException)
        {
            throw _source.At(0).Error("A row of this table is too long.");
        }
    }

    private bool TryAdd(SepReader.Row row, ref int offset)
    {
        if (row.ColCount > InputLimits.DataColumns)
        {
            throw _source.At(offset).Error(
                $"This row has too many cells: the limit is {InputLimits.Show(InputLimits.DataColumns)}.");
        }

        var (isEmpty, isWellQuoted) = (true, true);
        for (var column = 0; column < row.ColCount; column++)
        {
            var cell = TextFile.Trim(row[column].Span);
            isEmpty &= cell is "" or "\"\"";
            isWellQuoted &= cell is ['"', .., '"'] || !cell.ContainsAny('\n', Delimiter);
            _starts.Add(offset);
            offset += row[column].Span.Length + 1;
        }

        _starts.Add(offset);
        if (isEmpty || (RowCount > 0 && row.Span is ['#', ' ', ..]))
        {
            _starts.RemoveRange(_rows[^1], _starts.Count - _rows[^1]);
        }
        else
        {
            _rows.Add(_starts.Count);
        }

        return isWellQuoted;
    }
}
