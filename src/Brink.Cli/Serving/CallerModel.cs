using System.Collections.Concurrent;
using System.Text.Json;
using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Protocol;
using Brink.Problems;
using static System.FormattableString;

namespace Brink.Cli.Serving;

/// <summary>Has the caller evaluate the points. Its outputs are read as a simulator's are.</summary>
internal sealed class CallerModel : IPointModel
{
    private readonly Caller _caller;
    private readonly Messages _messages;
    private readonly Request _request;
    private readonly OutputReader[] _readers;
    private readonly ConcurrentDictionary<long, (byte[] Variables, string Outputs)> _unjudged = new();

    private CallerModel(Problem problem, Caller caller, Messages messages, int workers)
    {
        var names = problem.Layout.Names;
        _caller = caller;
        _messages = messages;
        _request = new(names.Variables, problem.Variables, idName: null);
        _readers = [.. problem.Outputs.Select((output, i) =>
            new OutputReader(new(output.Name, output.Size), names.Outputs[i].Start - names.VariableCount))];
        Concurrency = workers;
    }

    public int Concurrency { get; }

    /// <summary>The problem with the caller in place of its simulator or experiment.</summary>
    public static Problem Replace(Problem problem, Caller caller, Messages messages)
    {
        var simulator = problem.Parts.Model as SimulatorModel;
        IPointModel Open(ModelContext run)
        {
            messages.Model(problem.Outputs, run.IsNoisy || problem.Parts.IsRandom, simulator?.Plan.Settings.Seed);
            return new CallerModel(problem, caller, messages, run.Workers);
        }

        var model = simulator is null ? new Model.Opened(Open, IsCostly: false) : new StandIn(Open);
        return new(problem.Parts with { Model = model });
    }

    public async ValueTask ComputeAsync(long number, Point point, Outputs outputs, CancellationToken cancellation)
    {
        var variables = _request.Of(point, id: 0);
        var answering = _caller.AnswerTo(number, isAlone: Concurrency == 1);
        _messages.Point(number, point.Seed, variables);

        // An answer that came just before the request to stop is paid for, and must be kept.
        await ((Task)answering).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var answer = answering.IsCompleted ? answering.Result : throw new OperationCanceledException(cancellation);
        if (Take(answer, Invariant($"the answer to point {number}"), outputs) is { } given)
        {
            _unjudged[number] = (variables, given);
        }
    }

    public void Judged(long through, long best)
    {
        if (_unjudged.TryRemove(best, out var point))
        {
            _messages.Best(best, point.Variables, point.Outputs);
        }

        foreach (var (number, _) in _unjudged.Where(each => each.Key <= through))
        {
            _unjudged.TryRemove(number, out _);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    // Gives the outputs as they were written; null if the point has failed.
    private string? Take(JsonElement answer, string source, Outputs outputs)
    {
        if (answer.TryGetProperty("error", out var error) && error.ValueKind != JsonValueKind.Null)
        {
            outputs.Fail(Reply.ErrorIn(answer.GetRawText(), [])?.Reason ?? "the model reported an error");
            return null;
        }

        var text = answer.TryGetProperty("outputs", out var given) ? given.GetRawText()
            : throw new InvalidInputException($"{source} has neither \"outputs\" nor \"error\".");
        switch (Reply.Read(text, source, _readers, outputs.Values))
        {
            case null:
                return text;
            case { Kind: FaultKind.Malformed or FaultKind.Miswired } fault:
                throw new InvalidInputException(fault.Reason + ".");
            case var fault:
                outputs.Fail(fault.Reason);
                return null;
        }
    }

    /// <summary>In a simulator's place, the caller gets the budget and the search that the simulator would.</summary>
    private sealed record StandIn(Func<ModelContext, IPointModel> Open) : Model.Opened(Open, IsCostly: true)
    {
        public override bool IsProgram => true;
    }
}
