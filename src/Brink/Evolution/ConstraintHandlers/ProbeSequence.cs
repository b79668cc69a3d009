using Brink.Problems;

namespace Brink.Evolution;

/// <summary>What a probe sequence makes of an answer.</summary>
internal enum Outcome
{
    /// <summary>It has set another probe.</summary>
    GoesOn,

    /// <summary>The answer is the child's score.</summary>
    Done,

    /// <summary>The child is to be drawn again.</summary>
    GivenUp,
}

/// <summary>
/// The evaluations that lead from one drawn child to its score, as a small ask/tell machine that serves child after child.
/// </summary>
internal abstract class ProbeSequence(int dimensions)
{
    /// <summary>The child as drawn, and at the end as its own children inherit it.</summary>
    public double[] Child { get; } = new double[dimensions];

    /// <summary>The point to evaluate next.</summary>
    public double[] Probe { get; } = new double[dimensions];

    /// <summary>Sets the first probe for a new child.</summary>
    public abstract void Begin();

    public abstract Outcome Hear(Batch batch, int lane);
}

/// <summary>A handler that needs several evaluations for a child. It ranks feasible children first.</summary>
internal abstract class ProbingHandler(Admission admission) : FeasibleFirst(admission)
{
    public abstract ProbeSequence NewSequence();

    /// <summary>
    /// Hears of the first parents, and returns whether it has recast them, so that their genes must start afresh.
    /// </summary>
    public virtual bool Recast(Population parents) => false;
}
