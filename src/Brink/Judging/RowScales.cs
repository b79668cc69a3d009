using Brink.Problems;

namespace Brink.Judging;

/// <summary>How large each row tends to be, which tells a margin that is nearly used up from one in small units.</summary>
internal sealed class RowScales(ProblemLayout layout)
{
    private const int SampleSize = 64;

    private readonly List<double[]> _samples = [];

    /// <summary>Keeps the rows of the run's first evaluations, which are the most widely spread.</summary>
    public void Observe(Batch batch)
    {
        for (var lane = 0; _samples.Count < SampleSize && lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] == Fate.Evaluated)
            {
                _samples.Add(batch.Lane(batch.Rows, lane));
            }
        }
    }

    /// <summary>The row's constant limit, or else the upper quartile of its sizes.</summary>
    public double Of(int row)
    {
        var sizes = Array.FindAll(_samples.Map(rows => Math.Abs(rows[row])), double.IsFinite);
        Array.Sort(sizes);
        var limit = Math.Abs(layout.Labels[row].Limit);
        var typical = sizes.Length == 0 ? 0 : sizes[sizes.Length * 3 / 4];
        return limit > 0 ? Math.Clamp(typical, 0.01 * limit, limit) : typical;
    }
}
