using Brink.Judging;
using Brink.Problems;
using Brink.Running;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles;

/// <summary>The solver has asked for another point than the one that is stored under the same number.</summary>
internal sealed class ReplayDivergedException(long number) : Exception("Replay has asked for another point than the stored one.")
{
    public long Number => number;
}

/// <summary>Answers a run from its file as far as that goes, and stores the rest.</summary>
/// <param name="writer">The file.</param>
/// <param name="layout">The problem.</param>
/// <param name="offset">
/// What to add to the gate's numbers to get the file's, which skip those that an earlier leg never finished.
/// </param>
internal sealed class RunJournal(RunWriter writer, ProblemLayout layout, long offset) : IJournal
{
    private readonly Judge _judge = new(layout);
    private readonly bool _isCostly = layout.Parts.Model is Model.Opened { IsCostly: true };
    private readonly long _highest = writer.Run.Evaluations.Highest;

    public long Offset => offset;

    public void Replay(Batch batch)
    {
        var first = batch.FirstNumber + offset;
        if (first > _highest)
        {
            return;
        }

        var lane = 0;
        foreach (var row in writer.Run.Evaluations.Between(first, first + batch.Admitted - 1))
        {
            while (batch.NumberOf(lane) != row.Number - offset)
            {
                lane++;
            }

            for (var i = 0; i < batch.VariableCount; i++)
            {
                if (batch.Values[(i * batch.Stride) + lane] != row.Variables[i])
                {
                    throw new ReplayDivergedException(row.Number);
                }
            }

            row.Answer(batch, lane);
        }
    }

    public void Record(Batch batch, int lane, TimeSpan duration) =>
        writer.Add(PointRow.Of(batch.NumberOf(lane) + offset, duration, batch, lane, _judge), _isCostly);
}
