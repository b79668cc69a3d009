namespace Brink;

/// <summary>A value that a simulator gives, and where to find it. A string converts to a single value in the reply.</summary>
/// <param name="Name">The name by which the objective, the constraints and the result know it.</param>
/// <param name="Size">The length of an array; null for a single value.</param>
public sealed record SimulatorOutput(string Name, int? Size = null)
{
    /// <summary>The file in the point's folder that holds it; null for standard output.</summary>
    public string? File { get; init; }

    /// <summary>Its key in the JSON, where <c>a.b</c> looks inside an object; null for its name.</summary>
    public string? Key { get; init; }

    /// <summary>A regular expression whose first group is the number: the last match, or every match for an array.</summary>
    public string? Pattern { get; init; }

    /// <summary>Makes one value of all of a pattern's matches, or of a list in the JSON, however many there are.</summary>
    public Reduction? Reduce { get; init; }

    /// <summary>A single value of this name.</summary>
    public static implicit operator SimulatorOutput(string name) => new(name);
}
