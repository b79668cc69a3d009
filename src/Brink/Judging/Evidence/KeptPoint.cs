using Brink.Problems;

namespace Brink.Judging;

/// <summary>A judged point that is kept to explain the result.</summary>
/// <param name="Variables">As the model saw them.</param>
/// <param name="Cost">NaN where it has none.</param>
/// <param name="Rows">Those of the user's objectives and constraints.</param>
/// <param name="Violation">0 exactly where it is feasible.</param>
internal sealed record KeptPoint(double[] Variables, double Cost, double[] Rows, double Violation)
{
    /// <summary>Its place among the points of its sample's kind, from 0.</summary>
    public long Place { get; init; }

    /// <summary>How many points of the run it stands for.</summary>
    public long Weight { get; init; } = 1;

    /// <summary>Why it failed; null if it did not.</summary>
    public string? Failure { get; init; }

    public bool IsFeasible => Violation == 0;

    public static KeptPoint Of(Batch batch, int lane)
    {
        var rows = new double[batch.StatedRowCount];
        batch.Read(batch.Rows, lane, rows);
        return new(batch.Lane(batch.Values, lane), batch.Cost[lane], rows, batch.Violation[lane]);
    }
}
