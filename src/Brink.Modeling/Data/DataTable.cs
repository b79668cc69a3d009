using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Data;

/// <summary>A table of measurements. Only the columns that formulas compute with have to hold numbers.</summary>
internal sealed class DataTable
{
    private const int MostColumnsListed = 12;

    private static readonly string[] SummaryLabels = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"];

    private readonly SourceText _source;
    private readonly Cells _cells;
    private readonly int _header;
    private readonly string[] _headings;
    private Marks? _marksOfTable;

    public DataTable(SourceText source, char delimiter, int header)
    {
        (_source, _cells, _header) = (source, Cells.Split(source, delimiter), header);
        _headings = _cells.Row(Math.Min(header, _cells.RowCount - 1));
        if (header + 1 >= _cells.RowCount)
        {
            throw _cells.At(_cells.RowCount - 1, 0).Error("The table has no rows below its header.");
        }

        RefuseStrayRows();
    }

    public IEnumerable<int> Rows => Enumerable.Range(_header + 1, _cells.RowCount - _header - 1);

    public Cells Cells => _cells;

    public IReadOnlyList<string> Titles => _headings;

    public Location HeaderAt => _cells.At(_header, 0);

    public static DataTable Find(SourceText source, string column, Location use) =>
        new TableFile(source.Name, [source]).Find(column, use);

    public static string NoSuchColumn(string file, IEnumerable<string> headings, string column)
    {
        var names = headings.Select(Headings.NameOf).Where(name => name is [var first, ..] && !char.IsDigit(first)).ToList();
        var listed = string.Join(", ", names.Take(MostColumnsListed).Select(name => Location.Quote(name)))
            + (names.Count > MostColumnsListed ? ", ..." : "");
        var advice = names.Count > 0 ? $"{Spelling.Hint(column, names)} Its columns are {listed}."
            : " It needs a header row that names the columns, with commas, semicolons or tabs between them.";
        return $"{Path.GetFileName(file)} has no column {Location.Quote(column)}.{advice}";
    }

    /// <summary>Each name's column; null for one that has none.</summary>
    public int?[] ColumnsOf(IReadOnlyList<string> names) =>
        [.. Headings.Matching(_headings, names).Select((found, k) => found switch
        {
            [] => (int?)null,
            [var only] => only,
            _ => throw _cells.At(_header, found[1]).Error($"Two columns answer to {Location.Quote(names[k])}. Rename one."),
        })];

    public double[] Read(string name, Location use) => Read(ColumnOf(name, use));

    /// <summary>A column's cells as they are written.</summary>
    /// <param name="name">The column.</param>
    /// <param name="use">Where it is asked for.</param>
    /// <param name="emptyCell">What to throw if a cell is empty, in place of an error at that cell.</param>
    public (string Text, Location At)[] ReadText(string name, Location use, ProblemFileException? emptyCell = null)
    {
        var column = ColumnOf(name, use);
        return [.. Rows.Select(row => _cells[row, column].IsEmpty ? throw emptyCell ?? NotANumber(row, column)
            : (_cells.TextOf(row, column), _cells.At(row, column)))];
    }

    /// <summary>The first cell that is out of place, in a column that has just these texts; null if there is none.</summary>
    public Location? FirstOutOfOrder(IReadOnlyList<string> texts)
    {
        Location? found = null;
        for (var column = 0; texts.Count == _cells.RowCount - _header - 1 && column < _headings.Length; column++)
        {
            string[] cells = [.. Rows.Select(row => _cells.TextOf(row, column))];
            var inPlace = cells.AsSpan().CommonPrefixLength([.. texts]);
            if (inPlace == cells.Length)
            {
                return null;
            }

            found ??= texts.Except(cells).Any() ? null : _cells.At(_header + 1 + inPlace, column);
        }

        return found;
    }

    /// <summary>The first column, which is often a time, if it holds only numbers.</summary>
    public (string Name, double[] Values)[] FirstColumn()
    {
        try
        {
            return [(_headings[0], Read(column: 0))];
        }
        catch (ProblemFileException)
        {
            return [];
        }
    }

    public char DecimalMarkOf(int column)
    {
        var marks = Rows.Aggregate(Marks.None, (all, row) => all | Notation.MarksOf(_cells[row, column]));
        var (mark, conflicts) = Notation.Decide(marks, MarksOfTable, _cells.Delimiter);
        return conflicts == Marks.None ? mark
            : throw Ambiguous(Rows.First(row => (Notation.MarksOf(_cells[row, column]) & conflicts) != Marks.None), column);
    }

    public ProblemFileException CellError(int row, int column, string cause) =>
        _cells.At(row, column).Error(
            Invariant($"In row {_cells.At(row, 0).Line}, column {Location.Quote(_headings[column])}, {cause}"));

    private int ColumnOf(string name, Location use) =>
        ColumnsOf([name])[0] ?? throw use.Error(NoSuchColumn(_source.Name, _headings, name));

    private double[] Read(int column)
    {
        var mark = DecimalMarkOf(column);
        return [.. Rows.Select(row => Notation.Read(_cells[row, column], mark) ?? throw NotANumber(row, column))];
    }

    private void RefuseStrayRows()
    {
        // A decimal comma in a comma-separated file pushes a number past the last heading.
        var named = Array.FindLastIndex(_headings, heading => heading.Length > 0) + 1;
        foreach (var row in Rows)
        {
            for (var column = named; column < _cells.WidthOf(row); column++)
            {
                if (!_cells[row, column].IsEmpty
                    && (column >= _headings.Length || Notation.Read(_cells[row, column], '.') is not null))
                {
                    var advice = _cells.Delimiter != ',' ? "Name every column."
                        : "Write numbers with a decimal point, or put quotes around a cell that has a comma.";
                    throw _cells.At(row, column).Error(
                        Invariant($"Row {_cells.At(row, 0).Line} has more cells than the header has names. {advice}"));
                }
            }
        }

        var last = _cells.RowCount - 1;
        if (SummaryLabels.Contains(_cells[last, 0].TrimEnd(':').ToString(), StringComparer.OrdinalIgnoreCase))
        {
            throw _cells.At(last, 0).Error(
                "The last row looks like a summary of the others, and would be read as a measurement. Delete it.");
        }
    }

    private Marks MarksOfTable() => _marksOfTable ??= Rows.Aggregate(Marks.None, (all, row) =>
        Enumerable.Range(0, _cells.WidthOf(row))
            .Aggregate(all, (marks, column) => marks | Notation.MarksOf(_cells[row, column])));

    private ProblemFileException Ambiguous(int row, int column) => CellError(row, column,
        $"{Location.Quote(_cells[row, column])} is ambiguous: its mark may be a decimal one or separate thousands. "
        + "Use one decimal mark throughout and no thousands separators, such as points in a comma-separated file.");

    private ProblemFileException NotANumber(int row, int column) => CellError(row, column, _cells[row, column].IsEmpty
        ? "the cell is empty. Fill it in, or delete the row."
        : $"{Location.Quote(_cells[row, column])} is not a number. Write a plain number, or delete the row. "
            + "A unit belongs in the heading.");
}
