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
}
