using System.Diagnostics.CodeAnalysis;
using Brink.Searching;

namespace Brink;

/// <summary>
/// A search method of your own, for <see cref="Solver.Custom"/>. It only proposes points and learns their answers; bounds,
/// rounding, the budget and the best point are looked after for it. Draw all randomness from <see cref="SearchSetup.Seed"/>,
/// or runs cannot be repeated or resumed.
/// </summary>
[Experimental("BRINK001")]
public interface ICustomSolver
{
    /// <summary>
    /// The next points, each with one number for each of <see cref="SearchSetup.Ranges"/>. None means that it has converged.
    /// </summary>
    IReadOnlyList<double[]> Ask();

    /// <summary>
    /// The answers to the last ask, in its order. Before the first ask it is told the user's start and any known points,
    /// if there are such.
    /// </summary>
    void Tell(IReadOnlyList<SearchAnswer> answers);
}

/// <summary>What a custom solver may know of a run.</summary>
/// <param name="Ranges">One for each variable that is neither fixed nor computed from a hard equality.</param>
/// <param name="Constraints">The kind of each entry of <see cref="SearchAnswer.Excesses"/>.</param>
/// <param name="Seed">From 0, and different for each restart.</param>
/// <param name="Batch">How many points the user would like in each ask; null for any number.</param>
[Experimental("BRINK001")]
public sealed record SearchSetup(IReadOnlyList<SearchRange> Ranges, IReadOnlyList<ConstraintKind> Constraints,
    int Seed, int? Batch)
{
    /// <summary>
    /// For each array whose elements must differ, its places among the ranges. A repeat is moved to the nearest free value
    /// before the point is evaluated.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>> DistinctGroups { get; init; } = [];
}

/// <summary>One search coordinate: a variable's value, its logarithm, or its position on a grid or in a list.</summary>
/// <param name="Min">The least allowed, possibly infinite.</param>
/// <param name="Max">The greatest allowed, possibly infinite.</param>
/// <param name="IsDiscrete">Whether it is rounded to a whole number before it is evaluated.</param>
/// <param name="Start">The user's start, or else the middle of the range.</param>
/// <param name="Step">A first step size.</param>
[Experimental("BRINK001")]
public sealed record SearchRange(double Min, double Max, bool IsDiscrete, double Start, double Step)
{
    /// <summary>Whether it is a choice, whose whole numbers stand for labels that have no order.</summary>
    public bool IsUnordered { get; init; }
}

/// <summary>What became of one point.</summary>
/// <param name="X">The coordinates, as rounded for evaluation.</param>
/// <param name="Cost">The objective, negated if it is maximised; NaN where there is none.</param>
/// <param name="Violation">0 exactly where the point is feasible; infinite where it failed or is out of bounds.</param>
/// <param name="Excesses">
/// How far each limit is passed: at most 0 where it holds, 1 for a failed verdict, NaN where unknown.
/// </param>
[Experimental("BRINK001")]
public sealed record SearchAnswer(IReadOnlyList<double> X, double Cost, double Violation, IReadOnlyList<double> Excesses)
{
    internal Fitness? Judged { get; init; }

    private Fitness Fitness => Judged ?? Fitness.Of(Tier.Measured, Violation, Cost);

    /// <summary>
    /// Whether the run would report this point rather than the other. <see cref="Violation"/> alone does not say, since it
    /// leaves out the limits for which a point with a false verdict has no number.
    /// </summary>
    public bool IsBetterThan(SearchAnswer? other) => other is null || Fitness.IsBetterThan(other.Fitness);
}
