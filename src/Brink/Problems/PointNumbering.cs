namespace Brink.Problems;

/// <summary>
/// Numbers the points of a finite problem, with one digit for each coordinate. In a distinct array a digit counts only the
/// values that earlier elements have left free (a Lehmer code), so n elements with n values take n! numbers.
/// </summary>
internal sealed class PointNumbering
{
    // At one bit a point, this many take 8 MB.
    private const double MostNumbers = 1 << 26;

    // Where the points have to be counted one by one, this many take a fraction of a second.
    private const double MostNumbersTried = 1 << 18;

    // Lists of values are compared one value at a time, and a longer list leaves room for no second element.
    private const double LongestDistinctRange = 1 << 14;

    // Elements are compared in pairs. Unless their bounds leave most of them no choice, far fewer already give too many points.
    private const int MostDistinctElements = 64;

    private readonly Digit[] _digits;

    private PointNumbering(Digit[] digits, bool hasGaps)
    {
        _digits = digits;
        Count = (int)digits.Aggregate(1.0, (count, digit) => count * digit.Radix);
        var x = new double[digits.Length];
        PointCount = hasGaps ? Enumerable.Range(0, Count).Count(number => TryPointAt(number, x)) : Count;
    }

    /// <summary>How many numbers there are. Where the ranges of distinct elements partly overlap, some have no point.</summary>
    public int Count { get; }

    public int PointCount { get; }

    /// <summary>Null if there are too many points to try them all.</summary>
    public static PointNumbering? Of(Dimension[] dimensions, DistinctGroup[] groups)
    {
        if (!Array.TrueForAll(dimensions, d => d.IsDiscrete && d.Upper - d.Lower < MostNumbers)
            || Array.Exists(groups, group => group.Dimensions.Length > MostDistinctElements))
        {
            return null;
        }

        HashSet<int> grouped = [.. groups.SelectMany(group => group.Dimensions)];
        List<Digit> digits = [.. dimensions.Index().Where(d => !grouped.Contains(d.Index))
            .Select(d => new Digit(d.Index, d.Item.Lower, (int)(d.Item.Upper - d.Item.Lower) + 1))];
        var count = digits.Aggregate(1.0, (product, digit) => product * digit.Radix);
        var hasGaps = false;
        foreach (var group in groups)
        {
            // Narrow ranges come first, so that each knows how many of its values are sure to be taken.
            List<Digit> earlier = [];
            foreach (var (axis, i) in group.Axes.Zip(group.Dimensions).OrderBy(each => each.First.Upper - each.First.Lower))
            {
                if (count > MostNumbers || axis.Upper - axis.Lower > LongestDistinctRange)
                {
                    return null;
                }

                double[] values = [.. Enumerable.Range(0, (int)(axis.Upper - axis.Lower) + 1)
                    .Select(step => axis.ValueAt(axis.Lower + step)).Distinct().Except(group.FixedValues)];
                HashSet<double> own = [.. values];
                Digit[] rivals = [.. earlier.Where(other => own.Overlaps(other.Values))];
                var inside = rivals.Count(other => own.IsSupersetOf(other.Values));
                hasGaps |= inside < rivals.Length;
                earlier.Add(new(i, axis.Lower, values.Length - inside) { Axis = axis, Values = values, Rivals = rivals });
                count *= earlier[^1].Radix;
            }

            digits.AddRange(earlier);
        }

        return count <= (hasGaps ? MostNumbersTried : MostNumbers) ? new([.. digits], hasGaps) : null;
    }

    /// <summary>The number of a point that the gate has rounded.</summary>
    public int NumberOf(ReadOnlySpan<double> x)
    {
        var number = 0;
        for (var k = _digits.Length - 1; k >= 0; k--)
        {
            number = (number * _digits[k].Radix) + _digits[k].Read(x);
        }

        return number;
    }

    /// <summary>Fills in a point within the bounds, and says whether it is the number's own.</summary>
    public bool TryPointAt(long number, Span<double> x)
    {
        var exists = true;
        foreach (var digit in _digits)
        {
            number = Math.DivRem(number, digit.Radix, out var rank);
            exists &= digit.TryWrite((int)rank, x);
        }

        return exists;
    }

    private sealed record Digit(int Dimension, double Lower, int Radix)
    {
        /// <summary>Null outside a distinct array.</summary>
        public Axis? Axis { get; init; }

        /// <summary>In ascending order, without those of fixed elements.</summary>
        public double[] Values { get; init; } = [];

        /// <summary>The earlier elements that can take one of these values.</summary>
        public Digit[] Rivals { get; init; } = [];

        public int Read(ReadOnlySpan<double> x)
        {
            if (Axis is null)
            {
                return (int)(x[Dimension] - Lower);
            }

            var position = PositionOf(this, x);
            var rank = position;
            foreach (var rival in Rivals)
            {
                rank -= PositionOf(rival, x) is >= 0 and var taken && taken < position ? 1 : 0;
            }

            return rank;
        }

        public bool TryWrite(int rank, Span<double> x)
        {
            if (Axis is null)
            {
                x[Dimension] = Lower + rank;
                return true;
            }

            Span<int> taken = stackalloc int[Rivals.Length];
            for (var k = 0; k < taken.Length; k++)
            {
                taken[k] = PositionOf(Rivals[k], x);
            }

            taken.Sort();
            foreach (var position in taken)
            {
                rank += position >= 0 && position <= rank ? 1 : 0;
            }

            x[Dimension] = Axis.Nearest(Values[Math.Min(rank, Values.Length - 1)]);
            return rank < Values.Length;
        }

        // Negative if the element's value is none of these.
        private int PositionOf(Digit element, ReadOnlySpan<double> x) =>
            Array.BinarySearch(Values, element.Axis!.ValueAt(x[element.Dimension]));
    }
}
