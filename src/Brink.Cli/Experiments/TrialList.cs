using Brink.Modeling.Text;
using Brink.Problems;
using Brink.Runs.Reports;

namespace Brink.Cli.Experiments;

/// <summary>Trials for people, for scripts, and as a table to fill in.</summary>
internal sealed class TrialList(ProblemLayout layout, IReadOnlyList<Trial> trials)
{
    private const int MostIdsListed = 12;

    /// <summary>Such as "3, 7 to 12".</summary>
    public static string Ids(IEnumerable<long> ids)
    {
        string[] runs = [.. ids.Index().GroupBy(each => each.Item - each.Index, each => TypedNumber.Text(each.Item))
            .Select(run => run.Count() > 2 ? $"{run.First()} to {run.Last()}" : string.Join(", ", run))];
        return string.Join(", ", runs.Take(MostIdsListed)) + (runs.Length > MostIdsListed ? ", ..." : "");
    }

    public Table ToTable() => new(
        [
            Column.Numeric(new PointColumns(layout).Free("id")),
            .. layout.Parts.Variables.Select(variable => new Column(variable.Name, variable.Choices is null)),
        ],
        [.. trials.Select(RowOf)]);

    public string ToJson(string run) => JsonText.Of(json =>
    {
        json.Objects("trials", trials, trial =>
        {
            json.WriteNumber("id", trial.Number);
            json.Object("variables", () =>
            {
                foreach (var slot in layout.Names.Variables)
                {
                    slot.Write(json, place =>
                    {
                        if (trial.Point.LabelAt(place) is { } label)
                        {
                            json.WriteStringValue(label);
                        }
                        else
                        {
                            json.Number(ValueOf(trial, place));
                        }
                    });
                }
            });
        });
        json.WriteString("run", run);
    });

    public void WriteCsv(TextWriter writer)
    {
        var columns = new PointColumns(layout);
        CsvFile.Write(writer, [columns.Free("id"), .. columns.Names, columns.Free("failure")], trials.Select(trial =>
            columns.Cells([.. trial.Point.Select((_, i) => ValueOf(trial, i))], trial.Outputs.Values).Prepend(trial.Number)
                .Append(null)));
    }

    // A pending trial may have a label that the problem has dropped since.
    private double ValueOf(Trial trial, int place) =>
        layout.Parts.Variables[place].Choices is not null && trial.Point[place] == 0 ? double.NaN : trial.Point[place];

    private string[] RowOf(Trial trial) => [TypedNumber.Text(trial.Number), .. trial.Point.Select((_, i) => TextOf(trial, i))];

    private string TextOf(Trial trial, int place) =>
        trial.Point.LabelAt(place) ?? (double.IsNaN(ValueOf(trial, place)) ? "(dropped)" : TypedNumber.Text(trial.Point[place]));
}
