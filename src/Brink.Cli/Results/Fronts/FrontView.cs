using Brink.Runs.Reports;
using Brink.Runs.Statistics;

namespace Brink.Cli.Results.Fronts;

/// <summary>A front that has a point, as tables and plots need it.</summary>
internal sealed class FrontView
{
    private const int LongestName = 40;

    private readonly int[] _ends;
    private readonly int _chosen;

    public FrontView(RunOutcome outcome)
    {
        Result = outcome.Result;
        ChosenAs = outcome.Picking is not { } picking ? "compromise" : picking.IsMet ? "picked" : "nearest miss";
        var places = Enumerable.Range(0, Points.Count);
        _ends = [.. Objectives.Select((_, k) => places.MinBy(i => Points[i].Entry.Rows[k]))];
        _chosen = places.First(i => Points[i] == Chosen);
        Varying = [.. Enumerable.Range(0, Result.Problem.Variables.Count)
            .Where(i => Points.Any(point => point.Entry.Variables[i] != Chosen.Entry.Variables[i]))];
    }

    public Result Result { get; }

    public IReadOnlyList<FrontPoint> Points => Result.Front;

    public IReadOnlyList<Objective> Objectives => Result.Problem.Objectives;

    /// <summary>The point that the result describes.</summary>
    public FrontPoint Chosen => Result.Chosen!;

    /// <summary>What to call that point.</summary>
    public string ChosenAs { get; }

    /// <summary>The places of the variables that differ between its points.</summary>
    public int[] Varying { get; }

    public string NameOf(int objective) => PlainText.Shorten(Objectives[objective].Name, LongestName);

    public double BestIn(int objective) => Points[_ends[objective]].Objectives[objective];

    public double WorstIn(int objective) => Points.MaxBy(point => point.Entry.Rows[objective])!.Objectives[objective];

    /// <summary>The objectives in which a point is the front's end.</summary>
    public IEnumerable<int> EndsAt(FrontPoint point) => Enumerable.Range(0, _ends.Length).Where(k => Points[_ends[k]] == point);

    /// <summary>The ends, the chosen point and evenly spread others, in the front's order.</summary>
    public FrontPoint[] Spread(int most) =>
        [.. EvenSpread.Of([.. Points.Select(point => point.Objectives)], most, [.. _ends, _chosen]).Select(i => Points[i])];
}
