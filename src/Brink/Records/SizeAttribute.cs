namespace Brink;

/// <summary>The length of an array in a design or an analysis, for <see cref="Problem{TDesign, TAnalysis}"/>.</summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property)]
public sealed class SizeAttribute(int size) : Attribute
{
    /// <summary>The number of elements.</summary>
    public int Size => size;
}
