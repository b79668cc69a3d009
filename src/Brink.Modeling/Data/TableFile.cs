using Brink.Modeling.Text;

namespace Brink.Modeling.Data;

/// <summary>A file that holds a table: text with any usual delimiter, or the sheets of an Excel workbook.</summary>
internal sealed class TableFile
{
    private const int RowsSearchedForHeader = 100;

    // A comma comes last, because a file with any other delimiter may also have commas in its numbers.
    private const string Delimiters = ";\t|,";

    private readonly string _path;
    private readonly List<SourceText> _sheets;

    public TableFile(string path, List<SourceText> sheets)
    {
        _path = path;
        _sheets = sheets;
    }

    /// <summary>As text.</summary>
    public long Length => _sheets.Sum(sheet => (long)sheet.Text.Length);

    /// <exception cref="InvalidInputException">The file cannot be read, is too large or is of another kind.</exception>
    public static TableFile Read(string path)
    {
        if (FirstBytes(path) is var start and ([(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0]))
        {
            return new(path, Workbook.Read(path, isZip: start[0] == 'P'));
        }

        var source = TextFile.Read(path, InputLimits.DataFileBytes);
        return !source.Text.Contains('\0') ? new(path, [source]) : throw new InvalidInputException(
            $"'{Path.GetFileName(path)}' is not a text file. In a spreadsheet program, save the sheet as CSV or as .xlsx.");
    }

    /// <summary>Finds the sheet, the delimiter and the header row from the name of one column.</summary>
    public DataTable Find(string column, Location use) =>
        Find([column]) ?? throw use.Error(DataTable.NoSuchColumn(_path, LikeliestHeadings(), column));

    /// <summary>The table whose header has the most of these columns; null if no row has any.</summary>
    public DataTable? Find(IReadOnlyList<string> columns)
    {
        var headers = _sheets.Select(sheet => HeaderIn(sheet, columns)).OfType<Header>().ToList();
        return headers.FindAll(header => header.Matches == headers.Max(other => other.Matches)) switch
        {
            [] => null,
            [var only] => new(only.Sheet, only.Delimiter, only.Row),
            var several => throw new InvalidInputException($"{several[0].Sheet.Name} and {several[1].Sheet.Name} both have the "
                + "columns that are needed. Hide the sheets that are not meant, or save the right one as a file of its own."),
        };
    }

    /// <summary>The row that looks most like a header, for a message.</summary>
    public string[] LikeliestHeadings() =>
        _sheets.SelectMany(Readings).SelectMany(cells => Enumerable.Range(0, cells.RowCount).Select(cells.Row))
            .MaxBy(row => row.Count(cell => cell is [var first, ..] && char.IsLetter(first))) ?? [];

    // A pipe has no length, and what is read from it would be lost. Reading as text reports any fault.
    private static byte[] FirstBytes(string path)
    {
        try
        {
            var start = new byte[4];
            if (new FileInfo(path) is { Exists: true } file
                && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: >= 4 })
            {
                using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
                stream.ReadExactly(start);
            }

            return start;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }

    private static List<Cells> Readings(SourceText sheet) =>
        [.. Delimiters.Select(delimiter => Cells.Split(sheet, delimiter, RowsSearchedForHeader))];

    private static Header? HeaderIn(SourceText sheet, IReadOnlyList<string> columns)
    {
        var readings = Readings(sheet);
        Header? WithWidth(int least) =>
            readings.Select(cells => HeaderIn(sheet, cells, columns, least)).OfType<Header>().MaxBy(header => header.Matches);
        return WithWidth(2) ?? WithWidth(1);
    }

    // Of the rows that hold as many names, the fullest: a title may hold one too.
    private static Header? HeaderIn(SourceText sheet, Cells cells, IReadOnlyList<string> columns, int leastWidth) =>
        Enumerable.Range(0, cells.RowCount)
            .Where(row => cells.WidthOf(row) >= leastWidth && cells.WidthOf(Math.Min(row + 1, cells.RowCount - 1)) >= leastWidth
                && !cells[row, 0].EndsWith(','))
            .Select(row => new Header(
                sheet, cells.Delimiter, row, Headings.Matching(cells.Row(row), columns).Count(found => found is not [])))
            .Where(header => header.Matches > 0)
            .MaxBy(header => (header.Matches, cells.Row(header.Row).Count(heading => heading.Length > 0)));

    private sealed record Header(SourceText Sheet, char Delimiter, int Row, int Matches);
}
