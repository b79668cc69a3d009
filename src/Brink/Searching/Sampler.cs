using Brink.Numerics;
using Brink.Problems;

namespace Brink.Searching;

/// <summary>Random points, for a method that has nothing to go by.</summary>
internal sealed class Sampler(SolverContext context, RandomSource random)
{
    // One draw in this many is near the start.
    private const int StartPeriod = 3;

    // After this many draws the steps from the start range over a factor of 2 either way, and the factor grows in proportion.
    private const double DrawsAWidening = 10;

    private readonly bool _isBounded = Array.TrueForAll(context.Dimensions, dimension => dimension.IsBounded);
    private long _draws;

    /// <summary>A uniform point of the window, as far as hard equalities allow it.</summary>
    public double[] Uniform()
    {
        var x = new double[context.Dimensions.Length];
        Uniform(x);
        return x;
    }

    /// <inheritdoc cref="Uniform()"/>
    public void Uniform(Span<double> x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = context.Dimensions[i].Sample(random.Uniform());
        }

        context.Redraw(x, random);
        context.RedrawRepeats(x, random);
    }

    /// <summary>
    /// The next try at a first point where the model works. It samples the whole window and, in turn, the surroundings of the
    /// user's start at all distances. Where there are no bounds, it looks ever farther.
    /// </summary>
    public double[] Explore()
    {
        var x = new double[context.Dimensions.Length];
        var isNearStart = ++_draws % StartPeriod == 0 && (context.HasStart || !_isBounded);
        var reach = Math.Pow(1 + (_draws / DrawsAWidening), (2 * random.Uniform()) - 1);
        for (var i = 0; i < x.Length; i++)
        {
            var dimension = context.Dimensions[i];
            var step = dimension.Step * (dimension.IsBounded ? Math.Min(reach, 1 / reach) : reach);
            x[i] = dimension.IsBounded && !isNearStart ? dimension.Sample(random.Uniform())
                : dimension.IsUnordered ? NearChoice(dimension, step)
                : Math.Clamp(dimension.Start + (step * random.Normal()), dimension.Lower, dimension.Upper);
        }

        context.Redraw(x, random);
        return x;
    }

    // No label is nearer than another, so a longer step only makes a change likelier.
    private double NearChoice(Dimension dimension, double step) =>
        random.Uniform() * dimension.Width < step ? dimension.Sample(random.Uniform()) : dimension.Start;
}
