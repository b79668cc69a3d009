using System.Globalization;
using System.IO.Compression;
using System.Text;
using Brink.Modeling.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Brink.Modeling.Data;

/// <summary>
/// Turns an Excel workbook's visible sheets into text with a line for each row, so that they are read and quoted in messages as
/// any other table is.
/// </summary>
internal static class Workbook
{
    // A sheet's XML is about this many times as long as its text.
    private const long MostUnpackedBytes = 16L * InputLimits.DataFileBytes;

    // The empty ones too, which a stray format can spread over a whole sheet.
    private const long MostCells = 50_000_000;

    public static List<SourceText> Read(string path, bool isZip)
    {
        // The library asks for Windows-1252 even where a file does not use it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (file.Length > InputLimits.DataFileBytes || (isZip && UnpackedLength(file) > MostUnpackedBytes))
            {
                throw TooLarge(path);
            }

            file.Position = 0;
            using var reader = ExcelReaderFactory.CreateReader(file);
            return SheetsOf(reader, path);
        }
        catch (InvalidPasswordException fault)
        {
            throw new InvalidInputException($"Cannot read '{path}': it has a password. Save a copy without one.", fault);
        }
        catch (Exception fault) when (fault is (ExcelReaderException or SystemException) and not InvalidInputException)
        {
            // The library lets through whatever its zip and XML readers throw.
            throw new InvalidInputException($"'{Path.GetFileName(path)}' is not a text file, nor a whole Excel workbook. "
                + "In a spreadsheet program, save the sheet as CSV or as .xlsx.", fault);
        }
    }

    private static double UnpackedLength(FileStream file)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Sum(entry => (double)entry.Length);
    }

    private static List<SourceText> SheetsOf(IExcelDataReader reader, string path)
    {
        List<SourceText> sheets = [];
        var cells = 0L;
        var length = 0;
        do
        {
            var text = new StringBuilder();
            while (reader.VisibleState is null or "visible" && reader.Read())
            {
                cells += reader.FieldCount;
                AppendRow(reader, text, InputLimits.DataFileBytes - length);
                if (cells > MostCells || length + text.Length > InputLimits.DataFileBytes)
                {
                    throw TooLarge(path);
                }
            }

            length += text.Length;
            if (text.ToString() is var sheet && sheet.AsSpan().ContainsAnyExcept(';', '\n'))
            {
                sheets.Add(new(reader.ResultsCount > 1 ? $"{path}[{reader.Name}]" : path, sheet));
            }
        }
        while (reader.NextResult());

        return sheets is [] ? throw new InvalidInputException($"'{path}' has no visible sheet with anything in it.") : sheets;
    }

    // Each row gets a closing semicolon, so that a sheet with one column shows its delimiter too.
    private static void AppendRow(IExcelDataReader reader, StringBuilder text, int mostLength)
    {
        var width = 0;
        for (var column = 0; column < reader.FieldCount && text.Length <= mostLength; column++)
        {
            if (TextOf(reader, column) is [_, ..] cell)
            {
                text.Append(';', column - width).Append(cell).Append(';');
                width = column + 1;
            }
        }

        text.Append('\n');
    }

    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) is { } error ? $"#{error}!" : "",
        bool truth => truth ? "true" : "false",

        // A fourth decimal keeps 1.234 from looking like a thousand and more.
        double number =>
            TypedNumber.Text(number) is var text && Notation.MarksOf(text) == Marks.DoubtfulPoint ? text + "0" : text,
        DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
        var other => Quoted(Convert.ToString(other, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\0', ' ')),
    };

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(';', '"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    private static InvalidInputException TooLarge(string path) =>
        new($"'{path}' is larger than the limit of {InputLimits.Show(InputLimits.DataFileBytes >> 20)} MB, "
            + "as a file or as text.");
}
