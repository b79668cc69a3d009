using Brink.Problems;

namespace Brink.Judging;

/// <summary>Keeps a record for each label of each choice that is free to change.</summary>
internal sealed class LabelRecords
{
    // Each record may hold a point of its own, so memory grows with the labels times the variables.
    private const long MostNumbers = 4_000_000;

    private readonly LabelRecord[] _records;
    private readonly List<int> _firsts = [];

    private LabelRecords(Axis[] axes)
    {
        List<LabelRecord> records = [];
        for (var i = 0; i < axes.Length; i++)
        {
            if (axes[i] is { IsFixed: false, Variable.Choices: { } labels })
            {
                _firsts.Add(records.Count);
                records.AddRange(labels.Select(label => new LabelRecord(i, label)));
            }
        }

        _records = [.. records];
    }

    /// <summary>Null where there are no such labels, or too many.</summary>
    public static LabelRecords? For(ProblemLayout layout)
    {
        var labels = 0L;
        foreach (var axis in layout.Space.Axes)
        {
            labels += axis.IsFixed ? 0 : axis.Variable.Choices?.Count ?? 0;
        }

        var numbers = labels * (layout.Names.VariableCount + layout.StatedRowCount);
        return numbers is > 0 and <= MostNumbers ? new(layout.Space.Axes) : null;
    }

    public void Take(Batch batch)
    {
        for (var lane = 0; lane < batch.Count; lane++)
        {
            KeptPoint? point = null;
            for (var k = 0; k < _firsts.Count && batch.Fates[lane] >= Fate.Evaluated; k++)
            {
                // A choice's value is its label's place in the list, from 1.
                var place = (int)batch.Column(batch.Values, _records[_firsts[k]].Variable)[lane];
                ref var record = ref _records[_firsts[k] + place - 1];
                record.Tried++;
                if (batch.Violation[lane] == 0 && !(record.Best?.Cost <= batch.Cost[lane]))
                {
                    record.Best = point ??= KeptPoint.Of(batch, lane);
                }
            }
        }
    }

    public LabelRecord[] ToArray() => [.. _records];
}
