using System.Collections.Concurrent;
using Brink.Modeling.Simulators.Exchanges;
using Brink.Modeling.Simulators.Protocol;
using Brink.Problems;

namespace Brink.Modeling.Simulators.Streams;

/// <summary>
/// Long-lived processes, each of which answers one line with one line. One line too many would pair every later answer with
/// the wrong point. So an answer needs its point's id, or a turn that was seen to end, or else it is provisional.
/// </summary>
internal sealed class StreamExchange(SimulatorPlan plan, ModelContext context) : Exchange(plan)
{
    private readonly ConcurrentStack<StreamProcess> _idle = new();
    private readonly ProvisionalAnswers _provisional = new(plan, context);
    private readonly ConcurrentDictionary<string, bool> _warnings = new();
    private volatile StreamProcess? _lastWatched;
    private long _lastId;

    private bool HasIds => Plan.Settings.Id is not null;

    public override Task ReviewAsync(CancellationToken cancellation) => _provisional.ReviewAsync(cancellation);

    public override async ValueTask DisposeAsync()
    {
        try
        {
            await Task.WhenAll(_idle.Select(DismissAsync)).ConfigureAwait(false);
        }
        finally
        {
            await base.DisposeAsync().ConfigureAwait(false);
        }

        _provisional.Close();
    }

    protected override async Task<Transcript> RunAsync(long number, Point point, double[] values, CancellationToken deadline)
    {
        while (true)
        {
            if (!_idle.TryPop(out var server))
            {
                var words = Plan.WordsOf(0, point);
                server = new(Plan, onReply => Start(words, Plan.Folder, onReply), _lastWatched?.IsVisible);
            }
            else if (server.Process.HasExited || (server.Strays > 0 && !HasIds))
            {
                await EndAsync(server, turn: null).ConfigureAwait(false);
                continue;
            }

            if (await AskAsync(server, number, point, values, deadline).ConfigureAwait(false) is { } transcript)
            {
                return transcript;
            }
        }
    }

    /// <summary>Null if another process must be asked.</summary>
    private async Task<Transcript?> AskAsync(
        StreamProcess server, long number, Point point, double[] values, CancellationToken deadline)
    {
        var id = Interlocked.Increment(ref _lastId);
        var request = Plan.RequestOf(point, id);
        var turn = await server.AskAsync(request, id, deadline).ConfigureAwait(false);
        if (server.IsVisible is not null)
        {
            _lastWatched = server;
        }

        // Until one of its turns has been seen to end, the wait for that is Brink's own time and not the simulator's.
        var reply = turn.IsCutShort && server.IsVisible == true ? null : turn.Reply;
        var isProvisional = reply is not null && server.IsVisible != true && !HasIds;
        var isSpent = isProvisional && context.AnswersAreFinal;
        if (isSpent)
        {
            reply = await LastWordAsync(server, id, deadline).ConfigureAwait(false) ?? reply;
        }

        int? code = reply is null && !turn.IsCutShort ? await server.Process.Finished.ConfigureAwait(false) : null;
        var fault = reply is not null ? Read(reply, values)
            : code is null ? Fault.TimedOut(Plan.Settings)
            : Fault.OfExit(code.Value, Plan.Settings) ?? Fault.NoReply;
        var hasSurplus = turn.Replies > 1 && !HasIds;
        var isInStep = !isSpent && !hasSurplus && fault?.Kind is null or FaultKind.Busy or FaultKind.Declined;
        if (!isInStep)
        {
            await EndAsync(server, turn).ConfigureAwait(false);
        }
        else if (isProvisional && fault?.Kind != FaultKind.Busy)
        {
            server.Series = _provisional.Add(server.Series, number, point, fault is null ? values : null);
        }

        var transcript = new Transcript(Plan.WordsOf(0, point))
        {
            Input = TextOf(request),
            ExitCode = code,
            Output = server.Process.LastOutput,
            Errors = server.Process.LastErrors,
            Fault = fault,
        };

        // All that a new process prints is about this point, but a used one may be repeating itself, or may have retired.
        var isInDoubt = server.Turns > 1 && (hasSurplus || code == 0);
        if (isInStep)
        {
            _idle.Push(server);
        }

        return isInDoubt ? null : transcript;
    }

    /// <summary>Ends a new process's input, which ends its turn on any system. Gives its last reply, if it has another.</summary>
    private async Task<string?> LastWordAsync(StreamProcess server, long id, CancellationToken deadline)
    {
        if (id > 1)
        {
            WarnOnce("Brink cannot see when this simulator has finished a point, and cannot take an answer back here, so it "
                + "starts a process for each point. " + PairingAudit.Remedy);
        }

        await server.DismissAsync(isPatient: true, deadline).ConfigureAwait(false);
        return server.LastStray;
    }

    private Fault? Read(string reply, double[] values)
    {
        Array.Fill(values, double.NaN);
        var fault = Reply.Read(reply, "the reply", Plan.Readers, values);
        return Plan.Settings.Id is { } key && fault?.Kind != FaultKind.Malformed && Reply.IdIn(reply, key) is null
            ? new(FaultKind.Miswired, $"the reply does not echo the number that its point had as '{key}'")
            : fault;
    }

    private async Task DismissAsync(StreamProcess server)
    {
        var hasRetired = server.Process.HasExited;
        var hasEnded = await server.DismissAsync(server.Series is not null, CancellationToken.None).ConfigureAwait(false);
        Account(server, hasSurplus: server.Strays > 0, isCounted: hasEnded && !hasRetired);
    }

    private async Task EndAsync(StreamProcess server, Turn? turn)
    {
        // If it is quick to finish the point that was cut short, its replies can still be counted.
        var isOwing = turn is { IsCutShort: true, Replies: 0 };
        var isCounted = isOwing && server.Series is not null
            && await server.DismissAsync(isPatient: false, CancellationToken.None).ConfigureAwait(false) && server.Strays == 1;
        await server.DisposeAsync().ConfigureAwait(false);
        Account(server, hasSurplus: turn?.Replies > 1 || server.Strays > (isOwing ? 1 : 0), isCounted);
    }

    private void Account(StreamProcess server, bool hasSurplus, bool isCounted)
    {
        if (server.Series is { } series)
        {
            _provisional.End(series, hasSurplus, isCounted);
        }
        else if (hasSurplus)
        {
            WarnOnce("The simulator has printed more than one reply for a point. "
                + (HasIds ? "Those that came late were ignored." : "Brink takes the last, and starts the simulator anew.")
                + " Print one line of JSON for each point.");
        }
    }

    private void WarnOnce(string warning)
    {
        if (_warnings.TryAdd(warning, true))
        {
            context.Warn?.Invoke(warning);
        }
    }
}
