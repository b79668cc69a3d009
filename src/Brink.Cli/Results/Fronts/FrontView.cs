using Brink.Runs.Reports;
using Brink.Runs.Reports.Pages;
using Brink.Runs.Statistics;

namespace Brink.Cli.Results.Fronts;

/// <summary>A front that has a point, as tables and plots need it.</summary>
internal sealed class FrontView
{
    public const int UsualDigits = 6;

    private const int LongestName = 24;

    // More points than this would hide each other as larger marks.
    private const int MostMarks = 300;

    // A smaller change of a variable, as a share of its size and of its range, is only rounding.
    private const double LeastChange = 1e-9;

    private readonly int[] _ends;
    private readonly int _chosen;

    public FrontView(RunOutcome outcome)
    {
        Result = outcome.Result;
        ChosenAs = outcome.ChosenAs;
        var places = Enumerable.Range(0, Points.Count);
        _ends = [.. Objectives.Select((_, k) => places.MinBy(i => Points[i].Entry.Rows[k]))];
        _chosen = places.First(i => Points[i] == Chosen);
        Varying = [.. Enumerable.Range(0, Result.Problem.Variables.Count).Where(Varies)];
    }

    public Result Result { get; }

    public IReadOnlyList<FrontPoint> Points => Result.Front;

    public IReadOnlyList<Objective> Objectives => Result.Problem.Objectives;

    /// <summary>The point that the result describes.</summary>
    public FrontPoint Chosen => Result.Chosen!;

    /// <summary>What to call that point.</summary>
    public string ChosenAs { get; }

    public string ChosenTitle => char.ToUpperInvariant(ChosenAs[0]) + ChosenAs[1..];

    /// <summary>The places of the variables that differ between its points.</summary>
    public int[] Varying { get; }

    public string NameOf(int objective) => PlainText.Shorten(Objectives[objective].Name, LongestName);

    public double BestIn(int objective) => Points[_ends[objective]].Objectives[objective];

    public double WorstIn(int objective) => Points.MaxBy(point => point.Entry.Rows[objective])!.Objectives[objective];

    /// <summary>The significant digits that tell an objective's values apart.</summary>
    public int DigitsOf(int objective, int usual = UsualDigits) =>
        Figures.DigitsFor(BestIn(objective), WorstIn(objective), usual);

    public string TextOf(int objective, double value) => Figures.Number(value, DigitsOf(objective));

    /// <summary>The objectives in which a point is the front's end.</summary>
    public IEnumerable<int> EndsAt(FrontPoint point) => Enumerable.Range(0, _ends.Length).Where(k => Points[_ends[k]] == point);

    /// <summary>The ends, the chosen point and evenly spread others, in the front's order.</summary>
    public FrontPoint[] Spread(int most) =>
        [.. EvenSpread.Of([.. Points.Select(point => point.Objectives)], most, [.. _ends, _chosen]).Select(i => Points[i])];

    /// <summary>A sentence to add where these are only some of the points.</summary>
    public string NoteOn(FrontPoint[] shown) => shown.Length == Points.Count ? ""
        : $" These are {Figures.Count(shown.Length)} of the {Figures.Count(Points.Count)} points, evenly spread.";

    /// <summary>It spans the whole front, so that all plots against one objective line up.</summary>
    public ChartAxis AxisOf(int objective)
    {
        double[] ends = [BestIn(objective), WorstIn(objective)];
        return ChartAxis.ForObjective(Objectives[objective], ends.Min(), ends.Max());
    }

    /// <summary>These points, with the chosen one marked.</summary>
    public Curve[] Scatter(FrontPoint[] shown, Func<FrontPoint, (double, double)> place, bool isNamed = false) =>
    [
        new(isNamed ? Result.Noise is null ? "Point of the front" : "Estimated point of the front" : null, 0,
            [.. shown.Select(place)])
        {
            Style = shown.Length > MostMarks ? CurveStyle.Dots : CurveStyle.Points,
        },
        new(isNamed ? ChosenTitle : null, 1, [place(Chosen)]) { Style = CurveStyle.Diamond },
    ];

    private bool Varies(int place)
    {
        var variable = Result.Problem.Variables[place];
        var chosen = Chosen.Entry.Variables[place];
        var least = LeastChange * Math.Min(Math.Abs(chosen), variable.Max - variable.Min);
        return Points.Any(point => Math.Abs(point.Entry.Variables[place] - chosen) > least);
    }
}
