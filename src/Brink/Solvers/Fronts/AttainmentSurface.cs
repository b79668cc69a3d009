using System.Numerics;
using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Fronts;

/// <summary>
/// The staircase between what some points dominate and what they do not (Fonseca and Fleming, 1996). Each question takes a few
/// passes over the points, whatever the number of objectives.
/// </summary>
internal sealed class AttainmentSurface(int objectives)
{
    // Keeps rounding from carrying a corner through the surface.
    private const double Clearance = 1e-9;

    private static readonly int Width = Vector<double>.Count;

    // The costs again, by objective, and filled up to whole vectors with infinities.
    private readonly double[][] _columns = [.. Enumerable.Repeat<double[]>([], objectives)];
    private readonly List<double[]> _costs = [];
    private readonly List<Evaluation> _points = [];

    public IReadOnlyList<double[]> Costs => _costs;

    /// <summary>The point that has each of <see cref="Costs"/>.</summary>
    public IReadOnlyList<Evaluation> Points => _points;

    /// <param name="objectives">Their number.</param>
    /// <param name="points">None of which dominates another.</param>
    public static AttainmentSurface Of(int objectives, IEnumerable<(double[] Costs, Evaluation Point)> points)
    {
        var surface = new AttainmentSurface(objectives);
        foreach (var (costs, point) in points)
        {
            surface.Append(costs, point);
        }

        return surface;
    }

    public AttainmentSurface Copy() => Of(objectives, _costs.Zip(_points));

    /// <summary>Takes a point that no other dominates.</summary>
    public void Add(double[] costs, Evaluation point)
    {
        for (var p = _costs.Count - 1; p >= 0; p--)
        {
            if (costs[0] <= _columns[0][p] && costs[1] <= _columns[1][p] && Dominance.Covers(costs, _costs[p]))
            {
                Remove(p);
            }
        }

        Append(costs, point);
    }

    /// <summary>
    /// The volume of a largest box that these costs dominate and no point does. It is their hypervolume contribution if they lie
    /// in one gap of two objectives, and else a lower bound of it.
    /// </summary>
    public double Gain(double[] costs, FrontScale scale)
    {
        var distance = DistanceFrom(costs, scale);
        if (!(distance > Clearance))
        {
            return 0;
        }

        var corner = Raise(costs, distance, scale, first: 0).Corner;
        var volume = 1.0;
        for (var k = 0; k < objectives; k++)
        {
            volume *= Math.Max(0, corner[k] - costs[k]) / scale.Ranges[k];
        }

        return volume;
    }

    /// <summary>The gap beside a random place on the surface. Large gaps are the likelier.</summary>
    public Gap DrawGap(FrontScale scale, RandomSource random)
    {
        double[] costs = [.. scale.Ideal.Select((least, k) => least + (random.Uniform() * (scale.Reference[k] - least)))];
        return Raise(costs, DistanceFrom(costs, scale), scale, random.Below(objectives));
    }

    private void Append(double[] costs, Evaluation point)
    {
        for (var k = 0; k < objectives; k++)
        {
            if (_columns[k].Length == _costs.Count)
            {
                _columns[k] = [.. _columns[k], .. Enumerable.Repeat(double.PositiveInfinity, _costs.Count + Width)];
            }

            _columns[k][_costs.Count] = costs[k];
        }

        _costs.Add(costs);
        _points.Add(point);
    }

    // The last point takes its place.
    private void Remove(int p)
    {
        var last = _costs.Count - 1;
        foreach (var column in _columns)
        {
            column[p] = column[last];
            column[last] = double.PositiveInfinity;
        }

        _costs[p] = _costs[last];
        _points[p] = _points[last];
        _costs.RemoveAt(last);
        _points.RemoveAt(last);
    }

    // How far all costs can rise together before a point dominates them: the additive ε-indicator.
    private double DistanceFrom(double[] costs, FrontScale scale)
    {
        var weights = Array.ConvertAll(scale.Ranges, range => 1 / range);
        var least = new Vector<double>(1 + FrontParameters.Keeping.Margin);
        for (var p = 0; p < _costs.Count; p += Width)
        {
            var most = new Vector<double>(double.NegativeInfinity);
            for (var k = 0; k < objectives; k++)
            {
                most = Vector.Max(most, (new Vector<double>(_columns[k], p) - new Vector<double>(costs[k])) * weights[k]);
            }

            least = Vector.MinNumber(least, most);
        }

        return Enumerable.Range(0, Width).Min(lane => least[lane]);
    }

    // Moves along the diagonal to the surface, and then along each cost in turn as far as it goes.
    private Gap Raise(double[] costs, double distance, FrontScale scale, int first)
    {
        double[] corner =
            [.. costs.Select((cost, k) => Math.Min(cost + ((distance - Clearance) * scale.Ranges[k]), scale.Reference[k]))];
        var bounds = new Evaluation?[objectives];
        for (var turn = 0; turn < objectives; turn++)
        {
            var k = (first + turn) % objectives;
            corner[k] = scale.Reference[k];
            for (var p = NextBelow(corner, 0); p >= 0; p = NextBelow(corner, p - (p % Width)))
            {
                corner[k] = _columns[k][p];
                bounds[k] = _points[p];
            }
        }

        return new(corner, bounds);
    }

    // The first point from the start of a vector on that is less in every cost; -1 if there is none.
    private int NextBelow(double[] corner, int start)
    {
        for (var p = start; p < _costs.Count; p += Width)
        {
            var isBelow = Vector<long>.AllBitsSet;
            for (var k = 0; k < objectives; k++)
            {
                isBelow &= Vector.LessThan(new Vector<double>(_columns[k], p), new Vector<double>(corner[k]));
            }

            if (isBelow != Vector<long>.Zero)
            {
                return p + Vector.IndexOfWhereAllBitsSet(isBelow);
            }
        }

        return -1;
    }
}
