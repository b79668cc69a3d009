using Brink.Problems;

namespace Brink.Running.Evaluators;

/// <summary>Gathers the pending points for one call of a user's batch delegate.</summary>
internal sealed class BatchEvaluator(ProblemLayout layout, Action<PointBatch> compute, Watch watch) : IEvaluator
{
    private readonly PointBatch _points = new(layout.Names);
    private readonly PointScorer _scorer = new(layout);
    private readonly List<int> _lanes = [];

    public Task EvaluateAsync(Batch batch)
    {
        Gather(batch);
        if (_lanes.Count == 0)
        {
            return Task.CompletedTask;
        }

        var begun = watch.Begin();
        compute(_points);
        var durationOfEach = watch.Since(begun) / _lanes.Count;
        for (var k = 0; k < _lanes.Count; k++)
        {
            var outputs = _scorer.Load(batch, _lanes[k]).Outputs;
            for (var i = 0; i < batch.OutputCount; i++)
            {
                outputs[i] = _points.Column(batch.VariableCount + i)[k];
            }

            _scorer.Answer(batch, _lanes[k]);
            watch.Answered(batch, _lanes[k], durationOfEach);
        }

        return Task.CompletedTask;
    }

    private void Gather(Batch batch)
    {
        _lanes.Clear();
        for (var lane = 0; lane < batch.Count; lane++)
        {
            if (batch.Fates[lane] == Fate.Pending && watch.Wants(batch, lane))
            {
                _lanes.Add(lane);
            }
        }

        _points.Reset(_lanes.Count, k => batch.SeedOf(_lanes[k]));
        for (var i = 0; i < batch.VariableCount; i++)
        {
            var from = batch.Column(batch.Values, i);
            var to = _points.Column(i);
            for (var k = 0; k < to.Length; k++)
            {
                to[k] = from[_lanes[k]];
            }
        }
    }
}
