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
            var source = ReadFile(draft, entry.Value);
            if ((size += source.Text.Length) > InputLimits.DataFileBytes)
            {
                throw entry.Value.At.Error(
                    $"The data files are too large: the limit is {InputLimits.Show(InputLimits.DataFileBytes >> 20)} MB in all.");
            }

            // The header is the row that has the first column asked for, so a title above it needs no guessing.
            DataTable? table = null;
            draft.Scope.DefineTable(entry.Key, entry.At, (column, use) =>
            {
                if (table is null)
                {
                    draft.Tables.Add(table = DataTable.Find(source, column, use));
                }

                draft.Columns.Add((column, table.Read(column, use)));
                return ValueOf(draft.Scope, draft.Columns[^1].Values, use);
            });
        }
    }

    private static SourceText ReadFile(ProblemDraft draft, TomlValue written)
    {
        var path = Path.GetFullPath(written.AsPath("A table"), draft.Folder);
        var source = written.At.Locate(() => TextFile.Read(path, InputLimits.DataFileBytes));
        draft.Files.Add(path);
        return !source.Text.Contains('\0') ? source
            : throw written.At.Error("This is not a text file. In a spreadsheet program, save the sheet as CSV.");
    }

    private static Value ValueOf(Scope scope, double[] numbers, Location use) => scope.Spend(numbers.Length)
        ? Value.Array(Array.ConvertAll(numbers, number => new Value(scope.Graph.Constant(number))))
        : throw use.Error($"The columns in use are too long: the limit is {InputLimits.Show(InputLimits.ExpandedSize)} "
            + "numbers and operations.");
}
