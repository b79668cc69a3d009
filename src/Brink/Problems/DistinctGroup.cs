using Brink.Numerics;

namespace Brink.Problems;

/// <summary>The elements of an array in which no value may repeat. One instance serves one thread.</summary>
internal sealed class DistinctGroup
{
    private const int Fixed = -1;

    // Where this many draws find no free value, few are left, and the nearest will do.
    private const int MostDrawsAnElement = 64;

    private readonly Axis[] _axes;
    private readonly double[] _fixedValues;
    private readonly Dictionary<double, int> _holders = [];
    private readonly List<int> _repeats = [];

    /// <param name="axes">The elements that are searched.</param>
    /// <param name="dimensions">Their coordinates.</param>
    /// <param name="fixedValues">The values of the other elements.</param>
    public DistinctGroup(Axis[] axes, int[] dimensions, double[] fixedValues)
    {
        _axes = axes;
        _fixedValues = fixedValues;
        Dimensions = dimensions;
    }

    public int[] Dimensions { get; }

    public IReadOnlyList<Axis> Axes => _axes;

    public IReadOnlyList<double> FixedValues => _fixedValues;

    /// <summary>The places of each distinct array's elements.</summary>
    public static IEnumerable<int[]> PlacesIn(IReadOnlyList<Variable> variables) =>
        Arrays.Indices(variables.Count, place => variables[place].Distinct) is [_, ..] places
            ? places.GroupBy(place => variables[place].ArrayName).Select(array => array.ToArray())
            : [];

    /// <param name="elements">All elements of the array.</param>
    /// <param name="dimensionOf">Gives the coordinate of an element that is not fixed, from its position in the array.</param>
    public static DistinctGroup Of(Axis[] elements, Func<int, int> dimensionOf)
    {
        int[] searched = [.. Enumerable.Range(0, elements.Length).Where(k => !elements[k].IsFixed)];
        return new([.. searched.Select(k => elements[k])], [.. searched.Select(dimensionOf)],
            [.. elements.Where(axis => axis.IsFixed).Select(axis => axis.ValueAt(axis.Lower))]);
    }

    /// <summary>An instance for another thread.</summary>
    public DistinctGroup Copy() => new(_axes, Dimensions, _fixedValues);

    /// <summary>Whether no value repeats among these variables, which are all of a point's.</summary>
    public bool IsMetAt(SearchSpace space, IReadOnlyList<double> variables) =>
        _axes.Select((axis, k) => axis.Allowed(variables[space.VariableOf[Dimensions[k]]])).Except(_fixedValues).Count()
            == _axes.Length;

    /// <summary>
    /// Moves each repeat to the nearest free value, the higher of two. The first holder of a value keeps it, unless the
    /// elements' own bounds leave no other way.
    /// </summary>
    /// <param name="x">All coordinates of a point, rounded and within the bounds.</param>
    /// <returns>False if the elements cannot all differ, which does not depend on the point.</returns>
    public bool Separate(Span<double> x)
    {
        FindRepeats(x);
        foreach (var k in _repeats)
        {
            if (!TakeNearestFree(k, x) && !MakeRoom(k, x))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Draws the repeats of a uniform point again, so that like elements' arrangements are equally likely.</summary>
    public void Redraw(Span<double> x, Dimension[] dimensions, RandomSource random)
    {
        FindRepeats(x);
        foreach (var k in _repeats)
        {
            var i = Dimensions[k];
            var draws = 0;
            while (draws < MostDrawsAnElement && !TryTake(k, dimensions[i].Sample(random.Uniform()), x))
            {
                draws++;
            }
        }

        Separate(x);
    }

    private void FindRepeats(Span<double> x)
    {
        _holders.Clear();
        _repeats.Clear();
        foreach (var value in _fixedValues)
        {
            _holders[value] = Fixed;
        }

        for (var k = 0; k < _axes.Length; k++)
        {
            if (!TryTake(k, x[Dimensions[k]], x))
            {
                _repeats.Add(k);
            }
        }
    }

    private bool TryTake(int k, double coordinate, Span<double> x)
    {
        var axis = _axes[k];
        var isFree = coordinate >= axis.Lower && coordinate <= axis.Upper && _holders.TryAdd(axis.ValueAt(coordinate), k);
        if (isFree)
        {
            x[Dimensions[k]] = coordinate;
        }

        return isFree;
    }

    private bool TakeNearestFree(int k, Span<double> x)
    {
        var axis = _axes[k];
        var above = x[Dimensions[k]];
        var below = above;
        while (above < axis.Upper || below > axis.Lower)
        {
            // Beyond 2^53 adding 1 changes nothing.
            above = Math.Max(above + 1, Math.BitIncrement(above));
            below = Math.Min(below - 1, Math.BitDecrement(below));
            if (TryTake(k, above, x) || TryTake(k, below, x))
            {
                return true;
            }
        }

        return false;
    }

    // Finds the shortest chain of elements that each take the next one's value, and whose last finds a free one: an
    // augmenting path of a bipartite matching. Only ranges that are wholly taken are walked, so they are short.
    private bool MakeRoom(int first, Span<double> x)
    {
        Dictionary<int, (int Element, double Coordinate)> claimOn = [];
        var waiting = new Queue<int>([first]);
        while (waiting.TryDequeue(out var k))
        {
            if (k != first && TakeNearestFree(k, x))
            {
                while (k != first)
                {
                    (k, var coordinate) = claimOn[k];
                    _holders[_axes[k].ValueAt(coordinate)] = k;
                    x[Dimensions[k]] = coordinate;
                }

                return true;
            }

            for (var step = 0; step <= _axes[k].Upper - _axes[k].Lower; step++)
            {
                var coordinate = _axes[k].Lower + step;
                var holder = _holders[_axes[k].ValueAt(coordinate)];
                if (holder != Fixed && claimOn.TryAdd(holder, (k, coordinate)))
                {
                    waiting.Enqueue(holder);
                }
            }
        }

        return false;
    }
}
