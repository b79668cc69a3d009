using Brink.Problems;

namespace Brink.Surrogates;

/// <summary>One answered point.</summary>
/// <param name="x">Its search coordinates.</param>
/// <param name="cost">NaN unless the model worked and every verdict and hard constraint passed.</param>
/// <param name="violation">The gate's summed violation.</param>
/// <param name="rows">The problem's rows, NaN where unknown, and then one more verdict: whether the model failed.</param>
internal sealed class Observation(double[] x, double cost, double violation, double[] rows)
{
    public double[] X => x;

    public double Cost => cost;

    public double Violation => violation;

    public double[] Rows => rows;

    public bool HasCost => !double.IsNaN(cost);

    /// <summary>Its place in the frame that the models are fitted in.</summary>
    public LocalPoint Local { get; set; } = null!;

    /// <summary>Whether it has left the models' memory.</summary>
    public bool IsForgotten { get; set; }

    /// <summary>Having a cost comes first, then the violation, and then the cost.</summary>
    public bool Beats(Observation other) => HasCost != other.HasCost ? HasCost
        : Violation != other.Violation ? Violation < other.Violation
        : Cost < other.Cost;

    /// <summary>The same answer, for another set of models to place and forget.</summary>
    public Observation Copy() => new(x, cost, violation, rows);

    public static Observation Of(Batch batch, int lane, Row[] kinds)
    {
        var rows = new double[kinds.Length + 1];
        var violation = batch.Violation[lane];
        var (hasFailed, passes) = (double.IsInfinity(violation), true);
        for (var j = 0; j < kinds.Length; j++)
        {
            var value = batch.Rows[(j * batch.Stride) + lane];
            rows[j] = double.IsFinite(value) ? value : double.NaN;
            passes &= kinds[j].Kind != ConstraintKind.PassFail || value == 0;
        }

        var cost = passes && !hasFailed ? batch.Cost[lane] : double.NaN;
        rows[^1] = hasFailed ? 1 : double.IsNaN(cost) ? double.NaN : 0;
        return new(batch.Lane(batch.X, lane), cost, violation, rows);
    }
}
