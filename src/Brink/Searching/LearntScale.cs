namespace Brink.Searching;

/// <summary>
/// The surroundings of the best point, as wide in each variable as the evidence says. They are the windows until those prove
/// far too wide or too narrow. Parts draw points from them, and judge by them whether two points are near.
/// </summary>
internal sealed class LearntScale(UnitBox windows)
{
    /// <summary>A wider range often stands for no bound at all, so values near 1 are tried as well.</summary>
    public const double VastWidth = 1e6;

    // The surroundings are at least this many times a variable's size, as far as its range allows.
    private const double WidthInSizes = 4;

    // A box is kept while each scale is right within these factors. Starts should cover a range that is only a little wide.
    private const double MostShortfall = 10;
    private const double MostExcess = 300;

    private UnitBox? _learnt;

    public UnitBox Box => _learnt ?? windows;

    public bool IsLearnt => _learnt is not null;

    /// <summary>Takes the box in which a descent reached the best point.</summary>
    public void Learn(Evaluation best, UnitBox reached)
    {
        double Wanted(double x, int i) => reached.IsLog(i) ? Box.ScaleAt(i, x)
            : Math.Max(reached.ScaleAt(i, x), Math.Min(WidthInSizes * Math.Abs(x), windows.ScaleAt(i, x)));
        bool Fits(UnitBox box, double x, int i) =>
            box.ScaleAt(i, x) / Wanted(x, i) is > 1 / MostShortfall and < MostExcess;
        if (Arrays.AnyIndex(Box.Count, i => !Fits(Box, best.Coordinates[i], i)) || (IsLearnt && !Covers(best)))
        {
            var wanted = best.Coordinates.Map((x, i) => Fits(windows, x, i) ? windows.ScaleAt(i, x) : Wanted(x, i));
            _learnt = wanted.SequenceEqual(windows.ScalesAt(best)) ? null : windows.Around(best, wanted);
        }
    }

    /// <summary>Whether the learnt scales hold at a point, as far as its place can tell.</summary>
    public bool Covers(Evaluation point) => Array.TrueForAll(point.Coordinates.Map((x, i) =>
        Box.ScaleAt(i, x) == windows.ScaleAt(i, x) || Math.Abs(Box.ToUnit(i, x)) < MostShortfall), isNear => isNear);

    /// <summary>In the maximum norm, with any two labels of a choice 1 apart.</summary>
    public double Distance(Evaluation one, Evaluation other) => Distance(one.Coordinates, other.Coordinates);

    /// <summary>Between search coordinates.</summary>
    public double Distance(double[] one, double[] other)
    {
        var distance = 0.0;
        for (var i = 0; i < one.Length; i++)
        {
            var difference = Math.Abs(one[i] - other[i]);
            distance = Math.Max(distance, Box.HasOrder(i) ? difference / Box.ScaleAt(i, one[i]) : Math.Min(1, difference));
        }

        return distance;
    }
}
