using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>
/// Divides every coordinate by a scale, so that no part of the search sees the user's units. At first each window runs from 0
/// to 1. Where that proves far too wide or too narrow, <see cref="Around"/> gives a box that fits.
/// </summary>
internal sealed class UnitBox
{
    // Over a narrower range a logarithm is too nearly straight to make a difference.
    private const double LeastLogRatio = 5;

    // A lower bound under this stands for zero.
    private const double LeastLogBound = 1e-100;

    // A move of this share of a coordinate survives rounding.
    private const double LeastRelativeMove = 4.5e-16;

    // A distinct array with at most this many values an element is an arrangement, in which slopes mean nothing.
    private const int MostArrangedValues = 5;

    // One with more elements than this has too many swaps to give each a descent.
    private const int MostSwappedElements = 6;

    private readonly SolverContext _context;
    private readonly int[]?[] _arrangementOf;
    private readonly Dimension[] _dimensions;
    private readonly Mapping[] _mappings;

    /// <param name="context">The problem's shape.</param>
    /// <param name="takesLogs">Whether real variables with a wide, positive range are scaled by their logarithm.</param>
    public UnitBox(SolverContext context, bool takesLogs = false)
        : this(context, Array.ConvertAll(context.Dimensions, d => takesLogs && SuitsLogs(d)
            ? new Mapping(d.Lower, Math.Log(d.Upper / d.Lower), IsLog: true)
            : WindowOf(d)))
    {
    }

    private UnitBox(SolverContext context, Mapping[] mappings)
    {
        _context = context;
        _dimensions = context.Dimensions;
        _mappings = mappings;
        Lower = _dimensions.Map((d, i) => ToUnit(i, d.Lower));
        Upper = _dimensions.Map((d, i) => ToUnit(i, d.Upper));
        Grid = _dimensions.Map((d, i) => d.IsDiscrete ? 1 / mappings[i].Scale : 0);
        Discrete = Arrays.Indices(Count, IsDiscrete);
        _arrangementOf = new int[]?[Count];
        foreach (var group in context.DistinctGroups)
        {
            var isCrowded = Array.TrueForAll(group, i =>
                IsUnordered(i) || _dimensions[i].Upper - _dimensions[i].Lower < MostArrangedValues * group.Length);
            Array.ForEach(isCrowded ? group : [], i => _arrangementOf[i] = group);
        }

        Labelled = Array.FindAll(Discrete, i => !HasOrder(i));
        Choices = Array.FindAll(Labelled, i => _arrangementOf[i] is not { Length: > MostSwappedElements });
    }

    public int Count => _dimensions.Length;

    /// <summary>The bounds, which lie outside the window or are infinite where the problem gives no range.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The distance between a discrete coordinate's values; 0 for a real one.</summary>
    public double[] Grid { get; }

    public int[] Discrete { get; }

    /// <summary>The coordinates whose values are only labels: choices, and the elements of an arrangement.</summary>
    public int[] Labelled { get; }

    /// <summary>Those of them whose other labels can all be tried in turn, which leaves out long arrangements.</summary>
    public int[] Choices { get; }

    public bool HasReals => Discrete.Length < Count;

    public bool HasLogs => Array.Exists(_mappings, mapping => mapping.IsLog);

    public bool IsDiscrete(int i) => Grid[i] > 0;

    public bool IsUnordered(int i) => _dimensions[i].IsUnordered;

    /// <summary>Whether it is not among <see cref="Labelled"/>, so that it has slopes and distances.</summary>
    public bool HasOrder(int i) => !IsUnordered(i) && _arrangementOf[i] is null;

    public bool IsLog(int i) => _mappings[i].IsLog;

    /// <summary>The change of coordinate that one unit makes there.</summary>
    public double ScaleAt(int i, double coordinate) => _mappings[i].Scale * (IsLog(i) ? coordinate : 1);

    public double[] ScalesAt(Evaluation point) => point.Coordinates.Map((x, i) => ScaleAt(i, x));

    /// <summary>A box with these scales around a point. A variable whose scale stays the same keeps its place.</summary>
    public UnitBox Around(Evaluation point, double[] scales) => new(_context, point.Coordinates.Map((x, i) =>
    {
        ref readonly var d = ref _dimensions[i];
        var origin = Math.Max(d.Lower, Math.Min(x - (scales[i] / 2), d.Upper - scales[i]));
        return scales[i] == ScaleAt(i, x) ? _mappings[i]
            : scales[i] == d.Width && d.IsBounded ? WindowOf(d)
            : new(d.IsDiscrete ? Math.Floor(origin) : origin, scales[i]);
    }));

    public double ToUnit(int i, double coordinate)
    {
        var (origin, scale, isLog) = _mappings[i];
        return (isLog ? Math.Log(coordinate / origin) : coordinate - origin) / scale;
    }

    public double[] ToUnit(double[] x)
    {
        var units = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            units[i] = ToUnit(i, x[i]);
        }

        return units;
    }

    public Evaluation ToUnit(Evaluation point) => point with { X = ToUnit(point.Coordinates) };

    /// <summary>The same point as another box has it.</summary>
    public double[] Take(double[] x, UnitBox other) => other == this ? x
        : x.Map((unit, i) => _mappings[i] == other._mappings[i] ? unit : ToUnit(i, other.FromUnit(i, unit)));

    public Evaluation Take(Evaluation point, UnitBox other) => other == this ? point : ToUnit(point);

    /// <summary>The nearest allowed coordinate. A bound is met exactly.</summary>
    public double FromUnit(int i, double unit)
    {
        ref readonly var d = ref _dimensions[i];
        var (origin, scale, isLog) = _mappings[i];
        var coordinate = isLog ? origin * Math.Exp(unit * scale) : origin + (unit * scale);
        coordinate = unit >= Upper[i] ? d.Upper : unit <= Lower[i] ? d.Lower : Math.Clamp(coordinate, d.Lower, d.Upper);
        return d.IsDiscrete ? Math.Round(coordinate) : coordinate;
    }

    public double[] FromUnit(double[] x) => x.Map((unit, i) => FromUnit(i, unit));

    public double Snap(int i, double unit) => IsDiscrete(i) ? ToUnit(i, FromUnit(i, unit)) : Math.Clamp(unit, Lower[i], Upper[i]);

    /// <summary>
    /// The other values at a distance from one. Of a label that is every other label. Otherwise it is the nearest allowed value
    /// on each side, which on a grid is at least one step away.
    /// </summary>
    public double[] Neighbours(int i, double unit, double distance = 0)
    {
        var step = Math.Max(distance, Grid[i]);
        var d = _dimensions[i];
        double[] values = HasOrder(i)
            ? [Snap(i, unit - step), Snap(i, unit + step)]
            : Arrays.Of((int)(d.Upper - d.Lower) + 1, k => ToUnit(i, d.Lower + k));
        return Array.FindAll(values, value => value != unit);
    }

    /// <summary>The points that differ from one by a neighbouring value of one of some discrete coordinates.</summary>
    public IEnumerable<double[]> Neighbours(double[] x, int[] coordinates) =>
        coordinates.SelectMany(i => Neighbours(i, x[i]).Select(value =>
        {
            double[] moved = [.. x];
            Assign(moved, i, value);
            return moved;
        }));

    /// <summary>Sets a coordinate or a unit. In an arrangement, the element that had the value gets the old one.</summary>
    public void Assign(double[] x, int i, double value)
    {
        foreach (var other in _arrangementOf[i] ?? [])
        {
            x[other] = x[other] == value ? x[i] : x[other];
        }

        x[i] = value;
    }

    /// <summary>Whether two points of one box agree in every label.</summary>
    public bool HaveSameLabels(double[] one, double[] other) => Array.TrueForAll(Labelled, i => one[i] == other[i]);

    /// <summary>In the maximum norm, with any two labels of a choice 1 apart.</summary>
    public double Distance(double[] one, double[] other)
    {
        var distance = HaveSameLabels(one, other) ? 0.0 : 1;
        for (var i = 0; i < one.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(one[i] - other[i]));
        }

        return distance;
    }

    /// <summary>The coordinate's size in the user's own terms, in units: rounding errors are proportional to it.</summary>
    public double Magnitude(int i, double unit)
    {
        var (origin, scale, isLog) = _mappings[i];
        return isLog ? 1 / scale : Math.Abs((origin / scale) + unit);
    }

    /// <summary>The least move that the model can see.</summary>
    public double Gap(int i, double unit)
    {
        var x = FromUnit(i, unit);
        return IsDiscrete(i) ? Grid[i] : GapAt(i, x) / ScaleAt(i, x);
    }

    /// <summary>The least change of a coordinate that the model can see.</summary>
    public double GapAt(int i, double coordinate) =>
        Math.Max(_context.GapAt(i, coordinate), LeastRelativeMove * Math.Abs(coordinate));

    public double Random(int i, RandomSource random) => _mappings[i] == WindowOf(_dimensions[i])
        ? ToUnit(i, _dimensions[i].Sample(random.Uniform()))
        : Snap(i, random.Uniform());

    /// <summary>A uniform point. Where a range is open, the box is stretched by the given factor.</summary>
    public double[] Random(RandomSource random, double stretch = 1)
    {
        var units = _dimensions.Map((d, i) =>
            d.IsBounded ? Random(i, random) : Reflect(i, 0.5 + (stretch * (random.Uniform() - 0.5))));
        if (_context.DistinctGroups.Length > 0 && FromUnit(units) is var drawn)
        {
            _context.RedrawRepeats(drawn, random);
            units = ToUnit(drawn);
        }

        return _context.HasHardEqualities && FromUnit(units) is var x && _context.Redraw(x, random) ? ToUnit(x) : units;
    }

    /// <summary>The nearest allowed value to the mirror image of one that is out of bounds.</summary>
    public double Reflect(int i, double unit) =>
        Snap(i, unit < Lower[i] ? (2 * Lower[i]) - unit : unit > Upper[i] ? (2 * Upper[i]) - unit : unit);

    private static bool SuitsLogs(Dimension d) =>
        d is { IsDiscrete: false, IsBounded: true, Lower: > LeastLogBound } && d.Upper >= LeastLogRatio * d.Lower;

    private static Mapping WindowOf(Dimension d) => new(d.WindowLower, d.Width);

    // unit = (x − origin) / scale, or ln(x / origin) / scale.
    private readonly record struct Mapping(double Origin, double Scale, bool IsLog = false);
}
