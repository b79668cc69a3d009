namespace Brink.Problems;

/// <summary>A sum that is 0 where its terms cancel but for rounding, as 0.1 + 0.2 − 0.3 do.</summary>
internal readonly record struct RoundedSum(double Total, double LargestTerm)
{
    public double Value => Math.Abs(Total) < EqualityParameters.RoundingShare * LargestTerm ? 0 : Total;

    public RoundedSum Plus(double term) => new(Total + term, Math.Max(LargestTerm, Math.Abs(term)));
}
