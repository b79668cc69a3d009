using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>A variable that hard equalities compute from the free ones.</summary>
internal sealed class DependentVariable
{
    private readonly Axis _axis;

    /// <param name="place">Its position.</param>
    /// <param name="axis">Its values.</param>
    /// <param name="solved">An equation in which it has the coefficient 1.</param>
    /// <param name="ranges">The ranges that the free variables keep to.</param>
    public DependentVariable(int place, Axis axis, LinearEquation solved, ImpliedRanges ranges)
    {
        _axis = axis;
        Place = place;
        Others = LinearEquation.Of(solved.Places.Zip(solved.Coefficients).Where(term => term.First != place), solved.Target);
        Least = ImpliedRanges.LeastOf(axis);
        Greatest = ImpliedRanges.GreatestOf(axis);

        // A bound that cannot be crossed would only make the corners degenerate.
        var others = ranges.RangeOf(Others);
        List<(double, int)> bounds = [];
        foreach (var (bound, side, extreme) in new[] { (Least, -1, others.Greatest), (Greatest, 1, others.Least) })
        {
            if (double.IsFinite(bound) && side * default(RoundedSum).Plus(solved.Target).Plus(-extreme).Plus(-bound).Value > 0)
            {
                bounds.Add((bound, side));
            }
        }

        Bounds = [.. bounds];
    }

    public int Place { get; }

    /// <summary>The variable is this equation's right-hand side less its left.</summary>
    public LinearEquation Others { get; }

    public double Least { get; }

    public double Greatest { get; }

    /// <summary>The bounds that the free variables can push it across, with −1 for a lower one and 1 for an upper.</summary>
    public (double Value, int Side)[] Bounds { get; }

    /// <summary>The value that the equalities ask for, which is a bound if only rounding parts it from one.</summary>
    public double NeededAt(ReadOnlySpan<double> values)
    {
        var needed = 0 - Others.MissAt(values);
        var bound = needed - Least < Greatest - needed ? Least : Greatest;
        return Math.Abs(needed - bound) < RoundingShare * Others.SizeAt(values) ? bound : needed;
    }

    /// <summary>Its value, which is within its bounds even at a point that is forbidden for needing more.</summary>
    public double ValueAt(ReadOnlySpan<double> values) => NeededAt(values) is var needed && double.IsNaN(needed) ? needed
        : _axis.Allowed(needed);

    public bool IsWithinBounds(ReadOnlySpan<double> values) => NeededAt(values) is var needed
        && needed >= Least && needed <= Greatest;
}
