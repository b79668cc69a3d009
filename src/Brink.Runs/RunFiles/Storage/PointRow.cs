using Brink.Judging;
using Brink.Problems;

namespace Brink.Runs.RunFiles.Storage;

/// <summary>One stored point.</summary>
/// <param name="Number">The evaluation's number, from 1 in the order asked.</param>
/// <param name="Seconds">How long it took, with any retries and waits.</param>
/// <param name="Variables">As the model saw them.</param>
/// <param name="Outputs">What the model gave.</param>
/// <param name="Scores">The objective in the user's sign, and then the constraints' rows.</param>
/// <param name="Violation">Null if it failed.</param>
/// <param name="Failure">Why it failed.</param>
/// <param name="IsAnswered">
/// Whether the model gave outputs. A point may still fail on them, but other formulas could use them.
/// </param>
internal sealed record PointRow(
    long Number, double Seconds, double[] Variables, double[] Outputs, double[] Scores,
    double? Violation, string? Failure, bool IsAnswered)
{
    /// <summary>What proposed the point. Null where release 0.1.0 stored it.</summary>
    public string? Proposer { get; init; }

    /// <summary>The seed that the model was offered. Null for a reused point, and where release 0.1.0 stored it.</summary>
    public int? Seed { get; init; }

    /// <summary>Whether it was given to the run at values that the variables do not allow.</summary>
    public bool IsOutside { get; init; }

    /// <summary>The failure that the model itself reported.</summary>
    public string? Refusal => IsAnswered ? null : Failure ?? "";

    /// <summary>An answered lane, whether or not it has been judged.</summary>
    public static PointRow Of(long number, TimeSpan duration, Batch batch, int lane, Judge judge)
    {
        var scores = new double[batch.StatedRowCount + 1];
        scores[0] = batch.Objective[lane];
        batch.Read(batch.Rows, lane, scores.AsSpan(1));
        var violation = judge.ViolationOf(batch, lane);
        return new(number, duration.TotalSeconds, batch.Lane(batch.Values, lane),
            batch.Lane(batch.Outputs, lane), scores, violation,
            violation is null ? judge.FailureOf(batch, lane) : null, batch.FailureOf(lane) is null)
        {
            Proposer = batch.Proposer,
            Seed = batch.SeedOf(lane) is > 0 and var seed ? seed : null,
        };
    }

    public void Answer(Batch batch, int lane) => batch.Restore(lane, Outputs, Scores, Refusal);

    /// <summary>For the problem that scored it.</summary>
    public KnownPoint ToKnownPoint() => new(Variables, Outputs) { Failure = Refusal, Scores = Scores };
}
