using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;

namespace Brink.Cli.Results.Fronts;

/// <summary>The part of a report that shows the front as a whole.</summary>
internal static class FrontPage
{
    // With these, a page stays under 5 MB however many points, variables and constraints there are.
    private const int MostDots = 6000;
    private const int MostInAPlot = 1500;
    private const int MostLines = 120;
    private const int MostAlong = 250;

    // Seven objectives would take 21 plots.
    private const int MostPaired = 6;

    public static IEnumerable<Block> Of(RunOutcome outcome)
    {
        if (outcome.Result.Front.Count < 2)
        {
            return [];
        }

        var front = new FrontView(outcome);
        var along = front.Spread(MostAlong);
        return
        [
            new Heading("The front"), .. Plots(front), Ranges(front), .. FrontBlocks.Table(front),
            new Heading("Variables along the front"), .. VariablesAlong.Of(front, along),
            new Heading("Limits along the front"), .. LimitsAlong.Of(front, along),
        ];
    }

    private static IEnumerable<Block> Plots(FrontView front)
    {
        var count = front.Objectives.Count;
        if (count > 2)
        {
            var lines = front.Spread(MostLines);
            yield return new Charts([ParallelCoordinates(front, lines)]);
            yield return new Paragraph("Each line is one point. Lines that cross between two objectives show a conflict "
                + $"between them.{front.NoteOn(lines)}");
        }

        if (count > MostPaired)
        {
            yield break;
        }

        var points = front.Spread(Math.Min(MostInAPlot, MostDots / (count * (count - 1) / 2)));
        yield return new Charts(
        [
            .. from across in Enumerable.Range(0, count)
               from up in Enumerable.Range(across + 1, count - across - 1)
               select new Chart($"{front.NameOf(up)} against {front.NameOf(across)}", front.AxisOf(across), front.AxisOf(up),
                   front.Scatter(points, point => (point.Objectives[across], point.Objectives[up]), isNamed: count == 2))
               {
                   Shape = count == 2 ? ChartShape.Half : ChartShape.Square,
               },
        ]);
        yield return new Paragraph("None of these points beats another in every objective. "
            + $"The diamond is the {front.ChosenAs}.{front.NoteOn(points)}");
    }

    private static Table Ranges(FrontView front) => new(
        ["Objective", .. Column.Numerics("Best", "Worst", front.ChosenTitle)],
        [.. front.Objectives.Select((objective, k) => new[]
        {
            objective.Name, front.TextOf(k, front.BestIn(k)), front.TextOf(k, front.WorstIn(k)),
            front.TextOf(k, front.Chosen.Objectives[k]),
        })]);

    private static Chart ParallelCoordinates(FrontView front, FrontPoint[] points)
    {
        // The points hold each objective's best. Its worst is added, so that the scale is the whole front's.
        double[][] places = [.. front.Objectives.Select((objective, k) =>
            EvenSpread.Scaled([.. points.Select(point => point.Entry.Rows[k]), objective.Sign * front.WorstIn(k)]))];
        (double, double)[] LineOf(int point) => [.. places.Select((ofObjective, k) => (100 * ofObjective[point], (double)k))];
        return new("All objectives, in parallel coordinates", new("From the best to the worst (%)") { Range = (0, 100) },
            new("") { Labels = [.. front.Objectives.Select(objective => objective.Name)] },
        [
            .. points.Select((_, i) =>
                new Curve(i == 0 ? "Point of the front" : null, 0, LineOf(i)) { Style = CurveStyle.Faint }),
            new(front.ChosenTitle, 1, LineOf(Array.IndexOf(points, front.Chosen))),
        ]);
    }
}
