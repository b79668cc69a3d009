using Brink.Numerics;

namespace Brink.Problems;

/// <summary>
/// One coordinate as a solver sees it. Bounds may be infinite. A discrete coordinate is rounded to a whole number before
/// its bounds are checked.
/// </summary>
/// <param name="Lower">The least coordinate allowed.</param>
/// <param name="Upper">The greatest coordinate allowed.</param>
/// <param name="IsDiscrete">Whether only whole numbers are evaluated.</param>
/// <param name="Start">The user's start, or else the middle of the window.</param>
/// <param name="Step">A first step size: the user's, or else 0.3 of the window.</param>
/// <param name="WindowLower">
/// With <paramref name="WindowUpper"/>, a finite range to sample: the bounds, or the surroundings of the start.
/// </param>
/// <param name="WindowUpper">The window's upper end.</param>
internal readonly record struct Dimension(
    double Lower, double Upper, bool IsDiscrete, double Start, double Step, double WindowLower, double WindowUpper)
{
    /// <summary>Whether it is a choice: discrete, from 0, and with every other value equally near.</summary>
    public bool IsUnordered { get; init; }

    public double Width => WindowUpper - WindowLower;

    /// <summary>Whether the window is the whole range.</summary>
    public bool IsBounded => WindowLower == Lower && WindowUpper == Upper;

    /// <summary>Maps a uniform number in [0, 1) onto the window, giving each whole number the same chance.</summary>
    public double Sample(double uniform) => IsDiscrete
        ? Math.Min(WindowLower + Math.Floor(uniform * (Width + 1)), WindowUpper)
        : Math.Min(WindowLower + (uniform * Width), WindowUpper);
}

/// <summary>
/// The coordinates that solvers search, with no names: one for each variable that is neither fixed nor computed from a hard
/// equality.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>The first step, as a share of the window.</summary>
    public const double StepShare = 0.3;

    /// <summary>People write 1e20 or more for "no bound", unless the other bound is huge too.</summary>
    public const double Endless = 1e20;

    private readonly AllowedRegion? _region;
    private readonly Lazy<PointNumbering?> _numbering;

    public SearchSpace(IReadOnlyList<Variable> variables, IReadOnlyList<LinearEquation> hardEquations)
    {
        Axes = [.. variables.Select(Axis.Of)];
        Equalities = hardEquations.Count > 0 ? new HardEqualities(Axes, hardEquations) : null;
        _region = Equalities is null ? null : new AllowedRegion(Axes, Equalities);
        HashSet<int> dependent = [.. Equalities?.Dependents.Select(variable => variable.Place) ?? []];
        VariableOf = Arrays.Indices(Axes.Length, i => !Axes[i].IsFixed && !dependent.Contains(i));
        Dimensions = VariableOf.Map(i => IsTied(i) ? _region!.Describe(i)
            : Describe(Axes[i], Axes[i].Lower, Axes[i].Upper, variables[i].Start));
        HasStart = Equalities is not null || VariableOf.Any(i => variables[i].Start is not null);
        IsPlain = Equalities is null && Axes.All(axis => axis.IsPlain);
        DistinctGroups = [.. DistinctGroup.PlacesIn(variables).Select(places =>
            DistinctGroup.Of(places.Map(place => Axes[place]), k => Array.BinarySearch(VariableOf, places[k])))];
        SeparateStarts();
        _numbering = new(() => PointNumbering.Of(Dimensions, DistinctGroups));
    }

    public Dimension[] Dimensions { get; }

    public int Count => Dimensions.Length;

    /// <summary>Null where there are none.</summary>
    public HardEqualities? Equalities { get; }

    /// <summary>Whether the start is better than a guess: the user gave some of it, or it meets hard equalities.</summary>
    public bool HasStart { get; }

    /// <summary>The arrays in which no value may repeat. Runs share these, so each moves points with its own copies.</summary>
    public DistinctGroup[] DistinctGroups { get; }

    /// <summary>
    /// How many different points there are; infinite unless all coordinates are discrete and bounded. Where they are too many to
    /// number, those with a repeat in a distinct array are counted too.
    /// </summary>
    public double PointCount => Numbering?.PointCount
        ?? Dimensions.Aggregate(1.0, (count, d) => count * (d.IsDiscrete ? d.Upper - d.Lower + 1 : double.PositiveInfinity));

    /// <summary>Null unless there are few enough points to try them all.</summary>
    public PointNumbering? Numbering => _numbering.Value;

    /// <summary>One for each variable, the fixed ones included.</summary>
    public Axis[] Axes { get; }

    /// <summary>Each coordinate's variable.</summary>
    public int[] VariableOf { get; }

    /// <summary>Whether the coordinates are the variables' values.</summary>
    public bool IsPlain { get; }

    /// <summary>The least change of a coordinate that the model can see there; 0 where nothing rounds.</summary>
    public double GapAt(int dimension, double coordinate) => Axes[VariableOf[dimension]].GapAt(coordinate);

    /// <summary>Whether a hard equality ties this variable to others.</summary>
    public bool IsTied(int place) => Equalities is not null && Array.BinarySearch(Equalities.Tied, place) >= 0;

    /// <summary>The variables at a point within the bounds, as the model sees them.</summary>
    public void ValuesAt(ReadOnlySpan<double> coordinates, Span<double> values)
    {
        var dimension = 0;
        for (var i = 0; i < Axes.Length; i++)
        {
            var isSearched = dimension < VariableOf.Length && VariableOf[dimension] == i;
            values[i] = Axes[i].ValueAt(isSearched ? coordinates[dimension++] : Axes[i].Lower);
        }

        Equalities?.Complete(values);
    }

    /// <summary>The same, in a new array.</summary>
    public double[] ValuesAt(ReadOnlySpan<double> coordinates)
    {
        var values = new double[Axes.Length];
        ValuesAt(coordinates, values);
        return values;
    }

    /// <summary>Draws a random point again, and says so, if it puts a dependent variable out of bounds.</summary>
    public bool Redraw(Span<double> coordinates, RandomSource random) => _region?.Redraw(this, coordinates, random) ?? false;

    /// <summary>A coordinate that keeps to a range of its axis.</summary>
    public static Dimension Describe(Axis axis, double lower, double upper, double? start)
    {
        var variable = axis.Variable;
        var bounded = double.IsFinite(upper - lower)
            && -lower < Endless * Math.Max(1, -upper) && upper < Endless * Math.Max(1, lower);
        var anchor = start is { } value ? Math.Clamp(axis.Nearest(value), lower, upper)
            : bounded ? (lower / 2) + (upper / 2)
            : Math.Clamp(0, lower, upper);
        var step = variable.InitialStep is { } given ? axis.StepAt(anchor, given)
            : StepShare * (bounded ? upper - lower : 2 * Math.Max(axis.IsDiscrete ? 5 : 1, Math.Abs(anchor)));

        var reach = axis.IsDiscrete ? Math.Ceiling(step / (2 * StepShare)) : step / (2 * StepShare);
        var (from, to) = bounded ? (lower, upper) : (Math.Max(lower, anchor - reach), Math.Min(upper, anchor + reach));
        var first = start is null ? (from / 2) + (to / 2) : anchor;
        return new(lower, upper, axis.IsDiscrete, axis.IsDiscrete ? Math.Floor(first) : first, step, from, to)
        {
            IsUnordered = axis.IsUnordered,
        };
    }

    // Elements without a start are spread evenly over their window, so a permutation starts as 1, 2, 3 and so on.
    private void SeparateStarts()
    {
        var x = Array.ConvertAll(Dimensions, dimension => dimension.Start);
        foreach (var group in DistinctGroups)
        {
            var count = group.Dimensions.Length;
            foreach (var (k, i) in group.Dimensions.Index())
            {
                var d = Dimensions[i];
                var missing = Math.Max(0, count - d.Width - 1);
                Dimensions[i] = d with
                {
                    WindowLower = Math.Max(d.Lower, d.WindowLower - missing),
                    WindowUpper = Math.Min(d.Upper, d.WindowUpper + missing),
                };
                x[i] = group.Axes[k].Variable.Start is null ? Dimensions[i].Sample((k + 0.5) / count) : x[i];
            }

            group.Separate(x);
            Array.ForEach(group.Dimensions, i => Dimensions[i] = Dimensions[i] with { Start = x[i] });
        }
    }
}
