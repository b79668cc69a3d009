using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Fronts;

/// <summary>
/// The staircase between what some points dominate and what they do not (Fonseca and Fleming, 1996). Each question takes a few
/// passes over the points, whatever the number of objectives.
/// </summary>
internal sealed class AttainmentSurface(int objectives, Effort effort)
{
    // Keeps rounding from carrying a corner through the surface.
    private const double Clearance = 1e-9;

    public List<double[]> Costs { get; private init; } = [];

    /// <summary>The point that has each of <see cref="Costs"/>.</summary>
    public List<Evaluation> Points { get; private init; } = [];

    public AttainmentSurface Copy() => new(objectives, effort) { Costs = [.. Costs], Points = [.. Points] };

    public void Add(double[] costs, Evaluation point)
    {
        for (var p = Costs.Count - 1; p >= 0; p--)
        {
            if (Dominance.Covers(costs, Costs[p]))
            {
                Costs.RemoveAt(p);
                Points.RemoveAt(p);
            }
        }

        Costs.Add(costs);
        Points.Add(point);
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

    // How far all costs can rise together before a point dominates them: the additive ε-indicator.
    private double DistanceFrom(double[] costs, FrontScale scale)
    {
        effort.Spend((long)Costs.Count * objectives * (objectives + 1));
        var weights = Array.ConvertAll(scale.Ranges, range => 1 / range);
        var least = 1 + FrontParameters.Keeping.Margin;
        foreach (var other in Costs)
        {
            var most = double.NegativeInfinity;
            for (var k = 0; k < other.Length && most < least; k++)
            {
                most = double.MaxNative(most, (other[k] - costs[k]) * weights[k]);
            }

            least = double.MinNative(least, most);
        }

        return least;
    }

    // Moves along the diagonal to the surface, and then along each cost in turn as far as it goes.
    private Gap Raise(double[] costs, double distance, FrontScale scale, int first)
    {
        double[] corner = [.. costs.Select((cost, k) => Math.Min(cost + ((distance - Clearance) * scale.Ranges[k]), scale.Reference[k]))];
        var bounds = new Evaluation?[objectives];
        for (var turn = 0; turn < objectives; turn++)
        {
            var k = (first + turn) % objectives;
            corner[k] = scale.Reference[k];
            for (var p = 0; p < Costs.Count; p++)
            {
                if (IsBelow(Costs[p], corner))
                {
                    corner[k] = Costs[p][k];
                    bounds[k] = Points[p];
                }
            }
        }

        return new(corner, bounds);
    }

    private static bool IsBelow(double[] costs, double[] corner)
    {
        for (var k = 0; k < costs.Length; k++)
        {
            if (costs[k] >= corner[k])
            {
                return false;
            }
        }

        return true;
    }
}
