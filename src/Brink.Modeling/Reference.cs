namespace Brink;

/// <summary>The best known answer to a problem. Comparisons and reports read it, and no solver does.</summary>
public sealed class Reference
{
    internal Reference(double? objective, double? target, string? source, IReadOnlyList<double>? point) =>
        (Objective, Target, Source, Point) = (objective, target, source, point);

    /// <summary>The best known objective, with the problem's own sign.</summary>
    public double? Objective { get; }

    /// <summary>A feasible point at least this good counts as solved.</summary>
    public double? Target { get; }

    /// <summary>Where the answer comes from.</summary>
    public string? Source { get; }

    /// <summary>
    /// One value for each of <see cref="Problem.Variables"/>, in order; null unless the file gives them all. A choice is its
    /// label's place, from 1.
    /// </summary>
    public IReadOnlyList<double>? Point { get; }

    /// <summary>The best value of each of <see cref="Problem.Objectives"/> on the best known front, with its own sign.</summary>
    public IReadOnlyList<double>? Ideal { get; internal init; }

    /// <summary>The worst value of each on that front. It is given with <see cref="Ideal"/>, and is worse in each.</summary>
    public IReadOnlyList<double>? Nadir { get; internal init; }

    /// <summary>That front's hypervolume, with each objective scaled from 0 at the ideal to 1 at the nadir.</summary>
    public double? Hypervolume { get; internal init; }
}
