using static Brink.Problems.EqualityParameters;

namespace Brink.Problems;

/// <summary>
/// The variables' ranges as far as equations narrow them: shares from 0 that sum to 1 are at most 1. Each term must make up
/// what the others leave at their extremes.
/// </summary>
internal sealed class ImpliedRanges(Axis[] axes)
{
    /// <summary>Each variable's least value.</summary>
    public double[] Least { get; } = Array.ConvertAll(axes, LeastOf);

    public double[] Greatest { get; } = Array.ConvertAll(axes, GreatestOf);

    public int PinnedCount => Enumerable.Range(0, axes.Length).Count(IsPinned);

    /// <summary>The least value that an axis itself allows; infinite for a bound that stands for none.</summary>
    public static double LeastOf(Axis axis) => axis.ValueAt(axis.Lower) is var least
        && -least < SearchSpace.Endless * Math.Max(1, -axis.ValueAt(axis.Upper)) ? least : double.NegativeInfinity;

    public static double GreatestOf(Axis axis) => axis.ValueAt(axis.Upper) is var greatest
        && greatest < SearchSpace.Endless * Math.Max(1, axis.ValueAt(axis.Lower)) ? greatest : double.PositiveInfinity;

    /// <summary>Whether only one value is left.</summary>
    public bool IsPinned(int place) => Least[place] == Greatest[place];

    /// <summary>The least and the greatest value of an equation's left-hand side.</summary>
    public (double Least, double Greatest) RangeOf(LinearEquation equation)
    {
        var terms = Enumerable.Range(0, equation.Places.Length);
        return (terms.Sum(k => Extreme(equation, k, -1)), terms.Sum(k => Extreme(equation, k, 1)));
    }

    /// <summary>Throws <see cref="EqualityException"/> if no value is left for some variable.</summary>
    public void Narrow(IReadOnlyList<LinearEquation> equations)
    {
        var hasChanged = true;
        for (var pass = 0; hasChanged && pass < NarrowingPasses; pass++)
        {
            hasChanged = false;
            foreach (var equation in equations)
            {
                hasChanged |= Narrow(equation, side: -1) | Narrow(equation, side: 1);
            }
        }
    }

    private double Extreme(LinearEquation equation, int k, int side) =>
        equation.Coefficients[k] * (side * equation.Coefficients[k] > 0 ? Greatest : Least)[equation.Places[k]];

    // Sums before and after each term, since taking a term out of the whole would lose the others to a vast one.
    private bool Narrow(LinearEquation equation, int side)
    {
        var count = equation.Places.Length;
        var after = new RoundedSum[count + 1];
        for (var k = count - 1; k >= 0; k--)
        {
            after[k] = after[k + 1].Plus(Extreme(equation, k, side));
        }

        var before = default(RoundedSum).Plus(-equation.Target);
        var hasChanged = false;
        for (var k = 0; k < count; k++)
        {
            var coefficient = equation.Coefficients[k];
            var limit = -before.Plus(after[k + 1].Total).Value / coefficient;
            var slack = RoundingShare * Math.Max(before.LargestTerm, after[k + 1].LargestTerm) / Math.Abs(coefficient);
            before = before.Plus(Extreme(equation, k, side));
            hasChanged |= double.IsFinite(limit) && !IsPinned(equation.Places[k])
                && Limit(equation, equation.Places[k], limit + 0.0, slack, inward: side * Math.Sign(coefficient));
        }

        return hasChanged;
    }

    private bool Limit(LinearEquation equation, int place, double limit, double slack, int inward)
    {
        var near = inward > 0 ? Least : Greatest;
        var far = (inward > 0 ? Greatest : Least)[place];
        if (inward * (limit - near[place]) <= slack)
        {
            return false;
        }

        if (inward * (limit - far) > slack)
        {
            throw equation.OutOfReach();
        }

        var axis = axes[place];
        var allowed = axis.Allowed(limit);
        near[place] = inward * (far - limit) <= slack ? far
            : axis.IsDiscrete && inward * (limit - allowed) > slack ? axis.ValueAt(axis.Nearest(limit) + inward)
            : allowed;
        return true;
    }
}
