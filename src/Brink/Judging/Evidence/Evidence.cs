using Brink.Problems;

namespace Brink.Judging;

/// <summary>What is known of a run's points beyond the best one, at some moment. Reused points count like any other.</summary>
internal sealed class Evidence(ProblemLayout layout, RowScales scales, PointSample answered, PointSample failed)
{
    public ProblemLayout Layout => layout;

    public RowScales Scales => scales;

    /// <summary>A sample of the points that the model answered, in order.</summary>
    public KeptPoint[] Answered => field ??= answered.ToArray();

    /// <summary>A sample of those at which it failed.</summary>
    public KeptPoint[] Failed => field ??= failed.ToArray();

    public long AnsweredCount => answered.Seen;

    public long FailedCount => failed.Seen;

    public long Reused { get; init; }

    public LabelRecord[] Labels { get; init; } = [];

    /// <summary>Null once a point has been feasible.</summary>
    public Breaches? Breaches { get; init; }

    /// <summary>Points one discrete step from the best, which the sample may have dropped.</summary>
    public KeptPoint[] Neighbours { get; init; } = [];

    public static Evidence None(ProblemLayout layout) => new EvidenceKeeper(layout, new(layout), new(layout)).Snapshot();
}
