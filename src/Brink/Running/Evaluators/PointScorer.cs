using Brink.Problems;

namespace Brink.Running.Evaluators;

/// <summary>Takes one point from its variables and outputs to its objective and rows. It writes only that point's lane.</summary>
internal sealed class PointScorer
{
    private readonly ProblemLayout _layout;
    private readonly Point _point;
    private readonly Action<Point, Outputs>? _blockingModel;
    private readonly (IFormulas Formulas, Batch Scratch)? _compiled;

    public PointScorer(ProblemLayout layout)
    {
        (_layout, _point) = (layout, new Point(layout.Names));
        _blockingModel = (layout.Parts.Model as Model.Blocking)?.Compute;
        _compiled = layout.Parts.Formulas is { } formulas ? (formulas(), new Batch(layout, 1) { Count = 1 }) : null;
    }

    /// <summary>The lane's point, with its outputs cleared for a model to fill.</summary>
    public Point Load(Batch batch, int lane)
    {
        batch.Read(batch.Values, lane, _point.Variables);
        _point.TakeSeedFrom(batch, lane);
        if (batch.OutputCount > 0)
        {
            _point.Outputs.Clear();
        }

        return _point;
    }

    /// <summary>Loads a lane, calls the blocking model if there is one, and answers.</summary>
    public void Evaluate(Batch batch, int lane)
    {
        Load(batch, lane);
        _blockingModel?.Invoke(_point, _point.Outputs);
        Answer(batch, lane);
    }

    /// <summary>Answers the lane that was loaded last, from the outputs that it has now.</summary>
    public void Answer(Batch batch, int lane)
    {
        var outputs = _point.Outputs;
        batch.Write(batch.Outputs, lane, outputs.Values);
        if (outputs.Failure is not null)
        {
            FillFrom(null, batch, lane);
        }
        else
        {
            Score(batch, lane);
        }

        batch.Answer(lane, outputs.Failure);
    }

    private void Score(Batch batch, int lane)
    {
        if (_compiled is var (formulas, scratch))
        {
            scratch.Write(scratch.Values, 0, _point.Variables);
            scratch.Write(scratch.Outputs, 0, _point.Outputs.Values);
            formulas.Score(scratch);
            FillFrom(scratch, batch, lane);
        }

        if (_layout.Objective is { } objective)
        {
            batch.Objective[lane] = objective(_point);
        }

        for (var k = 0; k < _layout.ObjectiveQuantities.Length; k++)
        {
            var value = _layout.ObjectiveQuantities[k](_point);
            batch.Rows[(k * batch.Stride) + lane] = _layout.Parts.Objectives[k].Sign * value;
            batch.Objective[lane] = k == 0 ? value : batch.Objective[lane];
        }

        foreach (var term in _layout.Terms)
        {
            term.Fill(_point, batch, lane);
        }
    }

    // Hard rows were filled when the point was admitted.
    private void FillFrom(Batch? scratch, Batch batch, int lane)
    {
        batch.Objective[lane] = scratch?.Objective[0] ?? double.NaN;
        for (var j = 0; j < batch.RowCount; j++)
        {
            if (!_layout.Rows[j].Hard)
            {
                batch.Rows[(j * batch.Stride) + lane] = scratch?.Rows[j * scratch.Stride] ?? double.NaN;
            }
        }
    }
}
