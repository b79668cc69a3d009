using Brink.Modeling.Data;
using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads [data], and makes each table's columns names that formulas can use.</summary>
internal static class DataSection
{
    public static void Read(ProblemDraft draft, TomlTable? section)
    {
        var size = 0L;
        foreach (var entry in section?.Entries ?? [])
        {
            Names.Require(entry.Key, entry.At);
            var file = ReadFile(draft, entry.Value);
            if ((size += file.Length) > InputLimits.DataFileBytes)
            {
                throw entry.Value.At.Error(
                    $"The data files are too large: the limit is {InputLimits.Show(InputLimits.DataFileBytes >> 20)} MB in all.");
            }

            // The header is the row that has the first column asked for, so a title above it needs no guessing.
            DataTable? table = null;
            DataTable Find(string column, Location use)
            {
                if (table is null)
                {
                    draft.Tables.Add(table = use.Locate(() => file.Find(column, use)));
                }

                return table;
            }

            draft.Scope.DefineTable(entry.Key, entry.At, (column, use) => ColumnOf(draft, Find(column, use), column, use));
            draft.TableFinders.Add(Names.KeyOf(entry.Key), Find);
        }
    }

    /// <summary>Warns where a table has a variable's labels in another order, since a choice picks a row by position.</summary>
    public static void WarnOfOtherOrder(ProblemDraft draft)
    {
        foreach (var table in draft.Tables)
        {
            foreach (var labels in draft.Scope.Choices)
            {
                if (table.FirstOutOfOrder(labels.Texts) is { } cell)
                {
                    draft.Scope.Warn(cell,
                        $"This column has the choices of {Location.Quote(labels.Variable)} in another order, and "
                        + "a choice picks a row by its position. Take them from the column, as in choices = \"alloys.name\".");
                }
            }
        }
    }

    // A column of words is one of labels. Its fault as numbers is reported if a formula computes with it.
    private static Value ColumnOf(ProblemDraft draft, DataTable table, string column, Location use)
    {
        double[] numbers;
        try
        {
            numbers = table.Read(column, use);
        }
        catch (ProblemFileException fault)
        {
            string[] texts = [.. table.ReadText(column, use, emptyCell: fault).Select(cell => cell.Text)];

            // Measurements with a slip among them must not reach a template as text.
            if (2 * texts.Count(BeginsAsNumber) >= texts.Length)
            {
                throw;
            }

            var labels = new Labels(texts) { NotNumbers = fault };
            return ValueOf(draft.Scope, [.. texts.Select(text => (double)labels.PlaceOf(text))], labels, use);
        }

        draft.Columns.Add((column, numbers));
        return ValueOf(draft.Scope, numbers, labels: null, use);
    }

    private static bool BeginsAsNumber(string text) =>
        !char.IsLetter(text.FirstOrDefault(char.IsLetterOrDigit)) && text.Any(char.IsDigit);

    private static TableFile ReadFile(ProblemDraft draft, TomlValue written)
    {
        var path = Path.GetFullPath(written.AsPath("A table"), draft.Folder);
        draft.Files.Add(path);
        return written.At.Locate(() => TableFile.Read(path));
    }

    private static Value ValueOf(Scope scope, double[] numbers, Labels? labels, Location use) => scope.Spend(numbers.Length)
        ? Value.Array(Array.ConvertAll(numbers, number => new Value(scope.Graph.Constant(number)) { Labels = labels }))
        : throw use.Error($"The columns in use are too long: the limit is {InputLimits.Show(InputLimits.ExpandedSize)} "
            + "numbers and operations.");
}
