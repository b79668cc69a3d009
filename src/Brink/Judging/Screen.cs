using System.Numerics;
using System.Runtime.CompilerServices;
using Brink.Problems;

namespace Brink.Judging;

/// <summary>
/// The gate's first half: rounds proposed points, converts them to values, and rejects what may not be evaluated.
/// </summary>
internal sealed class Screen
{
    private readonly ProblemLayout _layout;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly int[] _discrete;
    private readonly IFormulas? _formulas;
    private readonly Point _point;
    private readonly HardEqualities? _equalities;
    private readonly double[] _sizes;
    private readonly DistinctGroup[] _distinct;
    private readonly double[] _x;

    public Screen(ProblemLayout layout)
    {
        _layout = layout;
        var dimensions = layout.Space.Dimensions;

        // Finite stand-ins for missing bounds also turn away infinities.
        _lower = dimensions.Map(d => Math.Max(d.Lower, double.MinValue));
        _upper = dimensions.Map(d => Math.Min(d.Upper, double.MaxValue));
        _discrete = Arrays.Indices(dimensions.Length, i => dimensions[i].IsDiscrete);
        _formulas = layout.HasHardRows ? layout.Parts.Formulas?.Invoke() : null;
        _point = new Point(layout.Names) { IsBeingScreened = true };
        _equalities = layout.Space.Equalities;
        _sizes = new double[_equalities is null ? 0 : layout.Names.VariableCount];
        _distinct = Array.ConvertAll(layout.Space.DistinctGroups, group => group.Copy());
        _x = new double[dimensions.Length];
    }

    /// <summary>Leaves each point pending or rejected by a bound, and the padding skipped.</summary>
    public void ApplyBounds(Batch batch)
    {
        foreach (var i in _discrete)
        {
            foreach (ref var x in batch.Vectors(batch.X, i))
            {
                // Adding zero turns −0 into 0, so that one point has one spelling.
                x = Vector.Round(x) + Vector<double>.Zero;
            }
        }

        RejectOutside(batch);
        batch.Fates.AsSpan(batch.Count..batch.PaddedCount).Clear();
        if (!_layout.Space.IsPlain)
        {
            SeparateRepeats(batch);
            ConvertToValues(batch);
            ComputeDependents(batch);
        }
    }

    /// <summary>Rejects the pending points that break a hard constraint, and says by how much.</summary>
    public void ApplyHardConstraints(Batch batch)
    {
        if (!_layout.HasHardRows)
        {
            return;
        }

        _formulas?.Screen(batch);
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] == Fate.Pending && HardViolation(batch, lane) is not 0 and var violation)
            {
                batch.Fates[lane] = Fate.Rejected;
                batch.Violation[lane] = double.IsNaN(violation) ? double.PositiveInfinity : violation;
            }
        }
    }

    /// <summary>Clears what formulas computed in passing for points that a hard constraint rejected.</summary>
    public void HideRejectedRows(Batch batch)
    {
        for (var lane = 0; _layout.HasHardRows && lane < batch.Count; lane++)
        {
            for (var j = 0; batch.Fates[lane] == Fate.Rejected && j < batch.RowCount; j++)
            {
                if (!_layout.Rows[j].Hard)
                {
                    batch.Rows[(j * batch.Stride) + lane] = double.NaN;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RejectOutside(Batch batch)
    {
        var fates = batch.FateVectors();
        var violations = batch.Vectors(batch.Violation)[..fates.Length];
        for (var k = 0; k < fates.Length; k++)
        {
            fates[k] = new((long)Fate.Pending);
            violations[k] = new(double.PositiveInfinity);
        }

        var rejected = new Vector<long>((long)Fate.Rejected);
        for (var i = 0; i < _lower.Length; i++)
        {
            var column = batch.Vectors(batch.X, i)[..fates.Length];
            var lower = new Vector<double>(_lower[i]);
            var upper = new Vector<double>(_upper[i]);
            for (var k = 0; k < fates.Length; k++)
            {
                var inside = Vector.GreaterThanOrEqual(column[k], lower) & Vector.LessThanOrEqual(column[k], upper);
                fates[k] = Vector.ConditionalSelect(inside, fates[k], rejected);
            }
        }
    }

    private double HardViolation(Batch batch, int lane)
    {
        if (_layout.HardTerms.Length > 0 || _equalities is not null)
        {
            batch.Read(batch.Values, lane, _point.Variables);
            _equalities?.FillRows(_point.Variables, _sizes, batch, lane);
            foreach (var term in _layout.HardTerms)
            {
                term.Fill(_point, batch, lane);
            }
        }

        var violation = 0.0;
        for (var j = 0; j < batch.RowCount; j++)
        {
            violation += _layout.Rows[j].Hard ? _layout.Rows[j].Violation(batch.Rows[(j * batch.Stride) + lane]) : 0;
        }

        return violation;
    }

    private void SeparateRepeats(Batch batch)
    {
        for (var lane = 0; _distinct.Length > 0 && lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] == Fate.Pending)
            {
                batch.Read(batch.X, lane, _x);
                foreach (var group in _distinct)
                {
                    group.Separate(_x);
                }

                batch.Write(batch.X, lane, _x);
            }
        }
    }

    private void ComputeDependents(Batch batch)
    {
        for (var lane = 0; _equalities is not null && lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] == Fate.Pending)
            {
                batch.Read(batch.Values, lane, _point.Variables);
                _equalities.Complete(_point.Variables);
                batch.Write(batch.Values, lane, _point.Variables);
            }
        }
    }

    private void ConvertToValues(Batch batch)
    {
        var dimension = 0;
        for (var i = 0; i < batch.VariableCount; i++)
        {
            var axis = _layout.Space.Axes[i];
            var values = batch.Column(batch.Values, i);
            if (dimension == batch.Dimensions || _layout.Space.VariableOf[dimension] != i)
            {
                values.Fill(axis.ValueAt(axis.Lower));
                continue;
            }

            var coordinates = batch.Column(batch.X, dimension++);
            coordinates.CopyTo(values);
            for (var lane = 0; !axis.IsPlain && lane < batch.Count; lane++)
            {
                if (batch.Fates[lane] == Fate.Pending)
                {
                    values[lane] = axis.ValueAt(coordinates[lane]);
                    coordinates[lane] = axis.Variable.Resolution is null ? coordinates[lane] : axis.Nearest(values[lane]);
                }
            }
        }
    }
}
