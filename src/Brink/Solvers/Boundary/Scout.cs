using Brink.Numerics;
using Brink.Searching;
using Brink.Surrogates;

namespace Brink.Solvers.Boundary;

/// <summary>
/// Looks for a first point at which the model works. It samples the whole window and, in turn, the surroundings of the user's
/// start at all distances. Where there are no bounds, it looks ever farther.
/// </summary>
internal sealed class Scout(SolverContext context, RandomSource random) : PointwiseSolver(context)
{
    private readonly bool _isBounded = Array.TrueForAll(context.Dimensions, dimension => dimension.IsBounded);
    private long _count;

    protected override void Propose(Span<double> x)
    {
        var isNearStart = ++_count % 3 == 0 && (Context.HasStart || !_isBounded);
        var reach = Math.Pow(1 + (_count / 10.0), (2 * random.Uniform()) - 1);
        for (var i = 0; i < x.Length; i++)
        {
            var dimension = Context.Dimensions[i];
            var step = dimension.Step * (dimension.IsBounded ? Math.Min(reach, 1 / reach) : reach);
            x[i] = dimension.IsBounded && !isNearStart ? dimension.Sample(random.Uniform())
                : dimension.Start + (step * random.Normal());
        }
    }

    protected override void Hear(Observation point, bool wasKnown)
    {
    }
}
