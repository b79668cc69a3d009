using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;

namespace Brink.Cli.Results.Fronts;

/// <summary>Which inequalities and bounds hold a front back, and where.</summary>
internal static class LimitsAlong
{
    // A short run, or one on a grid of values, comes near a limit but seldom onto it.
    private const double NearShare = 0.05;
    private const int MostPlotted = 12;

    // Marks that are nearer than this share of the axis hide each other.
    private const int MarksInARow = 70;

    private enum Nearness
    {
        Clear,
        Near,
        On,
    }

    /// <param name="front">It has two points or more.</param>
    /// <param name="points">Those to look at.</param>
    public static IEnumerable<Block> Of(FrontView front, FrontPoint[] points)
    {
        Limit[] constraints = [.. Constraints(front, points)];
        Limit[] binding = [.. constraints.Where(limit => limit.Reached > 0).OrderByDescending(limit => limit.Reached),
            .. Bounds(front, points).Where(limit => limit.Reached > 0).OrderByDescending(limit => limit.Reached)];
        var near = Figures.Percent(NearShare);
        if (binding.Length > 0)
        {
            var objectives = Enumerable.Range(0, front.Objectives.Count == 2 ? 1 : front.Objectives.Count);
            yield return new Charts([.. objectives.Select(k => Plot(front, points, [.. binding.Take(MostPlotted)], k))]);
            yield return new Paragraph("Where a limit binds, loosening it may move the front. A constraint is near when its "
                + $"margin is within {near} of its usual size.{front.NoteOn(points)}"
                + (binding.Length > MostPlotted ? $" The plots have the table's first {MostPlotted} limits." : ""));
            var places = objectives.Select(k => new Column($"Where, in {front.NameOf(k)}"));
            yield return new Table(
                ["Limit", .. Column.Numerics("Points on it", "Points near it"), .. places],
                [.. binding.Select(limit => (string[])
                [
                    limit.Name, ShareOf(limit, Nearness.On), ShareOf(limit, Nearness.Near),
                    .. objectives.Select(k => RangeOf(front, points.Where((_, i) => limit.At[i] != Nearness.Clear), k)),
                ])]);
        }
        else
        {
            yield return new Paragraph($"No inequality or bound binds at any point.{front.NoteOn(points)}");
        }

        if (constraints.Where(limit => limit.Reached == 0).Select(limit => limit.Name).ToArray() is [_, ..] clear)
        {
            yield return new Paragraph($"With room at every point: {string.Join(", ", clear)}.");
        }

        if (front.Result.Constraints.Any(constraint => constraint.Kind != ConstraintKind.Inequality))
        {
            yield return new Paragraph("Equalities always bind and pass/fail constraints have no margin, so both are left out.");
        }
    }

    private static IEnumerable<Limit> Constraints(FrontView front, FrontPoint[] points) =>
        from constraint in front.Result.Constraints.Index()
        where constraint.Item.Kind == ConstraintKind.Inequality
        select new Limit(constraint.Item.Name, Array.ConvertAll(points, point => point.Constraints[constraint.Index] switch
        {
            { Active: true } => Nearness.On,
            { RelativeMargin: <= NearShare } => Nearness.Near,
            _ => Nearness.Clear,
        }));

    // A variable of two values is always at one bound or the other.
    private static IEnumerable<Limit> Bounds(FrontView front, FrontPoint[] points) =>
        from axis in front.Result.Problem.Layout.Space.Axes.Index()
        where !axis.Item.IsDiscrete || axis.Item.Upper - axis.Item.Lower > 1
        let ends = Array.ConvertAll(points, point => VariableText.BoundAt(point.Surroundings, axis.Index))
        from end in ends.Distinct().Where(end => end.Length > 0)
        select new Limit($"{axis.Item.Variable.Name} at {end}",
            Array.ConvertAll(ends, at => at == end ? Nearness.On : Nearness.Clear));

    private static Chart Plot(FrontView front, FrontPoint[] points, Limit[] limits, int objective)
    {
        var chosen = front.Chosen.Objectives[objective];
        var bins = EvenSpread.Scaled(Array.ConvertAll(points, point => point.Objectives[objective]));
        Curve Marks(string label, int ink, Nearness nearness) => new(label, ink,
        [
            .. limits.SelectMany((limit, row) => Enumerable.Range(0, points.Length).Where(i => limit.At[i] == nearness)
                .DistinctBy(i => (int)(bins[i] * MarksInARow)).Select(i => (points[i].Objectives[objective], (double)row))),
        ])
        { Style = nearness == Nearness.On ? CurveStyle.Marks : CurveStyle.Points };
        Curve[] curves =
        [
            Marks("Near the limit", Palette.Neutral, Nearness.Near), Marks("On the limit", 0, Nearness.On),
            new(front.ChosenTitle, 1, [(chosen, -1), (chosen, limits.Length)]) { Style = CurveStyle.Guide },
        ];
        return new($"Limits that bind, against {front.NameOf(objective)}", front.AxisOf(objective),
            new("") { Labels = Array.ConvertAll(limits, limit => limit.Name) },
                Array.FindAll(curves, curve => curve.Points.Count > 0));
    }

    private static string ShareOf(Limit limit, Nearness nearness) =>
        Figures.Percent((double)limit.At.Count(each => each == nearness) / limit.At.Length);

    private static string RangeOf(FrontView front, IEnumerable<FrontPoint> points, int objective)
    {
        double[] values = [.. points.Select(point => point.Objectives[objective])];
        return string.Join(" to ",
            new[] { values.Min(), values.Max() }.Select(value => front.TextOf(objective, value)).Distinct());
    }

    private sealed record Limit(string Name, Nearness[] At)
    {
        public int Reached { get; } = At.Count(nearness => nearness != Nearness.Clear);
    }
}
