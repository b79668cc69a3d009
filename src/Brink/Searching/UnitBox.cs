using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>Scales every coordinate's window to run from 0 to 1, so that no part of the search sees the user's units.</summary>
internal sealed class UnitBox
{
    // Over a narrower range a logarithm is too nearly straight to make a difference.
    private const double LeastLogRatio = 5;

    // A lower bound under this stands for zero.
    private const double LeastLogBound = 1e-100;

    private readonly SolverContext _context;
    private readonly Dimension[] _dimensions;
    private readonly bool[] _isLog;
    private readonly double[] _scales;

    /// <param name="context">The problem's shape.</param>
    /// <param name="takesLogs">Whether real variables with a wide, positive range are scaled by their logarithm.</param>
    /// <param name="zoom">By how much the real variables are magnified.</param>
    public UnitBox(SolverContext context, bool takesLogs = false, double zoom = 1)
    {
        _context = context;
        _dimensions = context.Dimensions;
        _isLog = [.. _dimensions.Select(d =>
            takesLogs && d is { IsDiscrete: false, IsBounded: true, Lower: > LeastLogBound }
            && d.Upper >= LeastLogRatio * d.Lower)];
        _scales =
            [.. _dimensions.Select((d, i) => _isLog[i] ? Math.Log(d.Upper / d.Lower) : d.IsDiscrete ? d.Width : d.Width / zoom)];
        Lower = [.. _dimensions.Select((d, i) => ToUnit(i, d.Lower))];
        Upper = [.. _dimensions.Select((d, i) => ToUnit(i, d.Upper))];
        Grid = [.. _dimensions.Select(d => d.IsDiscrete ? 1 / d.Width : 0)];
        Discrete = [.. Enumerable.Range(0, Count).Where(IsDiscrete)];
    }

    public int Count => _dimensions.Length;

    /// <summary>The bounds, which lie outside the window or are infinite where the problem gives no range.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The distance between a discrete coordinate's values; 0 for a real one.</summary>
    public double[] Grid { get; }

    public int[] Discrete { get; }

    public bool HasReals => Discrete.Length < Count;

    public bool HasLogs => _isLog.Contains(true);

    public bool IsDiscrete(int i) => Grid[i] > 0;

    public double WidthOf(int i) => _dimensions[i].Width;

    public double ToUnit(int i, double coordinate) =>
        (_isLog[i] ? Math.Log(coordinate / _dimensions[i].Lower) : coordinate - _dimensions[i].WindowLower) / _scales[i];

    public double[] ToUnit(double[] x) => [.. x.Select((coordinate, i) => ToUnit(i, coordinate))];

    public Evaluation ToUnit(Evaluation point) => point with { X = ToUnit(point.X) };

    /// <summary>The same point as another box has it.</summary>
    public double[] Take(double[] x, UnitBox other) => other == this ? x : [.. x.Select((unit, i) =>
        _isLog[i] == other._isLog[i] && _scales[i] == other._scales[i] ? unit : ToUnit(i, other.FromUnit(i, unit)))];

    public Evaluation Take(Evaluation point, UnitBox other) => other == this ? point : point with { X = Take(point.X, other) };

    /// <summary>The nearest allowed coordinate. A bound is met exactly.</summary>
    public double FromUnit(int i, double unit)
    {
        ref readonly var d = ref _dimensions[i];
        var coordinate = _isLog[i] ? d.Lower * Math.Exp(unit * _scales[i]) : d.WindowLower + (unit * _scales[i]);
        coordinate = unit >= Upper[i] ? d.Upper : Math.Clamp(coordinate, d.Lower, d.Upper);
        return d.IsDiscrete ? Math.Round(coordinate) : coordinate;
    }

    public double[] FromUnit(double[] x) => [.. x.Select((unit, i) => FromUnit(i, unit))];

    public double Snap(int i, double unit) => IsDiscrete(i) ? ToUnit(i, FromUnit(i, unit)) : Math.Clamp(unit, Lower[i], Upper[i]);

    /// <summary>The coordinate's size in the user's own terms, in windows: rounding errors are proportional to it.</summary>
    public double Magnitude(int i, double unit) =>
        _isLog[i] ? 1 / _scales[i] : Math.Abs((_dimensions[i].WindowLower / _scales[i]) + unit);

    /// <summary>The least move that the model can see.</summary>
    public double Gap(int i, double unit) =>
        IsDiscrete(i) ? Grid[i] : _context.GapAt(i, FromUnit(i, unit)) / _scales[i] / (_isLog[i] ? FromUnit(i, unit) : 1);

    public double Random(int i, RandomSource random) =>
        _isLog[i] ? random.Uniform() : ToUnit(i, _dimensions[i].Sample(random.Uniform()));

    /// <summary>A uniform point. Where a range is open, the window is stretched by the given factor.</summary>
    public double[] Random(RandomSource random, double stretch = 1) => [.. _dimensions.Select((d, i) =>
        d.IsBounded ? Random(i, random) : Reflect(i, 0.5 + (stretch * (random.Uniform() - 0.5))))];

    /// <summary>The nearest allowed value to the mirror image of one that is out of bounds.</summary>
    public double Reflect(int i, double unit) =>
        Snap(i, unit < Lower[i] ? (2 * Lower[i]) - unit : unit > Upper[i] ? (2 * Upper[i]) - unit : unit);
}
