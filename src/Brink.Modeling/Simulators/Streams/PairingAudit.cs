using static System.FormattableString;

namespace Brink.Modeling.Simulators.Streams;

/// <summary>A point, and the outputs that were taken for its answer.</summary>
internal sealed record AnsweredPoint(double[] Variables, int Seed, double[] Outputs)
{
    /// <summary>Whether the simulator was asked the same for both. A shift would not show between their answers.</summary>
    public bool Repeats(AnsweredPoint? other, SimulatorPlan plan) =>
        other is not null && Variables.SequenceEqual(other.Variables) && (plan.Settings.Seed is null || Seed == other.Seed);
}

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
    /// <param name="latest">One process's latest answers, the oldest first. Of repeats in a row it has only the first.</param>
    /// <param name="isNoisy">Whether the user has said that the simulator is random.</param>
    /// <param name="cancellation">Interrupts it.</param>
    public static async Task<Pairing> RunAsync(
        SimulatorPlan plan, AnsweredPoint[] latest, bool isNoisy, CancellationToken cancellation)
    {
        // With no answer but failures, no wrong number has been taken.
        if (latest.Length == 0)
        {
            return Pairing.Sound;
        }

        if (isNoisy && plan.Settings.Seed is null)
        {
            return Pairing.Unknown;
        }

        var stored = latest[^1].Outputs;
        var own = await AskAsync(plan, latest[^1], cancellation).ConfigureAwait(false);
        if (AreSame(own, stored))
        {
            return Pairing.Sound;
        }

        for (var i = latest.Length - 2; i >= 0; i--)
        {
            if (AreSame(await AskAsync(plan, latest[i], cancellation).ConfigureAwait(false), stored))
            {
                // A random count or verdict can match by chance, so both answers must come again.
                return AreSame(await AskAsync(plan, latest[i], cancellation).ConfigureAwait(false), stored)
                    && AreSame(await AskAsync(plan, latest[^1], cancellation).ConfigureAwait(false), own)
                    ? Pairing.Shifted : Pairing.Unknown;
            }
        }

        return Pairing.Unknown;
    }

    private static bool AreSame(double[]? first, double[]? second) =>
        first is null || second is null ? first == second : first.SequenceEqual(second);

    /// <summary>A new process's outputs; null if it fails.</summary>
    private static async Task<double[]?> AskAsync(SimulatorPlan plan, AnsweredPoint answered, CancellationToken cancellation)
    {
        var point = plan.NewPoint();
        answered.Variables.CopyTo(point.Variables, 0);
        point.Seed = answered.Seed;
        var pool = new SimulatorPool(plan, new() { AnswersAreFinal = true });
        await using (pool.ConfigureAwait(false))
        {
            await pool.ComputeAsync(1, point, point.Outputs, cancellation).ConfigureAwait(false);
        }

        return point.Outputs.Failure is null ? point.Outputs.Values : null;
    }
}
