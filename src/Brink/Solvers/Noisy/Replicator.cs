using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using MathNet.Numerics.Distributions;
using static Brink.Solvers.Noisy.NoiseParameters.Planning;

namespace Brink.Solvers.Noisy;

/// <summary>Evaluates one point many times, and foresees what more replicates will show.</summary>
internal static class Replicator
{
    // Beyond this many standard errors the logarithm of the normal tail is taken from its leading term.
    private const double FarTail = 30;

    /// <summary>Gives fewer where the point is forbidden, since it would stay so.</summary>
    public static async Work<Evaluation[]> Replicate(this ScaledProblem problem, double[] coordinates, long count, string purpose)
    {
        List<Evaluation> replicates = [];
        while (replicates.Count < count && replicates is not [{ IsForbidden: true }, ..])
        {
            var size = (int)Math.Min(count - replicates.Count, problem.MostHeld(LargestBatch));
            replicates.AddRange(await problem.EvaluateAt([.. Enumerable.Repeat(coordinates, size)], purpose));
        }

        return [.. replicates];
    }

    /// <summary>Minus the logarithm of the chance that a confirmation succeeds, with the rows taken as independent.</summary>
    /// <param name="site">What is known of the point.</param>
    /// <param name="rows">The problem's.</param>
    /// <param name="replicates">The confirmation's length.</param>
    /// <param name="isUnderWay">Whether the site's replicates are the confirmation's first.</param>
    public static double Doubt(Site site, Row[] rows, long replicates, bool isUnderWay)
    {
        if (site.Draws[0].Count == 0)
        {
            return double.PositiveInfinity;
        }

        var quantile = Moments.Quantile((int)replicates);
        double DoubtOf(Moments draws, double excess, double margins)
        {
            var deviation = draws.Count > 1 ? draws.Deviation : 0;
            var spread = deviation * Math.Sqrt(Math.Max(0, (1.0 / draws.Count) + ((isUnderWay ? -1.0 : 1) / replicates)));
            var miss = excess + (margins * deviation / Math.Sqrt(replicates));
            var z = spread > 0 ? miss / spread : miss > 0 ? FarTail + miss : -FarTail;
            return z < FarTail ? -Math.Log(Normal.CDF(0, 1, -z)) : z * z / 2;
        }

        double RowDoubt(Row row, int j) => site.Draws[j + 1] is var draws && row.Kind == ConstraintKind.PassFail
            ? DoubtOf(draws, draws.Mean - Replication.MostFalseRate, quantile)
            : DoubtOf(draws, row.Excess(draws.Mean), quantile);
        var failures = site.Draws[^1];
        var doubt = rows.Select(RowDoubt).Sum() + DoubtOf(failures, failures.Mean - Replication.MostFailureRate, margins: 0);
        return double.IsNaN(doubt) ? double.PositiveInfinity : doubt;
    }
}
