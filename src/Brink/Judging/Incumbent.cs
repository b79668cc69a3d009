using System.Numerics;
using Brink.Problems;
using Brink.Searching;

namespace Brink.Judging;

/// <summary>
/// What the run would report now: the best point by <see cref="Fitness"/> and the first of equals, or under noise an estimate
/// that may get worse. Only the gate and results read it, so what a run keeps can change without any solver knowing.
/// </summary>
internal sealed class Incumbent
{
    private readonly ProblemLayout _layout;
    private Fitness _fitness = Fitness.Worst;
    private bool _wasEvaluated;
    private Estimate? _estimate;

    public Incumbent(ProblemLayout layout)
    {
        _layout = layout;
        X = layout.Space.Dimensions.Map(d => d.Start);
        Point = new Point(layout.Names);
        Rows = new double[layout.Rows.Length];
        Array.Fill(Rows, double.NaN);
        layout.Space.ValuesAt(X, Point.Variables);
    }

    /// <summary>The search coordinates; the start's until a point has been judged.</summary>
    public double[] X { get; }

    public Point Point { get; }

    public double[] Rows { get; }

    public double Cost { get; private set; } = double.NaN;

    public double Violation => _fitness.Violation;

    public History History { get; } = new();

    /// <summary>The evaluation that found it; 0 if none did.</summary>
    public long Number { get; private set; }

    /// <summary>Whether any evaluated point has been better than an earlier one.</summary>
    public bool HasImproved { get; private set; }

    /// <summary>How many evaluations have been exactly as good as the first, while none was better.</summary>
    public long Ties { get; private set; }

    public bool IsFeasible => Violation == 0;

    public double Objective => Cost * _layout.Sign;

    /// <summary>The first judged lane from this one on that is better; the batch's count or more if none is.</summary>
    public int NextBetter(Batch batch, int lane)
    {
        var violations = batch.Vectors(batch.Violation);
        var costs = batch.Vectors(batch.Cost);
        var isFeasible = IsFeasible;
        var cost = new Vector<double>(Cost);
        for (var k = lane / Vector<double>.Count; k < costs.Length; k++)
        {
            // Most vectors hold nothing that could beat a feasible point.
            if (isFeasible
                && (Vector.Equals(violations[k], Vector<double>.Zero) & Vector.LessThan(costs[k], cost)) == Vector<long>.Zero)
            {
                continue;
            }

            for (lane = Math.Max(lane, k * Vector<double>.Count); lane < (k + 1) * Vector<double>.Count; lane++)
            {
                if (IsBeatenBy(batch, lane))
                {
                    return lane;
                }
            }
        }

        return batch.Count;
    }

    /// <summary>Whether a judged lane is better. A rejected point is reported only while the model has been given none.</summary>
    public bool IsBeatenBy(Batch batch, int lane) => _estimate is null && batch.Fates[lane] switch
    {
        Fate.Evaluated or Fate.Failed => !_wasEvaluated || Fitness.Of(batch, lane).IsBetterThan(_fitness),
        Fate.Rejected => !_wasEvaluated && Fitness.Of(batch, lane).IsBetterThan(_fitness),
        _ => false,
    };

    public void CountTies(Batch batch)
    {
        for (var lane = 0; !HasImproved && lane < batch.Count; lane++)
        {
            Ties += batch.Fates[lane] == Fate.Evaluated && Fitness.Of(batch, lane) == _fitness ? 1 : 0;
        }
    }

    /// <param name="batch">A judged batch.</param>
    /// <param name="lane">The better point.</param>
    /// <param name="number">The number of its evaluation, or 0.</param>
    /// <param name="spent">How many evaluations the run had taken with it.</param>
    public void Take(Batch batch, int lane, long number, long spent)
    {
        HasImproved |= _wasEvaluated;
        _fitness = Fitness.Of(batch, lane);
        _wasEvaluated = batch.Fates[lane] != Fate.Rejected;
        Cost = batch.Cost[lane];
        Number = number;
        History.Add(new(spent, Objective, Violation));
        batch.Read(batch.X, lane, X);
        batch.Read(batch.Values, lane, Point.Variables);
        batch.Read(batch.Rows, lane, Rows);
        batch.Read(batch.Outputs, lane, Point.Outputs.Values);
        if (!_wasEvaluated)
        {
            Point.Outputs.Clear();
        }
    }

    /// <summary>Takes an estimate, or its latest means. No single draw replaces it.</summary>
    public void Take(Estimate estimate, long spent)
    {
        _fitness = Fitness.Of(Tier.Measured, estimate.Violation, estimate.Cost);
        Cost = estimate.Cost;
        Number = estimate.Number;
        estimate.X.CopyTo(X, 0);
        estimate.Variables.CopyTo(Point.Variables, 0);
        estimate.Rows.ToArray().CopyTo(Rows, 0);
        estimate.Outputs.ToArray().CopyTo(Point.Outputs.Values, 0);
        if (estimate == _estimate)
        {
            History.Revise(Objective, Violation);
        }
        else
        {
            History.Add(new(spent, Objective, Violation));
        }

        _estimate = estimate;
    }
}
