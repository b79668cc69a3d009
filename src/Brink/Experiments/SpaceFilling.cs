using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Experiments.ExperimentParameters.Designing;

namespace Brink.Experiments;

/// <summary>
/// Settings for when there is nothing to go by: of many Latin hypercubes, the one that keeps farthest from itself and from the
/// settings already taken (Morris and Mitchell, 1995, "Exploratory designs for computational experiments").
/// </summary>
internal sealed class SpaceFilling(ProblemLayout layout, Settable settable, RandomSource random, Effort effort)
{
    // Earlier settings beyond these are only kept from being repeated.
    private const int MostAvoided = 500;

    private readonly SearchSpace _space = layout.Space;

    /// <summary>New settings. There are fewer only if no more can be found.</summary>
    public List<double[]> Design(int count, IReadOnlyList<double[]> taken)
    {
        double[][] avoided = [.. taken.TakeLast(MostAvoided).Select(UnitsOf)];
        List<List<double[]>> designs = [Hypercube(count, taken)];
        while (designs.Count * count < PointsDrawn && designs[^1].Count == count)
        {
            designs.Add(Hypercube(count, taken));
        }

        return designs.MaxBy(design => (design.Count, -Crowding([.. design.Select(UnitsOf)], avoided)))!;
    }

    private List<double[]> Hypercube(int count, IReadOnlyList<double[]> taken)
    {
        var columns = Array.ConvertAll(_space.Dimensions, dimension => Column(dimension, count));
        var used = new HashSet<double[]>(taken, PointComparer.Instance);
        List<double[]> design = [];
        while (design.Count < count
            && Candidates(Array.ConvertAll(columns, column => column[design.Count])).OfType<double[]>()
                .FirstOrDefault(used.Add) is { } next)
        {
            design.Add(next);
        }

        return design;
    }

    // Labels share one offset, which gives each the same number of slices.
    private double[] Column(Dimension dimension, int count)
    {
        var offset = random.Uniform();
        double[] column = [.. Enumerable.Range(0, count)
            .Select(k => dimension.Sample((k + (dimension.IsUnordered ? offset : random.Uniform())) / count))];
        random.Shuffle(column.AsSpan());
        return column;
    }

    // The planned point, and then ever costlier ways to find another.
    private IEnumerable<double[]?> Candidates(double[] planned)
    {
        yield return settable.Nearest(ValuesAt(planned));
        for (var k = 0; k < Redraws + Repairs; k++)
        {
            effort.Spend(_space.Count);
            var drawn = ValuesAt(Array.ConvertAll(_space.Dimensions, dimension => dimension.Sample(random.Uniform())));
            yield return k < Redraws ? settable.Nearest(drawn) : settable.Repair(drawn, random);
        }

        var x = new double[_space.Count];
        for (var number = 0; _space.Numbering is { Count: <= MostEnumerated } numbering && number < numbering.Count; number++)
        {
            yield return numbering.TryPointAt(number, x) ? settable.Nearest(ValuesAt(x)) : null;
        }
    }

    private double[] ValuesAt(double[] coordinates)
    {
        _space.Redraw(coordinates, random);
        return _space.ValuesAt(coordinates);
    }

    private double[] UnitsOf(double[] values) => [.. _space.VariableOf.Select((place, i) =>
        _space.Axes[place].Nearest(values[place]) / (_space.Dimensions[i].IsUnordered ? 1 : _space.Dimensions[i].Width))];

    // Σ d⁻⁴ over the pairs, in which any two labels are as far apart as the ends of a range.
    private static double Crowding(double[][] design, double[][] avoided) => design.Index().Sum(each =>
        avoided.Concat(design.Take(each.Index))
            .Sum(other => Math.Pow(each.Item.Zip(other, (a, b) => Math.Min(1, (a - b) * (a - b))).Sum(), -2)));
}
