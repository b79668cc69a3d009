using Brink.Modeling.Text;

namespace Brink.Modeling.Data;

/// <summary>Reads the cells of one variable or output. An empty cell is NaN.</summary>
internal sealed class PointColumn(DataTable table, int column)
{
    private const int MostLabelsListed = 12;

    // Beyond this a double no longer counts exactly.
    private const double LargestId = 1e15;

    private char? _mark;

    public string Text(int row) => table.Cells.TextOf(row, column);

    public ProblemFileException Error(int row, string cause) => table.CellError(row, column, cause);

    public long? TryId(int row) =>
        (Notation.Read(Text(row), '.') ?? Notation.Read(Text(row), ',')) is >= 1 and < LargestId and var id
        && double.IsInteger(id) ? (long)id : null;

    public long? Id(int row) => CellWords.IsMissing(Text(row)) ? null
        : TryId(row) ?? throw Error(row, $"{Location.Quote(Text(row))} is not the number of a trial. Leave the cell empty for "
            + "a point of your own, and rename the column if it holds your own labels.");

    public double Variable(int row, Variable variable) => variable.Choices is { } labels ? Place(row, labels)
        : CellWords.IsMissing(Text(row)) ? double.NaN
        : Number(row) ?? (variable is { Integer: true, Min: >= 0, Max: <= 1 } ? Truth(row) : null)
        ?? throw Error(row, $"{Location.Quote(Text(row))} is not a number. Write a plain number. A unit belongs in the heading.");

    public double Output(int row) => CellWords.IsMissing(Text(row)) || CellWords.IsFailure(Text(row)) ? double.NaN
        : Number(row) ?? Truth(row)
        ?? throw Error(row, $"{Location.Quote(Text(row))} is not a number. Write a plain number, true or false, "
            + "'failed' if there is no result, or nothing if there is none yet. A unit belongs in the heading.");

    // Brink's own tables put an apostrophe before what a spreadsheet would take for a formula.
    private static string Bare(string text) => TextFile.Trim(text.Replace("'", "", StringComparison.Ordinal)).ToString();

    private double? Number(int row) => Notation.Read(table.Cells[row, column], _mark ??= table.DecimalMarkOf(column));

    private double? Truth(int row) => CellWords.Truth(Text(row)) is { } truth ? truth ? 1 : 0 : null;

    private double Place(int row, IReadOnlyList<string> labels)
    {
        var text = Text(row);

        // A spreadsheet saves the label 0.50 as 0.5 or as 0,5.
        var number = Notation.Read(text, '.') ?? Notation.Read(text, ',');
        Func<string, bool>[] tests =
        [
            label => label == text,
            label => Bare(label) == Bare(text),
            label => Bare(label).Normalize().Equals(Bare(text).Normalize(), StringComparison.OrdinalIgnoreCase),
            label => number is not null && Notation.Read(label, '.') == number,
        ];
        foreach (var test in tests)
        {
            if (labels.Index().Where(label => test(label.Item)).ToList() is [var only])
            {
                return only.Index + 1;
            }
        }

        var listed = string.Join(", ", labels.Take(MostLabelsListed)) + (labels.Count > MostLabelsListed ? ", ..." : "");
        return text is "" ? double.NaN : throw Error(row, $"{Location.Quote(text)} is not one of the choices: {listed}.");
    }
}
