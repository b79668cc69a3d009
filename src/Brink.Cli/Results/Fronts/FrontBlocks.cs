using Brink.Modeling.Text;
using Brink.Results;
using Brink.Runs.Reports;

namespace Brink.Cli.Results.Fronts;

/// <summary>What the terminal and the report both say of several objectives.</summary>
internal static class FrontBlocks
{
    private const int RowsBesideEnds = 7;
    private const int MostVariables = 6;
    private const int WidestOnTerminal = 110;
    private const int DigitsOfRule = 3;

    /// <summary>The summary's lines on the front and on the point shown.</summary>
    public static IEnumerable<(string, string)> Facts(RunOutcome outcome)
    {
        var result = outcome.Result;
        var basis = result.Noise is null ? "" : outcome.IsOfExperiments ? ", estimated" : ", estimated from replicates";
        yield return ("Front", result.Front.Count == 0 ? "empty" : Figures.Count(result.Front.Count, "point") + basis);
        if (outcome.HypervolumeShare is { } share)
        {
            yield return ("Hypervolume", $"{Figures.Fixed(share, 4)} of the best known");
        }

        if (ReasonFor(outcome) is { } reason)
        {
            yield return ("Shown", reason);
        }
    }

    /// <summary>A line for each objective at the result's point.</summary>
    public static string ObjectivesOf(Result result) => string.Join('\n', result.Problem.Objectives.Select((objective, k) =>
        $"{PlainText.Safe(objective.Name)} = {Figures.Number(result.Objectives[k])} ({Direction.Of(objective.IsMaximized)})"));

    /// <summary>The short table of the front, and how to see more of it.</summary>
    public static IEnumerable<Block> ForTerminal(RunOutcome outcome)
    {
        if (outcome.Result.Front.Count < 2)
        {
            return [];
        }

        var front = new FrontView(outcome);
        return [.. Table(front, WidestOnTerminal), new Paragraph(HintFor(front, outcome.RunFile))];
    }

    /// <summary>Some points of the front, with their variables if those are few and fit into so many columns.</summary>
    public static IEnumerable<Block> Table(FrontView front, int widest = int.MaxValue)
    {
        var shown = front.Spread(front.Objectives.Count + RowsBesideEnds);

        // An objective that is a variable needs no second column.
        var variables = Array.FindAll(front.Varying.Length <= MostVariables ? front.Varying : [],
            i => !front.Objectives.Index().Any(objective => objective.Item.Name == NameOf(i)
                && Array.TrueForAll(shown, point => point.Objectives[objective.Index] == point.Variables[i])));
        var table = With(variables);
        return
        [
            new Paragraph(shown.Length == front.Points.Count ? "The points of the front:"
                : $"{Figures.Count(shown.Length)} of the front's {Figures.Count(front.Points.Count)} points, evenly spread:"),
            WidthOf(table) <= widest ? table : With([]),
        ];

        Table With(int[] places) => new(
            ["Point", .. Column.Numerics([.. front.Objectives.Select(each => each.Name), .. places.Select(NameOf)])],
            [.. shown.Select(point => (string[])
            [
                RoleOf(front, point), .. point.Objectives.Select((value, k) => front.TextOf(k, value)),
                .. places.Select(i => point.Variables.LabelAt(i) ?? Figures.Number(point.Variables[i], DigitsOf(i))),
            ])]);

        int DigitsOf(int variable) => Figures.DigitsFor(
            shown.Min(point => point.Variables[variable]), shown.Max(point => point.Variables[variable]), FrontView.UsualDigits);

        string NameOf(int variable) => front.Result.Problem.Variables[variable].Name;
    }

    // Two spaces part the columns.
    private static int WidthOf(Table table) =>
        table.Columns.Select((column, i) => table.Rows.Select(row => row[i]).Append(column.Title).Max(PlainText.Width) + 2).Sum();

    private static string? ReasonFor(RunOutcome outcome) => outcome.Picking switch
    {
        { IsMet: true, Rule: var rule } =>
            $"the best in {outcome.Result.Problem.Objectives[0].Name} among the points that meet {rule}",
        null when outcome.Result.Front.Count > 1 => $"a compromise, since {Compromise.Reason}",
        _ => null,
    };

    private static string RoleOf(FrontView front, FrontPoint point) => string.Join(", ",
        front.EndsAt(point).Select((k, place) => place == 0 ? $"best {front.NameOf(k)}" : front.NameOf(k))
            .Prepend(point == front.Chosen ? front.ChosenAs : null).OfType<string>());

    private static string HintFor(FrontView front, string? runFile)
    {
        if (runFile is null)
        {
            return "For every point add --front front.csv, and for plots --report front.html. With --run FILE, "
                + "brink show can pick other points afterwards.";
        }

        // The limit is rounded towards the worse side, so that the point from which it is taken meets it.
        var objective = front.Objectives[1];
        var cost = front.Points[front.Points.Count / 2].Entry.Rows[1];
        var digits = front.DigitsOf(1, DigitsOfRule);
        var unit = cost == 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(cost))) + 1 - digits);
        var limit = objective.Sign * (unit > 0 ? (Math.Floor(cost / unit) + 1) * unit : cost);
        var rule = $"{objective.Name} {(objective.IsMaximized ? ">=" : "<=")} {Figures.Number(limit, digits)}";
        var show = $"brink show {ShellWord.Of(runFile)}";
        return $"For every point, and plots: {show} --front front.csv --report front.html\n"
            + $"For another point: {show} --pick {ShellWord.Of(rule)}";
    }
}
