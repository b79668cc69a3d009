using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Surrogate.SurrogateParameters.Sampling;

namespace Brink.Solvers.Surrogate;

/// <summary>
/// The finite box that the surrogate searches, in which each variable runs from 0 to 1, and the features of its points.
/// A positive variable has two, its value and its logarithm, so that a sum and a power law are both straight.
/// </summary>
internal sealed class SurrogateRegion
{
    private readonly SolverContext _context;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly bool[] _isLog;
    private readonly int[] _logarithmic;
    private readonly (double Least, double Most)[] _searched;

    /// <summary>The part of the bounds that lies within some units of a box's middle.</summary>
    public SurrogateRegion(SolverContext context, UnitBox box, double reach)
    {
        _context = context;
        int[] all = [.. Enumerable.Range(0, box.Count)];
        _lower = Array.ConvertAll(all, i => box.IsUnordered(i) ? context.Dimensions[i].Lower : box.FromUnit(i, 0.5 - reach));
        _upper = Array.ConvertAll(all, i => box.IsUnordered(i) ? context.Dimensions[i].Upper : box.FromUnit(i, 0.5 + reach));
        _isLog = Array.ConvertAll(all, i => !box.IsDiscrete(i) && _lower[i] > 0
            && _upper[i] / _lower[i] is > LeastLogRatio and < MostLogRatio);
        _logarithmic = Array.FindAll(all, i => _isLog[i]);
        IsLabel = [.. all.Select(box.IsUnordered), .. _logarithmic.Select(_ => false)];
        _searched = Array.ConvertAll(all, _ => (0.0, 1.0));
        Discrete = box.Discrete;
        Choices = Array.FindAll(all, box.IsUnordered);
    }

    public int Count => _lower.Length;

    /// <summary>For each feature. The first are the variables.</summary>
    public bool[] IsLabel { get; }

    public int[] Discrete { get; }

    public int[] Choices { get; }

    public bool IsDiscrete(int i) => _context.Dimensions[i].IsDiscrete;

    /// <summary>The distance between a discrete variable's values.</summary>
    public double Grid(int i) => 1 / Math.Max(1, _upper[i] - _lower[i]);

    /// <summary>How many values a discrete variable has.</summary>
    public double Levels(int i) => _upper[i] - _lower[i] + 1;

    /// <summary>Whether a point is at an edge that is no bound, or beyond it.</summary>
    public bool IsOutgrownBy(double[] coordinates) => Enumerable.Range(0, Count).Any(i =>
        (coordinates[i] <= Coordinate(i, Edge) && _lower[i] > _context.Dimensions[i].Lower)
        || (coordinates[i] >= Coordinate(i, 1 - Edge) && _upper[i] < _context.Dimensions[i].Upper));

    public double[] ToUnit(double[] coordinates) => [.. coordinates.Select((x, i) =>
        _isLog[i] ? Math.Log(x / _lower[i]) / Math.Log(_upper[i] / _lower[i])
        : _upper[i] > _lower[i] ? (x - _lower[i]) / (_upper[i] - _lower[i])
        : 0)];

    /// <summary>The nearest allowed coordinate.</summary>
    public double Coordinate(int i, double unit)
    {
        var x = _isLog[i] ? _lower[i] * Math.Pow(_upper[i] / _lower[i], unit) : _lower[i] + (unit * (_upper[i] - _lower[i]));
        return unit >= 1 ? _upper[i] : Math.Clamp(IsDiscrete(i) ? Math.Round(x) : x, _lower[i], _upper[i]);
    }

    public double[] Coordinates(double[] u) => [.. u.Select((unit, i) => Coordinate(i, unit))];

    /// <summary>The nearest coordinates that the bounds and grids allow, inside the region or not.</summary>
    public double[] Nearest(double[] coordinates) => [.. _context.Dimensions.Select((d, i) =>
        Math.Clamp(d.IsDiscrete ? Math.Round(coordinates[i]) : coordinates[i], d.Lower, d.Upper))];

    /// <summary>From now on searches keep a variable between two places, though the models know its whole range.</summary>
    public void Confine(int i, double least, double most) => _searched[i] = (least, most);

    public double Snap(int i, double unit)
    {
        var within = Math.Clamp(unit, _searched[i].Least, _searched[i].Most);
        return IsDiscrete(i) ? (Coordinate(i, within) - _lower[i]) * Grid(i) : within;
    }

    /// <summary>Maps a uniform number onto a variable, giving each discrete value the same chance.</summary>
    public double Sample(int i, double uniform) =>
        IsDiscrete(i) ? Snap(i, Math.Floor(uniform * Levels(i)) * Grid(i)) : uniform;

    public double[] Random(RandomSource random) => Allowed([.. _lower.Select((_, i) => Sample(i, random.Uniform()))], random);

    /// <summary>A random point itself, or another if hard equalities do not allow it.</summary>
    public double[] Allowed(double[] u, RandomSource random) =>
        _context.HasHardEqualities && Coordinates(u) is var x && _context.Redraw(x, random)
            ? [.. ToUnit(x).Select((unit, i) => Snap(i, unit))]
            : u;

    /// <summary>In the Euclidean norm, in which two labels are as far apart as the ends of a range.</summary>
    public double SquaredDistance(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Length; i++)
        {
            var difference = one[i] - other[i];
            sum += IsLabel[i] && difference != 0 ? 1 : difference * difference;
        }

        return sum;
    }

    public double[] Features(double[] u)
    {
        var features = new double[IsLabel.Length];
        for (var i = 0; i < u.Length; i++)
        {
            features[i] = IsLabel[i] ? Coordinate(i, u[i]) : u[i] - 0.5;
        }

        for (var k = 0; k < _logarithmic.Length; k++)
        {
            var ratio = _upper[_logarithmic[k]] / _lower[_logarithmic[k]];
            features[Count + k] = ((Math.Pow(ratio, u[_logarithmic[k]]) - 1) / (ratio - 1)) - 0.5;
        }

        return features;
    }

    /// <summary>Turns a gradient in the features into one in the variables, which takes the first places.</summary>
    public void PullBack(double[] features, Span<double> gradient)
    {
        for (var k = 0; k < _logarithmic.Length; k++)
        {
            var ratio = _upper[_logarithmic[k]] / _lower[_logarithmic[k]];
            gradient[_logarithmic[k]] += gradient[Count + k] * Math.Log(ratio) * (features[Count + k] + 0.5 + (1 / (ratio - 1)));
        }
    }
}
