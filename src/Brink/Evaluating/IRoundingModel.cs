using Brink.Problems;

namespace Brink.Evaluating;

/// <summary>A model that is given its variables as text with few digits.</summary>
internal interface IRoundingModel
{
    /// <summary>Each variable's roundings by its place, also those that change only a value off its grid.</summary>
    ILookup<int, Resolution> Roundings { get; }
}
