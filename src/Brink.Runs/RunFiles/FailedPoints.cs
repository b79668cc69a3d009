using Brink.Judging;
using Brink.Problems;
using Brink.Running;
using Brink.Running.Evaluators;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.RunFiles;

/// <summary>Gives each failed evaluation another attempt. As with a simulator's own retries, it remains one evaluation.</summary>
internal sealed class FailedPoints(RunWriter writer, ProblemLayout layout) : IJournal
{
    private const int PointsAtOnce = 1024;

    private readonly Judge _judge = new(layout);

    public static async Task RetryAsync(Problem problem, SolveOptions options,
        ModelContext context, RunWriter writer, CancellationToken cancellation)
    {
        var layout = problem.Layout;
        var watch = new Watch(new Run(problem, new(), RunSetup.Plain), new FailedPoints(writer, layout),
            progress: null, cancellation);

        // Without a new attempt, a cluster would hand back the very failures that it has kept.
        var model = (layout.Parts.Model as Model.Opened)?.Open(context with { Attempt = writer.Run.Sessions[^1].Number });
        var evaluator = Evaluator.For(layout, model, options.Workers, watch);
        try
        {
            var (screen, seeds) = (new Screen(layout), new ModelSeeds(options.Seed ?? 0));
            foreach (var rows in writer.Run.Evaluations.All().Where(row => row.Failure is not null).Chunk(PointsAtOnce))
            {
                await Task.WhenAll(rows.Select(row => evaluator.EvaluateAsync(BatchOf(row, layout, screen, seeds))))
                    .ConfigureAwait(false);
            }
        }
        finally
        {
            (evaluator as IDisposable)?.Dispose();
            if (model is not null)
            {
                await model.DisposeAsync().ConfigureAwait(false);
            }
        }

        if (watch.Failure is { } failure)
        {
            throw new RunFailedException(StoredResult.Of(writer.Run, problem, new() { Status = nameof(Status.Failed) }), failure);
        }
    }

    public void Replay(Batch batch)
    {
    }

    public void Record(Batch batch, int lane, TimeSpan duration) =>
        writer.Supersede(PointRow.Of(batch.NumberOf(lane), duration, batch, lane, _judge));

    private static Batch BatchOf(PointRow row, ProblemLayout layout, Screen screen, ModelSeeds seeds)
    {
        var batch = new Batch(layout, 1) { Count = 1, Part = row.Proposer, SharedSeeds = [new() { Value = row.Seed ?? 0 }] };
        batch.Write(batch.Values, 0, row.Variables);
        batch.Fates[0] = Fate.Pending;
        screen.ApplyHardConstraints(batch);
        batch.Admit(row.Number, 1);
        batch.TakeSeeds(seeds);
        return batch;
    }
}
