using Brink.Numerics;
using Brink.Problems;
using Brink.Searching;
using MathNet.Numerics.Distributions;

namespace Brink.Judging;

/// <summary>What the fresh replicates of one point show: those made after it was chosen, so without bias.</summary>
internal sealed class Estimate : IEstimate
{
    public const double Confidence = 0.95;

    private readonly ProblemLayout _layout;
    private readonly Moments[] _rows;
    private readonly Moments[] _outputs;
    private Moments _cost;
    private (int Count, double Value) _quantile;

    /// <summary>Begins with no replicate, at a lane's point.</summary>
    public Estimate(ProblemLayout layout, Batch batch, int lane, long number, bool isFinal)
    {
        _layout = layout;
        _rows = new Moments[batch.RowCount];
        _outputs = new Moments[batch.OutputCount];
        X = batch.Lane(batch.X, lane);
        Variables = batch.Lane(batch.Values, lane);
        Number = number;
        IsFinal = isFinal;
    }

    public double[] X { get; }

    public double[] Variables { get; }

    /// <summary>The evaluation that was its first replicate.</summary>
    public long Number { get; }

    /// <summary>Whether the search had ended on the point.</summary>
    public bool IsFinal { get; }

    /// <summary>The failed ones included.</summary>
    public int Replicates { get; private set; }

    public int Failures { get; private set; }

    public double Cost => _cost.Mean;

    public (double Low, double High) CostInterval => IntervalOf(_cost);

    public IEnumerable<double> Rows => _rows.Select(row => row.Mean);

    public IEnumerable<double> Outputs => _outputs.Select(output => output.Mean);

    /// <summary>That of the means; infinite if every replicate failed.</summary>
    public double Violation => Failures == Replicates ? double.PositiveInfinity
        : Enumerable.Range(0, _rows.Length).Select(ViolationOf).Where(violation => violation > 0).Sum();

    public bool MostlyFails => Failures > Replication.MostFailureRate * Replicates;

    /// <summary>
    /// Whether every row holds. A claim that all of them do is wrong no more often than the claim about any one (Berger, 1982,
    /// "Multiparameter hypothesis testing and acceptance sampling"), so many rows need no wider intervals.
    /// </summary>
    public bool IsConfirmed => !MostlyFails && double.IsFinite(Cost)
        && Enumerable.Range(0, _rows.Length).Skip(_layout.ObjectiveRows).All(Holds);

    public void Add(Batch batch, int lane)
    {
        Replicates++;
        if (batch.Fates[lane] == Fate.Failed)
        {
            Failures++;
            return;
        }

        _cost.Add(batch.Cost[lane]);
        Add(_rows, batch.Lane(batch.Rows, lane));
        Add(_outputs, batch.Lane(batch.Outputs, lane));
    }

    /// <summary>By how much a row's mean misses. For a verdict that is its rate of being false, unless that is allowed.</summary>
    public double ViolationOf(int row) =>
        _layout.Rows[row].Kind == ConstraintKind.PassFail && Holds(row) ? 0 : _layout.Rows[row].Violation(_rows[row].Mean);

    /// <summary>The 95% interval of how far a row's mean lies past its limit.</summary>
    public (double Low, double High) ExcessInterval(int row)
    {
        var limit = _layout.Rows[row];
        var (low, high) = limit.Hard ? (_rows[row].Mean, _rows[row].Mean) : IntervalOf(_rows[row]);
        return limit.Kind == ConstraintKind.Equality
            ? (limit.Excess(Math.Max(low, Math.Min(high, 0))), limit.Excess(Math.Max(-low, high)))
            : (low, high);
    }

    public bool Holds(int row)
    {
        var draws = _rows[row];
        if (_layout.Rows[row].Hard || draws.Count < Replication.Fewest)
        {
            return _layout.Rows[row].Hard;
        }

        // Clopper and Pearson's exact bound.
        var falses = Math.Round(draws.Mean * draws.Count);
        return _layout.Rows[row].Kind == ConstraintKind.PassFail
            ? falses == 0 || Binomial.CDF(Replication.MostFalseRate, draws.Count, falses) <= 1 - Confidence
            : ExcessInterval(row).High <= 0;
    }

    private static void Add(Moments[] moments, double[] draws)
    {
        for (var k = 0; k < draws.Length; k++)
        {
            moments[k].Add(draws[k]);
        }
    }

    private (double Low, double High) IntervalOf(Moments draws)
    {
        _quantile = _quantile.Count == draws.Count ? _quantile : (draws.Count, Moments.Quantile(draws.Count));
        return draws.Interval(_quantile.Value);
    }
}
