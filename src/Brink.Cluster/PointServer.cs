using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Brink.Modeling.Simulators;
using Brink.Numerics;
using Brink.Problems;
using Temporalio.Activities;
using Temporalio.Client;
using Temporalio.Exceptions;
using Temporalio.Worker;

namespace Brink.Cluster;

/// <summary>A worker's side: takes numbers from the queue, and gives them to its own copy of the model.</summary>
internal sealed class PointServer(Problem problem, IPointModel model, CancellationTokenSource stop)
{
    public const string Activity = "BrinkEvaluate";

    /// <summary>
    /// The type of the failure by which a worker says that its own machine is at fault, and that it is leaving.
    /// </summary>
    public const string Unfit = "WorkerUnfit";

    private const int BeatsATimeout = 5;

    // A namespace allows its workers only so many polls together, and Temporal's default is five for each.
    private const int LongPolls = 2;

    private long _served;
    private Exception? _unfitness;

    public static async Task ServeAsync(TemporalClient client, string queue, Problem problem,
        ModelContext context, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var model = Open(problem, context with { AnswersAreFinal = true });
        var server = new PointServer(problem, model, stop);
        await using (model.ConfigureAwait(false))
        {
            var options = new TemporalWorkerOptions(queue)
            {
                Identity = Roster.NameOf(model.Concurrency),
                MaxConcurrentActivities = model.Concurrency,
                MaxConcurrentActivityTaskPolls = LongPolls,

                // It is the reply to a heartbeat that tells of a cancellation, so none may be held back.
                MaxHeartbeatThrottleInterval = TimeSpan.FromMilliseconds(100),
            };
            options.AddActivity(server.EvaluateAsync);
            await Polling.RunAsync(client, options, context.Warn, stop.Token).ConfigureAwait(false);
        }

        if (server._unfitness is not null)
        {
            ExceptionDispatchInfo.Throw(server._unfitness);
        }
    }

    // Release 0.1.0 sends no seed, and its workers pass over one.
    [Activity(Activity)]
    public async Task<Answer> EvaluateAsync(byte[] variables, int seed = 0)
    {
        var activity = ActivityExecutionContext.Current;
        var point = new Point(problem.Layout.Names) { Seed = seed };
        if (PackedDoubles.Unpack(variables, point.Count) is not { } values || !values.All(double.IsFinite))
        {
            throw new ApplicationFailureException("The numbers are not a point of this problem.", nonRetryable: true);
        }

        values.CopyTo(point.Variables, 0);
        var pace = activity.Info.HeartbeatTimeout / BeatsATimeout ?? Timeout.InfiniteTimeSpan;
        var pulse = new Timer(_ => activity.Heartbeat(), null, pace, pace);
        await using (pulse.ConfigureAwait(false))
        {
            try
            {
                var begun = Stopwatch.GetTimestamp();
                var answer = await ComputeAsync(point, activity.CancellationToken).ConfigureAwait(false);
                return answer with { Duration = Stopwatch.GetElapsedTime(begun) };
            }
            catch (Exception exception) when (!activity.CancellationToken.IsCancellationRequested)
            {
                throw Refusal(exception);
            }
        }
    }

    private static IPointModel Open(Problem problem, ModelContext context) => problem.Parts.Model switch
    {
        Model.Opened opened => opened.Open(context),
        Model.Blocking blocking => new AsyncDelegateModel(
            (point, outputs, _) => OnOwnThread(() => blocking.Compute(point, outputs)), context.Workers),
        _ => throw new InvalidInputException("A worker needs a problem with a simulator, a model or an async model."),
    };

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private async Task<Answer> ComputeAsync(Point point, CancellationToken cancellation)
    {
        // Its own count, since it may serve several runs.
        var (number, outputs) = (Interlocked.Increment(ref _served), point.Outputs);
        if (model is not SimulatorPool pool)
        {
            await model.ComputeAsync(number, point, outputs, cancellation).ConfigureAwait(false);
            return new(PackedDoubles.Pack(outputs.Values), outputs.Failure);
        }

        var transcript = await pool.AnswerAsync(number, point, outputs, cancellation).ConfigureAwait(false);
        pool.Judged(through: number, best: 0);
        var answer = new Answer(PackedDoubles.Pack(outputs.Values), outputs.Failure);
        return transcript.Fault is null ? answer : answer with
        {
            Fault = transcript.Fault,
            ExitCode = transcript.ExitCode,
            Output = transcript.Output,
            Errors = transcript.Errors,
        };
    }

    // A delegate's exception would recur on any machine, but a simulator that cannot run here may well run elsewhere.
    private ApplicationFailureException Refusal(Exception exception)
    {
        if (model is SimulatorPool)
        {
            _unfitness ??= exception;
            _ = stop.CancelAsync();
        }

        var message = $"On the worker {Roster.NameOf(model.Concurrency)}: {exception.Message.Split('\n')[0]}";
        return new(message, model is SimulatorPool ? Unfit : exception.GetType().Name, nonRetryable: true);
    }
}
