namespace Brink;

/// <summary>How <see cref="Problem.Evaluate"/> treats a point.</summary>
public sealed record EvaluateOptions
{
    internal const int UsualScatteredRepeats = 100;
    internal const int MostRepeats = 100_000_000;

    /// <summary>How often each point is evaluated: once by default, or 100 times if anything is scattered.</summary>
    public int? Repeat { get; init; }

    /// <summary>The tolerances within which each repeat draws its variables.</summary>
    public IReadOnlyList<Scatter> Scatter { get; init; } = [];

    /// <summary>Decides the draws and a random model's seeds. Without it, one is drawn and reported.</summary>
    public long? Seed { get; init; }

    /// <summary>Evaluations at a time. It does not change the results.</summary>
    public int Workers { get; init; } = 1;
}
