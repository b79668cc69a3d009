using Brink.Numerics;
using Brink.Searching;
using static Brink.Solvers.Noisy.NoiseParameters.Regressing;

namespace Brink.Solvers.Noisy;

/// <summary>A box around a centre, in which each variable that has an order runs from −1 to 1. Labels stay as they are.</summary>
internal sealed class DesignRegion
{
    private readonly UnitBox _box;
    private readonly int[] _free;
    private readonly double[] _radii;

    public DesignRegion(UnitBox box, double[] centre)
    {
        _box = box;
        _free = [.. Enumerable.Range(0, box.Count).Where(box.HasOrder)];
        _radii = Array.ConvertAll(_free, i => Limited(i, FirstRadius));
        Centre = centre;
    }

    /// <summary>In search coordinates.</summary>
    public double[] Centre { get; set; }

    public int Count => _free.Length;

    public bool IsDiscrete(int k) => _box.IsDiscrete(_free[k]);

    public bool HasLabelsOf(double[] coordinates) => _box.HaveSameLabels(coordinates, Centre);

    public double[] ToLocal(double[] coordinates) =>
        [.. _free.Select((i, k) => (_box.ToUnit(i, coordinates[i]) - _box.ToUnit(i, Centre[i])) / _radii[k])];

    /// <summary>The nearest allowed point.</summary>
    public double[] Coordinates(double[] u)
    {
        double[] x = [.. Centre];
        for (var k = 0; k < u.Length; k++)
        {
            x[_free[k]] = u[k] == 0 ? x[_free[k]] : _box.FromUnit(_free[k], Unit(k) + (u[k] * _radii[k]));
        }

        return x;
    }

    /// <summary>The part of a variable's reach that is within its bounds.</summary>
    public (double Lower, double Upper) Range(int k, double reach) => (
        Math.Clamp((_box.Lower[_free[k]] - Unit(k)) / _radii[k], -reach, 0),
        Math.Clamp((_box.Upper[_free[k]] - Unit(k)) / _radii[k], 0, reach));

    /// <summary>The values of a discrete variable on either side of a place, which may be the same.</summary>
    public (double Below, double Above) Around(int k, double u)
    {
        var step = _box.Grid[_free[k]] / _radii[k];
        var (lower, upper) = Range(k, double.PositiveInfinity);
        return (Math.Max(lower, step * Math.Floor(u / step)), Math.Min(upper, step * Math.Ceiling(u / step)));
    }

    /// <summary>
    /// Two opposite points. Each variable has the arcsine distribution, which determines a polynomial best (Hoel, 1958).
    /// </summary>
    public double[][] Pair(RandomSource random)
    {
        double[] cosines = [.. _free.Select(_ => Math.Cos(Math.PI * random.Uniform()))];
        double[] Side(double sign) => Coordinates([.. cosines.Select((cosine, k) =>
            Range(k, reach: 1) is var (lower, upper) ? ((lower + upper) / 2) + (sign * cosine * (upper - lower) / 2) : 0)]);
        return [Side(1), Side(-1)];
    }

    /// <summary>Multiplies all radii, and narrows those along which the functions bend most.</summary>
    public void Resize(double factor, double[] curvatures)
    {
        var flat = FlatCurvature * curvatures.Average();
        var logarithms = Array.ConvertAll(curvatures, curvature => flat > 0 ? Math.Log(curvature + flat) : 0);
        var mean = logarithms.Average();
        for (var k = 0; k < Count; k++)
        {
            _radii[k] = Limited(_free[k], _radii[k] * factor * Math.Exp(ShapingRate * (mean - logarithms[k])));
        }
    }

    private double Unit(int k) => _box.ToUnit(_free[k], Centre[_free[k]]);

    private double Limited(int i, double radius)
    {
        var most = Math.Min(MostRadius, (_box.Upper[i] - _box.Lower[i]) / 2);
        return Math.Max(Math.Max(_box.Grid[i], LeastRadius), Math.Min(radius, most));
    }
}
