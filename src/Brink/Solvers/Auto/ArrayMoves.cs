using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using static Brink.Solvers.Auto.AutoParameters.Moves;

namespace Brink.Solvers.Auto;

/// <summary>
/// Random moves within an array, which keep what constraints on arrays usually ask for: the set of values, their sum or their
/// order. A solver sees no names, so an array is a distinct group or a run of coordinates with the same kind and bounds. The
/// moves change search coordinates in place.
/// </summary>
internal sealed class ArrayMoves
{
    private readonly Dimension[] _dimensions;
    private readonly RandomSource _random;
    private readonly int[]?[] _arrayOf;
    private readonly int[] _members;

    public ArrayMoves(SolverContext context, RandomSource random)
    {
        _dimensions = context.Dimensions;
        _random = random;
        _arrayOf = new int[]?[_dimensions.Length];
        foreach (var array in Runs(context).Concat(context.DistinctGroups).Where(array => array.Length > 1))
        {
            Array.ForEach(array, i => _arrayOf[i] = array);
        }

        _members = Arrays.Indices(_dimensions.Length, i => _arrayOf[i] is not null);
    }

    /// <summary>If not, no move may be made.</summary>
    public bool HasArrays => _members.Length > 0;

    /// <summary>The array that has this coordinate, or else the coordinate alone.</summary>
    public int[] ArrayOf(int i) => _arrayOf[i] ?? [i];

    /// <summary>Exchanges two values.</summary>
    public void Swap(double[] x)
    {
        var array = DrawArray();
        var first = Draw(array);
        var second = Draw(array, i => x[i] != x[first]);
        (x[first], x[second]) = (x[second], x[first]);
    }

    /// <summary>Takes out a few successive elements and puts them in elsewhere, either way round (Or, 1976).</summary>
    /// <param name="x">The point.</param>
    /// <param name="byValue">Whether elements succeed each other by value, as where each holds its own place in an order.</param>
    public void Insert(double[] x, bool byValue)
    {
        var places = DrawStretch(x, byValue);
        var values = Array.ConvertAll(places, i => x[i]);
        var length = 1 + _random.Below(Math.Min(_random.Uniform() < SingleChance ? 1 : LongestInserted, values.Length - 1));
        if (_random.Uniform() < 0.5)
        {
            Array.Reverse(values, 0, length);
        }

        for (var k = 0; k < places.Length; k++)
        {
            x[places[k]] = values[(k + length) % values.Length];
        }
    }

    /// <summary>Reverses some successive elements, which in a tour is the 2-opt move (Croes, 1958).</summary>
    /// <inheritdoc cref="Insert"/>
    public void Reverse(double[] x, bool byValue)
    {
        var places = DrawStretch(x, byValue);
        for (var k = 0; k < places.Length / 2; k++)
        {
            (x[places[k]], x[places[^(k + 1)]]) = (x[places[^(k + 1)]], x[places[k]]);
        }
    }

    /// <summary>Passes an amount from one element to another: some of what it can give, or all.</summary>
    public void Trade(double[] x)
    {
        var array = DrawArray();
        var giver = Draw(array, i => x[i] > _dimensions[i].Lower);
        var taker = Draw(array, i => i != giver && x[i] < _dimensions[i].Upper);
        ref readonly var from = ref _dimensions[giver];
        var held = double.IsFinite(from.Lower) ? x[giver] - from.Lower : from.Width;
        var most = Math.Min(held, _dimensions[taker].Upper - x[taker]);
        if (from.IsUnordered || !(most > 0))
        {
            return;
        }

        var amount = _random.Uniform() < WholeTradeChance ? most
            : from.IsDiscrete ? Math.Round(Math.Pow(most, _random.Uniform()))
            : most * _random.Uniform();
        x[giver] -= amount;
        x[taker] += amount;
    }

    /// <summary>
    /// In a random order, the points at which one real element has passed all that it has to another, in the arrays in which some
    /// have nothing.
    /// </summary>
    public IEnumerable<double[]> WholeTrades(double[] x)
    {
        double Held(int i) => x[i] - _dimensions[i].Lower;
        var arrays = Array.FindAll(_members, i => !_dimensions[i].IsDiscrete && Held(i) == 0).Map(i => _arrayOf[i]!).Distinct();
        int[] givers = [.. arrays.SelectMany(array => Array.FindAll(array, i => Held(i) > 0))];
        _random.Shuffle(givers.AsSpan());
        var offsets = Array.ConvertAll(givers, i => _random.Below(_arrayOf[i]!.Length));
        for (var round = 0; Array.Exists(givers, i => round < _arrayOf[i]!.Length); round++)
        {
            for (var k = 0; k < givers.Length; k++)
            {
                var giver = givers[k];
                var array = _arrayOf[giver]!;
                var taker = array[(offsets[k] + round) % array.Length];
                if (round < array.Length && taker != giver && x[taker] + Held(giver) <= _dimensions[taker].Upper)
                {
                    double[] traded = [.. x];
                    traded[taker] += Held(giver);
                    traded[giver] = _dimensions[giver].Lower;
                    yield return traded;
                }
            }
        }
    }

    /// <summary>Replaces one value by a random one, as the overload does.</summary>
    public void Replace(double[] x)
    {
        var i = Draw(_members);
        Replace(x, i, _dimensions[i].Sample(_random.Uniform()));
    }

    /// <summary>Replaces one value. An array that was in order is put in order again, which inserts the value.</summary>
    public void Replace(double[] x, int i, double value)
    {
        var array = ArrayOf(i);
        var values = Array.ConvertAll(array, element => x[element]);
        var rises = values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
        var falls = values.Zip(values.Skip(1)).All(pair => pair.First >= pair.Second);
        x[i] = value;
        if (rises != falls && !_dimensions[i].IsUnordered)
        {
            double[] sorted = [.. array.Select(element => x[element]).Order()];
            for (var k = 0; k < array.Length; k++)
            {
                x[array[k]] = sorted[rises ? k : ^(k + 1)];
            }
        }
    }

    private static IEnumerable<int[]> Runs(SolverContext context)
    {
        HashSet<int> distinct = [];
        Array.ForEach(context.DistinctGroups, distinct.UnionWith);
        (double, double, bool, bool, bool) KindOf(int i) => context.Dimensions[i] is var d
            ? (d.Lower, d.Upper, d.IsDiscrete, d.IsUnordered, distinct.Contains(i))
            : default;
        var first = 0;
        for (var end = 1; end <= context.Dimensions.Length; end++)
        {
            if (end == context.Dimensions.Length || KindOf(end) != KindOf(first))
            {
                yield return distinct.Contains(first) ? [] : Arrays.Of(end - first, k => first + k);
                first = end;
            }
        }
    }

    // In proportion to its size.
    private int[] DrawArray() => _arrayOf[Draw(_members)]!;

    private int Draw(int[] array) => array[_random.Below(array.Length)];

    private int Draw(int[] array, Predicate<int> suits) => Draw(Array.FindAll(array, suits) is [_, ..] suited ? suited : array);

    // Two or more successive elements, in either direction.
    private int[] DrawStretch(double[] x, bool byValue)
    {
        int[] array = byValue ? [.. DrawArray().OrderBy(i => x[i])] : DrawArray();
        var from = _random.Below(array.Length);
        var to = (from + 1 + _random.Below(array.Length - 1)) % array.Length;
        var stretch = array[Math.Min(from, to)..(Math.Max(from, to) + 1)];
        if (to < from)
        {
            Array.Reverse(stretch);
        }

        return stretch;
    }
}
