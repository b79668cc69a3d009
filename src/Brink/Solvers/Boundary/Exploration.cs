using Brink.Numerics;
using Brink.Searching;

namespace Brink.Solvers.Boundary;

/// <summary>Looks for a first point at which the model works, by <see cref="Sampler.Explore"/>.</summary>
internal sealed class Exploration(SolverContext context, RandomSource random) : PointwiseSolver(context, "sampling")
{
    private readonly Sampler _sampler = new(context, random);

    protected override void Propose(Span<double> x) => _sampler.Explore().CopyTo(x);

    protected override void Take(Evaluation point, bool wasKnown)
    {
    }
}
