using static System.FormattableString;

namespace Brink.Modeling.Simulators.Streams;

/// <summary>A point, and the outputs that were taken for its answer.</summary>
internal sealed record AnsweredPoint(double[] Variables, double[] Outputs);

internal enum Pairing
{
    Sound,

    /// <summary>The last answer belongs to an earlier point.</summary>
    Shifted,

    /// <summary>The simulator does not repeat its answers, as one with noise or a warm start does not.</summary>
    Unknown,
}

/// <summary>
/// Asks a new process whether an old one's last answer was the last point's. A surplus reply shifts every answer after it,
/// so the last speaks for them all.
/// </summary>
internal static class PairingAudit
{
    /// <summary>The last point and three before it, which shows a shift of up to three replies.</summary>
    public const int PointsNeeded = 4;

    public const string Inconclusive = "A simulator's process ended before its replies could be counted, and a new one does not "
        + "repeat its answers. They are kept, but one reply too many would have gone unnoticed. " + Remedy;

    public const string Remedy = "Let the simulator echo an id, as with id = \"id\" in [simulator].";

    public static string Unconfirmed(long count) =>
        Invariant($"{count} answers are provisional: the simulator's replies have not been counted against its points. ")
        + "Resuming the run checks them. " + Remedy;

    public static string Withdrawn(long count) =>
        Invariant($"The simulator printed more replies than it was sent points, so {count} of its answers may belong to ")
        + "other points and are withdrawn. Print one line of JSON for each point, or let it echo an id, "
        + "as with id = \"id\" in [simulator].";

    /// <param name="plan">The simulator.</param>
    /// <param name="latest">One process's latest answers, the oldest first.</param>
    /// <param name="cancellation">Interrupts it.</param>
    public static async Task<Pairing> RunAsync(SimulatorPlan plan, AnsweredPoint[] latest, CancellationToken cancellation)
    {
        for (var i = latest.Length - 1; i >= 0; i--)
        {
            var point = plan.NewPoint();
            latest[i].Variables.CopyTo(point.Variables, 0);
            var pool = new SimulatorPool(plan, new() { AnswersAreFinal = true });
            await using (pool.ConfigureAwait(false))
            {
                await pool.ComputeAsync(1, point, point.Outputs, cancellation).ConfigureAwait(false);
            }

            if (point.Outputs.Failure is null && point.Outputs.Values.SequenceEqual(latest[^1].Outputs))
            {
                return i == latest.Length - 1 ? Pairing.Sound : Pairing.Shifted;
            }
        }

        // With no answer but failures, no wrong number has been taken.
        return latest.Length == 0 ? Pairing.Sound : Pairing.Unknown;
    }
}
