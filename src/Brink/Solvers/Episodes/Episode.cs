using Brink.Problems;

namespace Brink.Solvers.Episodes;

/// <summary>What one episode of search has cost.</summary>
internal sealed class Episode
{
    // Points that are rejected or known cost no evaluation, but a search that proposes nothing else must still run out.
    private const double IdlePointCost = 0.2;

    public double Spent { get; private set; }

    public void Charge(Batch batch) => Spent += batch.Admitted + (IdlePointCost * (batch.Count - batch.Admitted));
}
