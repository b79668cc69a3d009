using System.Numerics;
using System.Runtime.CompilerServices;
using Brink.Problems;

namespace Brink.Judging;

/// <summary>The one definition of feasible and of failed: turns evaluators' raw answers into costs and violations.</summary>
internal sealed class Judge(ProblemLayout layout)
{
    private readonly Row[] _rows = layout.Rows;
    private readonly double _sign = layout.Sign;
    private readonly int _objectiveRows = layout.ObjectiveRows;

    /// <summary>Judges every answered lane, and marks those without a usable answer as failed. Other lanes get no cost.</summary>
    public void Assess(Batch batch)
    {
        var fates = batch.FateVectors();
        var (infinity, nan) = (new Vector<double>(double.PositiveInfinity), new Vector<double>(double.NaN));
        for (var lane = 0; lane < batch.Count; lane += Vector<double>.Count)
        {
            ref var fate = ref fates[lane / Vector<double>.Count];
            var answered = Vector.Equals(fate, new Vector<long>((long)Fate.Evaluated));
            var (violation, usable) = Measure(batch, lane);
            var good = answered & usable;
            var objective = batch.VectorAt(batch.Objective, lane);
            batch.VectorAt(batch.Cost, lane) = Vector.ConditionalSelect(good & IsFinite(objective), objective * _sign, nan);

            // The gate has already said by how much a rejected point missed.
            var rejected = Vector.Equals(fate, new Vector<long>((long)Fate.Rejected));
            ref var judged = ref batch.VectorAt(batch.Violation, lane);
            judged = Vector.ConditionalSelect(good, violation, Vector.ConditionalSelect(rejected, judged, infinity));
            fate = Vector.ConditionalSelect(Vector.AndNot(answered, usable), new Vector<long>((long)Fate.Failed), fate);
        }
    }

    /// <summary>
    /// The violation that <see cref="Assess"/> will give one answered lane, or null if it will fail it. Changes nothing.
    /// </summary>
    public double? ViolationOf(Batch batch, int lane)
    {
        var (first, offset) = (lane & -Vector<double>.Count, lane & (Vector<double>.Count - 1));
        var (violation, usable) = Measure(batch, first);
        return batch.Fates[lane] == Fate.Evaluated && usable[offset] != 0 ? violation[offset] : null;
    }

    /// <summary>Why a failed lane failed, in the user's terms.</summary>
    public string FailureOf(Batch batch, int lane)
    {
        if (batch.FailureOf(lane) is { } reason)
        {
            return reason;
        }

        if (Array.FindIndex(batch.Lane(batch.Outputs, lane), value => !double.IsFinite(value)) is >= 0 and var output)
        {
            return $"output '{layout.Names.NameAt(layout.Names.VariableCount + output)}' is missing or not a finite number";
        }

        var rows = batch.Lane(batch.Rows, lane);
        if (Array.FindIndex(rows, 0, _objectiveRows, cost => !double.IsFinite(cost)) is >= 0 and var objective)
        {
            return $"objective '{layout.Parts.Objectives[objective].Name}' is not a finite number";
        }

        var row = Array.FindIndex(rows, double.IsNaN);
        if (row < 0 || !double.IsFinite(batch.Objective[lane]))
        {
            return "the objective is not a finite number";
        }

        var constraint = layout.Parts.Constraints[Array.FindIndex(layout.RowsOf, rows => row < rows.End.Value)];
        return constraint.Kind == ConstraintKind.PassFail
            ? $"constraint '{constraint.Name}' has no comparison, and its output is neither true nor false"
            : $"constraint '{constraint.Name}' is not a number";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> IsFinite(Vector<double> values) =>
        Vector.LessThan(Vector.Abs(values), new Vector<double>(double.PositiveInfinity));

    // A missing number fails a point, unless a false verdict explains why it is missing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<double> Violation, Vector<long> Usable) Measure(Batch batch, int lane)
    {
        var complete = IsFinite(batch.VectorAt(batch.Objective, lane));
        for (var i = 0; i < batch.OutputCount; i++)
        {
            complete &= IsFinite(batch.VectorAt(batch.Outputs, lane, i));
        }

        var (violation, refused) = (Vector<double>.Zero, Vector<long>.Zero);
        var rows = _rows;
        for (var j = 0; j < rows.Length; j++)
        {
            ref readonly var row = ref rows[j];
            var value = batch.VectorAt(batch.Rows, lane, j);
            var excess = row.Kind == ConstraintKind.Equality ? Vector.Abs(value) - new Vector<double>(row.Tolerance) : value;
            var broken = Vector.GreaterThan(excess, Vector<double>.Zero);
            violation += excess & Vector.AsVectorDouble(broken);
            complete &= j < _objectiveRows ? IsFinite(value) : Vector.Equals(value, value);
            refused |= row.Kind == ConstraintKind.PassFail ? broken : Vector<long>.Zero;
        }

        return (violation, complete | refused);
    }
}
