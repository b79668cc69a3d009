using Brink.Runs.Comparisons;

namespace Brink;

/// <summary>A problem in a <see cref="Comparison"/>.</summary>
/// <param name="Name">Its label in tables, which no other problem of the comparison may have.</param>
/// <param name="Problem">What the solvers are given.</param>
public sealed record ComparedProblem(string Name, Problem Problem)
{
    /// <summary>
    /// A run is solved at its first feasible point that is at least this good. Without it, only objectives are compared.
    /// </summary>
    public double? Target { get; init; }

    /// <summary>The best objective known, from which plots measure the gap.</summary>
    public double? Objective { get; init; }

    /// <summary>
    /// With several objectives, the best of each on the best known front. Without it and <see cref="Nadir"/>, the front of all
    /// runs together gives both.
    /// </summary>
    public IReadOnlyList<double>? Ideal { get; init; }

    /// <summary>The worst of each objective on the best known front.</summary>
    public IReadOnlyList<double>? Nadir { get; init; }

    /// <summary>
    /// That front's hypervolume up to 1.1, with each objective scaled from 0 at the ideal to 1 at the nadir. Without it, runs are
    /// scored against the front of all runs together.
    /// </summary>
    public double? Hypervolume { get; init; }

    internal bool HasFronts => Problem.Objectives.Count > 0;

    /// <summary>
    /// The limits and the noise that the problem's file asks for. The comparison's and each solver's own come first.
    /// </summary>
    internal SolveOptions Defaults { get; init; } = new();

    /// <summary>How many of its runs may be under way at once, as where a simulator has few licences.</summary>
    internal int MostAtOnce { get; init; } = int.MaxValue;

    /// <summary>Makes another form of the problem for each seed; null to use it as it is. Any thread may call it.</summary>
    internal Func<long, ProblemInstance>? ForSeed { get; init; }

    /// <summary>What runs are scored by where its forms are noisy; null to take them at their word.</summary>
    internal Truth? Truth { get; init; }

    internal ProblemInstance InstanceFor(long seed) => ForSeed?.Invoke(seed) ?? new(Problem, Target);
}
