namespace Brink;

/// <summary>How the values that a simulator gives for an output, however many there are, become one.</summary>
public enum Reduction
{
    /// <summary>The greatest.</summary>
    Max,

    /// <summary>The least.</summary>
    Min,

    /// <summary>Their sum.</summary>
    Sum,

    /// <summary>Their arithmetic mean.</summary>
    Mean,
}
