namespace Brink.Judging;

/// <summary>What is known of the means at one point of a noisy problem, from its replicates or a model of all points.</summary>
internal interface IEstimate
{
    /// <summary>The failed ones included.</summary>
    int Replicates { get; }

    int Failures { get; }

    /// <summary>The 95% interval of the mean cost.</summary>
    (double Low, double High) CostInterval { get; }

    /// <summary>By how much a row's mean misses.</summary>
    double ViolationOf(int row);

    /// <summary>The 95% interval of how far a row's mean lies past its limit.</summary>
    (double Low, double High) ExcessInterval(int row);

    /// <summary>Whether a row is confirmed.</summary>
    bool Holds(int row);
}
