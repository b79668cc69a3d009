using Brink.Modeling.Text;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Modeling.Data;

/// <summary>
/// Reads a table with a column for each of a problem's variables and outputs, and ignores its other columns. Values may lie off
/// a grid or outside the bounds. A table with any row that cannot be used is refused whole.
/// </summary>
internal sealed class PointsTable
{
    private const int MostColumnsNamed = 10;

    // Shorter names are all within a slip of each other.
    private const int ShortestMisspelt = 4;

    private readonly ProblemLayout _layout;
    private readonly DataTable _table;
    private readonly string[] _names;
    private readonly PointColumn?[] _variables;
    private readonly PointColumn?[] _outputs;
    private readonly PointColumn? _id;
    private readonly PointColumn? _failure;
    private readonly bool _answersTrials;
    private readonly string[] _otherTitles;

    private PointsTable(string path, ProblemLayout layout, bool hasOutputs, bool answersTrials)
    {
        _layout = layout;
        var names = layout.Names;
        _names = [.. names.Variables.Concat(hasOutputs ? names.Outputs : []).SelectMany(slot => slot.Elements)
            .Select(e => e.Name)];
        string[] titles = [.. _names, OwnTitle("id", names), OwnTitle("failure", names)];
        var file = TableFile.Read(path);
        _table = file.Find(titles)
            ?? throw new InvalidInputException(DataTable.NoSuchColumn(path, file.LikeliestHeadings(), titles[0]));
        var places = _table.ColumnsOf(titles);
        var columns = Array.ConvertAll(places, place => place is { } column ? new PointColumn(_table, column) : null);
        _variables = columns[..names.VariableCount];
        _outputs = columns[names.VariableCount..^2];
        _id = columns[^2];
        _answersTrials = answersTrials;
        _failure = hasOutputs ? columns[^1] : null;
        _otherTitles = [.. _table.Titles.Where((_, column) => !places.Contains(column))];
    }

    // A fixed variable needs no column.
    private IEnumerable<string> AbsentVariables =>
        _variables.Index().Where(each => each.Item is null && !_layout.Space.Axes[each.Index].IsFixed)
            .Select(each => _names[each.Index]);

    private IEnumerable<string> AbsentOutputs =>
        _outputs.Index().Where(each => each.Item is null).Select(each => _names[_variables.Length + each.Index]);

    /// <summary>The title of a column of Brink's own, which gives way to the user's names.</summary>
    public static string OwnTitle(string title, NameTable names) =>
        names.Variables.Concat(names.Outputs).Any(slot => slot.Name == title) ? OwnTitle(title + "_", names) : title;

    /// <summary>Rows that give every variable. Their outputs are not read.</summary>
    public static List<TableRow> ReadPoints(string path, Problem problem)
    {
        var table = new PointsTable(path, problem.Layout, hasOutputs: false, answersTrials: false);
        table.Require(table.AbsentVariables);
        return table.Rows(table.Read);
    }

    /// <summary>Rows that give every variable, and either a failure or all that the problem needs of the outputs.</summary>
    public static List<KnownPoint> ReadKnown(string path, Problem problem)
    {
        var table = new PointsTable(path, problem.Layout, hasOutputs: true, answersTrials: false);
        table.Require(table.AbsentVariables.Concat(table.AbsentOutputs));
        return [.. table.Rows(table.ReadWhole).Where(row => !CellWords.IsWithdrawal(row.Failure))
            .Select(row => new KnownPoint(row.Variables, row.Outputs) { Failure = row.Failure })];
    }

    /// <summary>Rows that may lack outputs, and variables too if they have an id.</summary>
    public static List<TableRow> ReadResults(string path, Problem problem, Action<string>? warn)
    {
        var table = new PointsTable(path, problem.Layout, hasOutputs: true, answersTrials: true);
        table.Require(table._id is null ? table.AbsentVariables : [],
            " Give each row its settings, or its trial's number as 'id'.");
        var hasResults = Array.Exists(table._outputs, column => column is not null) || table._failure is not null;
        table.Require(hasResults ? [] : table.AbsentOutputs);
        table.Require(table.AbsentVariables.Concat(table.AbsentOutputs).Where(table.IsMisspelt));
        var absent =
            table.AbsentOutputs.Concat(Array.Exists(table._variables, column => column is not null) ? table.AbsentVariables : []);
        var rows = table.Rows(table.Read);
        if (absent.Take(MostColumnsNamed).Select(name => Location.Quote(name)).ToList() is [_, ..] listed)
        {
            warn?.Invoke($"{Path.GetFileName(path)} has no column {string.Join(" or ", listed)}, so it tells nothing of that.");
        }

        return rows;
    }

    private bool IsMisspelt(string name) =>
        name.Length >= ShortestMisspelt && Spelling.Nearest(name, _otherTitles.Select(Headings.NameOf)) is not null;

    private void Require(IEnumerable<string> absent, string advice = "")
    {
        if (absent.FirstOrDefault() is { } name)
        {
            var hint = Spelling.Nearest(name, _otherTitles) is { } near ? $" Is it {Location.Quote(near)}? Then rename that."
                : advice;
            throw _table.HeaderAt.Error($"The table has no column {Location.Quote(name)}.{hint}");
        }
    }

    private List<TableRow> Rows(Func<int, TableRow> read) => BadRows.RefuseAll(_table.Rows, read);

    private TableRow Read(int row)
    {
        var at = _table.Cells.At(row, 0);
        var id = _answersTrials ? _id?.Id(row) : _id?.TryId(row);
        var axes = _layout.Space.Axes;
        double[] variables = [.. _variables.Select((column, i) => column?.Variable(row, axes[i].Variable) ?? double.NaN)];
        for (var i = 0; (id is null || !_answersTrials) && i < variables.Length; i++)
        {
            variables[i] = !double.IsNaN(variables[i]) ? variables[i]
                : axes[i].IsFixed ? axes[i].ValueAt(axes[i].Lower)
                : throw _variables[i]?.Error(row, "there is no value. Fill it in, or delete the row.")
                    ?? at.Error(Invariant($"Row {at.Line} has no id, so it needs a column {Location.Quote(_names[i])}."));
        }

        return new(at, variables, Array.ConvertAll(_outputs, column => column?.Output(row) ?? double.NaN))
        {
            Id = id,
            Failure = FailureIn(row),
        };
    }

    // A false verdict may explain why a number is missing.
    private TableRow ReadWhole(int row)
    {
        var read = Read(row);
        var mayLackSome = _layout.VerdictRows is not [] && Array.Exists(read.Outputs, double.IsFinite);
        return read.Failure is null && !mayLackSome && Array.FindIndex(read.Outputs, double.IsNaN) is >= 0 and var missing
            ? throw _outputs[missing]!.Error(row, "there is no value. Fill it in, write 'failed', or delete the row.")
            : read;
    }

    private string? FailureIn(int row)
    {
        const string Failed = "failed";
        var said = _failure?.Text(row) ?? "";
        string[] outputs = [.. _outputs.OfType<PointColumn>().Select(column => column.Text(row))];
        return !CellWords.IsMissing(said) && said != "0" && CellWords.Truth(said) != false
            ? said == "1" || CellWords.Truth(said) == true ? Failed : said
            : Array.Exists(outputs, CellWords.IsFailure)
                || (outputs is not [] && Array.TrueForAll(outputs, CellWords.IsNotANumber))
            ? Failed
            : null;
    }
}
