using Brink.Problems;
using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;

namespace Brink.Cli.Results.Fronts;

/// <summary>How each variable changes along a front.</summary>
internal static class VariablesAlong
{
    private const int MostPlots = 30;
    private const int MostListed = 6;

    /// <param name="front">It has two points or more.</param>
    /// <param name="points">Those to plot.</param>
    public static IEnumerable<Block> Of(FrontView front, FrontPoint[] points)
    {
        var axes = front.Result.Problem.Layout.Space.Axes;
        double[][] taken = [.. axes.Select((_, i) => front.Points.Select(point => point.Entry.Variables[i]).ToArray())];
        Gauge?[] spans = [.. axes.Select((axis, i) => SpanOf(axis, taken[i]))];
        int[] plotted = [.. front.Varying.OrderByDescending(i => spans[i] is { } span ? span.To - span.From : 1)
            .Take(MostPlots).Order()];
        string?[] notes =
        [
            $"The diamond is the {front.ChosenAs}.{front.NoteOn(points)}",
            front.Objectives.Count > 2 ? "Each variable is plotted against the objective that it follows most closely." : null,
            plotted.Length < front.Varying.Length
                ? $"Of the {Figures.Count(front.Varying.Length)} that change, these {MostPlots} cover most of their ranges."
                : null,
            front.Varying.Length < axes.Length ? "A variable that is the same at every point has no plot." : null,
        ];
        return
        [
            new Charts([.. plotted.Select(i => Plot(front, points, i, taken[i]))]),
            new Paragraph(string.Join(' ', notes.OfType<string>())),
            new Table(
                ["Variable", "On the front", "Range"],
                [.. axes.Select((axis, i) => new[]
                {
                    axis.Variable.Name, TextOf(axis, front.Varying.Contains(i) ? taken[i] : [taken[i][0]]),
                    VariableText.RangeOf(axis),
                })])
            {
                Gauges = spans.Any(span => span is not null) ? ("Part of its range", spans) : null,
            },
        ];
    }

    private static Chart Plot(FrontView front, FrontPoint[] points, int place, double[] taken)
    {
        var variable = front.Result.Problem.Variables[place];
        var across = front.Objectives.Count == 2 ? 0
            : Enumerable.Range(0, front.Objectives.Count).MinBy(k => Roughness(points, place, k, variable.Choices is not null));
        var up = ChartAxis.For(variable.Name, taken.Min(), taken.Max()) with
        {
            // A log axis has ticks only at decades.
            IsLog = (variable.Scale == Scale.Log || variable.Series != ESeries.None) && taken.Max() > 10 * taken.Min(),
            IsWhole = variable.Integer,
        };
        Func<FrontPoint, double> value = point => point.Entry.Variables[place];
        if (variable.Choices is { } labels)
        {
            double[] used = [.. taken.Distinct().Order()];
            up = new("") { Labels = Array.ConvertAll(used, choice => labels[(int)choice - 1]) };
            value = point => Array.IndexOf(used, point.Entry.Variables[place]);
        }

        return new(variable.Name, front.AxisOf(across), up,
            front.Scatter(points, point => (point.Objectives[across], value(point))))
        {
            Shape = ChartShape.Square,
        };
    }

    // The variable's total variation, with the points in the objective's order.
    private static double Roughness(FrontPoint[] points, int place, int objective, bool isChoice)
    {
        double[] values = [.. points.OrderBy(point => point.Objectives[objective]).Select(point => point.Entry.Variables[place])];
        return values.Zip(values.Skip(1), (a, b) => isChoice && a != b ? 1 : Math.Abs(a - b)).Sum();
    }

    private static Gauge? SpanOf(Axis axis, double[] taken) =>
        VariableText.PlaceOf(axis, taken.Min()) is { } from && VariableText.PlaceOf(axis, taken.Max()) is { } to
            ? new(from, to)
            : null;

    private static string TextOf(Axis axis, double[] taken)
    {
        if (axis.Variable.Choices is not { } labels)
        {
            var digits = Figures.DigitsFor(taken.Min(), taken.Max(), FrontView.UsualDigits);
            var least = Figures.Number(taken.Min(), digits);
            return taken.Min() == taken.Max() ? $"always {least}" : $"{least} to {Figures.Number(taken.Max(), digits)}";
        }

        string[] used = [.. taken.Distinct().Select(choice => labels[(int)choice - 1])];
        return used.Length == 1 ? $"always {used[0]}"
            : used.Length <= MostListed ? string.Join(", ", used) : Figures.Count(used.Length, "choice");
    }
}
